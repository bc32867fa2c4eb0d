"""Shares the time and the cores among searches."""

import heapq
import math
import threading
import time
from collections.abc import Callable, Sequence
from typing import Protocol

from ejcore._support import Allowance, usable_cores

SECONDS_ALONE = 0.02  # quicker work is not worth starting threads for
WORK_WORTH_A_THREAD = 2_000_000  # smaller steps would mostly queue for the GIL
SECONDS_BETWEEN_REPORTS = 0.2


class Task(Protocol):
    @property
    def done(self) -> bool: ...

    @property
    def cost(self) -> int:
        """The work done so far, and some allowance for the next step."""

    def step(self, expired: Callable[[], bool]) -> None: ...


def run(tasks: Sequence[Task], limits: Allowance, report: Callable[[], None] | None = None) -> None:
    """Step the tasks until all are done or the time is up. The cheapest always goes next.

    Tasks share nothing, so what each finds does not depend on the order or on the threads.
    """
    queue = _Queue(tasks, limits.deadline, report)
    alone_until = time.monotonic() + SECONDS_ALONE
    while (waiting := queue.waiting) and not queue.expired():
        if waiting[0][0] > WORK_WORTH_A_THREAD and time.monotonic() > alone_until:
            threads = min(limits.threads or usable_cores(), len(waiting))
            if threads > 1:
                return queue.drain(threads)
        queue.step()
    return None


class _Queue:
    def __init__(
        self, tasks: Sequence[Task], deadline: float, report: Callable[[], None] | None
    ) -> None:
        self.waiting = sorted(
            [(task.cost, i, task) for i, task in enumerate(tasks) if not task.done]
        )
        self._deadline = deadline
        self._report, self._next_report = report, 0.0
        self._caller = threading.get_ident()
        self._lock = threading.Lock()

    def expired(self) -> bool:
        now = time.monotonic()
        if self._report and now > self._next_report and threading.get_ident() == self._caller:
            self._next_report = now + SECONDS_BETWEEN_REPORTS
            self._report()
        return now >= self._deadline

    def step(self) -> None:
        with self._lock:
            if not self.waiting:
                return
            _, number, task = heapq.heappop(self.waiting)
        task.step(self.expired)
        if not task.done:
            with self._lock:
                heapq.heappush(self.waiting, (task.cost, number, task))

    def drain(self, threads: int) -> None:
        from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

        with ThreadPoolExecutor(threads, "ejcore") as pool:
            try:
                workers = {pool.submit(self._work) for _ in range(threads)}
                while workers:
                    ended, workers = wait(workers, SECONDS_BETWEEN_REPORTS, FIRST_EXCEPTION)
                    for worker in ended:
                        worker.result()
                    self.expired()
            except BaseException:
                self._deadline = -math.inf  # so that the other threads stop too
                raise

    def _work(self) -> None:
        while self.waiting and not self.expired():
            self.step()
