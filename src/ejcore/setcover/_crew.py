"""Shares the time, the cores and the memory among searches, and counts what each phase takes."""

import heapq
import math
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any, Protocol

from ejcore._support import Allowance, show, usable_cores
from ejcore.errors import InputTypeError
from ejcore.setcover import options
from ejcore.setcover._meter import Memory

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor
    from logging import Logger


DEBUG = 10  # the level of `logging`
BETWEEN_REPORTS = options.MILLISECONDS_BETWEEN_REPORTS / 1000

Progress = Callable[[int, int | None], object]
Standing = Callable[[], tuple[int, int | None]]  # what to report


class Task(Protocol):
    @property
    def done(self) -> bool: ...

    @property
    def cost(self) -> int:
        """The work done so far, and some allowance for the next step."""

    def step(self, crew: "Crew") -> None: ...


class Crew:
    """Runs the tasks of one call. None changes another's state, so threads change no result."""

    def __init__(self, limits: Allowance, progress: Progress | None = None) -> None:
        if progress is not None and not callable(progress):
            raise InputTypeError(f"progress must be a function or None, not {show(progress)}")
        self._deadline, self._threads = limits
        self._progress, self._next_report = progress, 0.0
        self._standing: Standing | None = None
        self._caller = threading.get_ident()
        self._lock = threading.Lock()
        self._pool: ThreadPoolExecutor | None = None
        self.memory = Memory(options.MEMORY_BUDGET)
        self._phases: dict[str, list[float]] = {}

    def run(self, tasks: Sequence[Task], standing: Standing | None = None) -> None:
        """Step the tasks until all are done or the time is up. The cheapest always goes next."""
        waiting = sorted([(task.cost, i, task) for i, task in enumerate(tasks) if not task.done])
        self._standing, alone_until = standing, time.monotonic() + options.MILLISECONDS_ALONE / 1000
        while waiting and not self.expired():
            heavy = waiting[0][0] > options.WORK_WORTH_A_THREAD and time.monotonic() > alone_until
            if heavy and (threads := self._threads or usable_cores()) > 1:
                self._run_in_threads(waiting, threads)
            else:
                self._step(waiting)
        self._standing = None  # which refers to this crew, and would keep the searches' memory

    def _step(self, waiting: list[tuple[int, int, Task]]) -> None:
        with self._lock:
            if not waiting:
                return
            _, number, task = heapq.heappop(waiting)
        task.step(self)
        if not task.done:
            with self._lock:
                heapq.heappush(waiting, (task.cost, number, task))

    def _run_in_threads(self, waiting: list[tuple[int, int, Task]], threads: int) -> None:
        def work() -> None:
            while waiting and not self.expired():
                self._step(waiting)

        try:
            from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
        except RuntimeError:  # Python is shutting down, and this thread outlives the main one
            return work()
        with ThreadPoolExecutor(threads, "ejcore") as self._pool:
            try:
                offers = [self._offer(work) for _ in range(min(threads, len(waiting)))]
                if not (workers := set(filter(None, offers))):
                    work()
                while workers:
                    ended, workers = wait(workers, BETWEEN_REPORTS, FIRST_EXCEPTION)
                    for worker in ended:
                        worker.result()
                    self.expired()
            except BaseException:
                self._deadline = -math.inf  # so that the other threads stop too
                raise
        self._pool = None
        return None

    @property
    def threads(self) -> int:
        """How many jobs `together` could run at once now."""
        return 1 if self._pool is None else self._threads or usable_cores()

    def together(self, jobs: Sequence[Callable[[], None]]) -> None:
        """Run jobs on the threads that are idle, and the rest on this one. None outlives this."""
        offers = [self._offer(job) for job in jobs[1:]]
        try:
            for job, offer in [(jobs[0], None), *reversed([*zip(jobs[1:], offers, strict=True)])]:
                if offer is None or offer.cancel():
                    job()
        finally:
            started = [offer for offer in offers if offer and not offer.cancel()]
            errors = [offer.exception() for offer in started]
        for error in filter(None, errors):
            raise error

    def _offer(self, job: Callable[[], None]) -> "Future[None] | None":
        """Hand a job to the pool. None means that it will not run there, and is the caller's.

        A pool refuses work once Python is shutting down, or if the system has no thread to give.
        In the second case it has queued the job all the same. So the job has a future of its own,
        which either one thread claims or this call cancels.
        """
        if self._pool is None:
            return None
        from concurrent.futures import Future

        offer: Future[None] = Future()
        try:
            self._pool.submit(_fulfil, offer, job)
        except (RuntimeError, MemoryError):
            return None if offer.cancel() else offer
        return offer

    def expired(self) -> bool:
        now = time.monotonic()
        if (
            self._progress
            and self._standing
            and now > self._next_report
            and threading.get_ident() == self._caller
        ):
            self._next_report = now + BETWEEN_REPORTS
            self._progress(*self._standing())
        return now >= self._deadline

    @contextmanager
    def phase(self, name: str, meter: Any = None) -> Iterator[None]:
        """Count a stretch of work under this name."""
        started, spent = time.perf_counter(), meter.spent if meter else 0
        try:
            yield
        finally:
            with self._lock:
                counts = self._phases.setdefault(name, [0, 0, 0])
                counts[0] += 1
                counts[1] += time.perf_counter() - started
                counts[2] += meter.spent - spent if meter else 0

    def log_counts(self) -> None:
        # Until something has loaded `logging`, nothing can be listening.
        if "logging" in sys.modules and (log := _logger()).isEnabledFor(DEBUG):
            for name, counts in sorted(self._phases.items(), key=lambda item: -item[1][1]):
                log.debug("%-18s %7d calls %8.3f s %14d work", name, *counts)
            log.debug("tables held at most %.1f MiB", self.memory.peak / 2**20)


@cache
def _logger() -> "Logger":
    import logging

    return logging.getLogger("ejcore")


def _fulfil(offer: "Future[None]", job: Callable[[], None]) -> None:
    if offer.set_running_or_notify_cancel():
        try:
            job()
        except BaseException as error:
            offer.set_exception(error)
        else:
            offer.set_result(None)
