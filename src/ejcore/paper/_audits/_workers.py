"""Runs batches on an executor, and hands their results back in order."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ProcessPoolExecutor
from concurrent.futures import TimeoutError as FutureTimeoutError
from contextlib import contextmanager, suppress
from itertools import islice
from multiprocessing.connection import wait
from typing import Any

from ejcore.errors import EJError

BATCHES_IN_FLIGHT = 2048  # bounds both the memory held and the cores kept busy
SECONDS_OF_GRACE = 0.5
SECONDS_BETWEEN_LOOKS = 0.5


def in_order(
    executor: Executor, solve: Callable[[Any], bytes], batches: Iterable[object]
) -> Generator[bytes, None, None]:
    """Like `executor.map`, which would submit every batch at once."""
    pending: deque[Future[bytes]] = deque()
    waiting = iter(batches)
    try:
        while True:
            for batch in islice(waiting, BATCHES_IN_FLIGHT - len(pending)):
                pending.append(executor.submit(solve, batch))
            if not pending:
                return
            yield _awaited(pending.popleft(), executor)
    except Exception as error:
        cause = "their work was cancelled" if isinstance(error, CancelledError) else repr(error)
        raise EJError(
            f"the audit's workers failed: {cause}. Run it again to resume where it stopped."
        ) from error
    finally:
        for future in pending:
            future.cancel()


def _awaited(future: Future[bytes], executor: Executor) -> bytes:
    """Dask never completes a future whose result it was fetching when the scheduler went."""
    client = getattr(executor, "_client", None)
    while True:
        with suppress(FutureTimeoutError):
            future.exception(SECONDS_BETWEEN_LOOKS)
        if future.done():
            return future.result()
        if getattr(client, "status", None) in ("connecting", "closing", "closed"):
            raise ConnectionError("the Dask scheduler is gone")


def has_threads_for_a_pool() -> bool:
    """A pool of processes needs two threads, and hangs if a limit refuses it the second."""
    done = threading.Event()
    threads = [threading.Thread(target=done.wait, daemon=True) for _ in range(2)]
    try:
        for thread in threads:
            thread.start()
    except RuntimeError:
        return False
    finally:
        done.set()
        for thread in filter(threading.Thread.is_alive, threads):
            thread.join()
    return True


@contextmanager
def local_pool(jobs: int) -> Iterator[Executor]:
    """Processes that end soon after this block does, or with their parent however it dies."""
    stopped, stop = multiprocessing.Pipe(duplex=False)
    with stopped, stop:
        pool = ProcessPoolExecutor(jobs, initializer=_follow_parent, initargs=(stopped,))
        try:
            yield pool
        finally:
            stop.send(None)  # nobody reads it, so every worker sees it
            pool.shutdown(cancel_futures=True)


def _follow_parent(stopped: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to act on
    threading.Thread(target=_exit_when_unwanted, args=(stopped,), daemon=True).start()


def _exit_when_unwanted(stopped: Any) -> None:
    if parent := multiprocessing.parent_process():
        wait([parent.sentinel, stopped])
        parent.join(SECONDS_OF_GRACE)  # a living parent may yet shut the pool down in good order
        os._exit(1)
