"""The time and the cores that a caller allows."""

import math
import numbers
import os
import time
from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

from ejcore._support import checks
from ejcore.errors import InputError, InputTypeError

Job = TypeVar("Job")
Stop = Literal["time", "memory", "limit"]  # why a search ended without a proof


class Allowance(NamedTuple):
    deadline: float
    threads: int | None

    def within(self, seconds: float) -> "Allowance":
        """The same, but for at most so many seconds from now."""
        return self._replace(deadline=min(self.deadline, time.monotonic() + seconds))

    def share(self, part: float) -> "Allowance":
        """The same, but for this part of the time that is left, which must be above 0."""
        return self.within(part * (self.deadline - time.monotonic()))


def seconds(time_limit: Any) -> float:
    if time_limit is None:
        return math.inf
    if type(time_limit) is not float and not _is_number(time_limit):
        raise InputTypeError(
            f"time_limit must be a number of seconds or None, not {checks.show(time_limit)}"
        )
    if not time_limit >= 0:
        raise InputError(f"time_limit must be at least 0 seconds, not {checks.show(time_limit)}")
    return float(time_limit) if time_limit < 1e300 else math.inf


def _is_number(value: object) -> bool:
    return isinstance(value, (float, int, numbers.Real)) and not isinstance(value, bool)


def allowance(time_limit: Any, threads: Any = None) -> Allowance:
    """Check a caller's limits, and start the clock."""
    if threads is not None:
        threads = checks.at_least(threads, 1, "threads")
    return Allowance(time.monotonic() + seconds(time_limit), threads)


def turns(jobs: Sequence[Job], limits: Allowance) -> Iterator[tuple[Job, Allowance]]:
    """Each job with half of the time that is left, so that a hard one cannot starve the others."""
    for number, job in enumerate(jobs, 1):
        yield job, limits if number == len(jobs) else limits.share(1 / 2)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
