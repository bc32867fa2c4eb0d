"""The ways in which a check ends early."""

import math
import time

# A search first gets a share of its time as a trial. After that it is given up if, at its pace so
# far, it would take many times the time allowed.
TRIAL_SHARE = 1 / 60
LEAST_TRIAL_SECONDS = 1.0
HOPELESS_FACTOR = 20


class Wrong(Exception):
    """The result says something false."""


class OutOfTime(Exception):
    pass


class TooLarge(Exception):
    """A claim is past what the checker takes on, however much time it has."""


class Clock:
    def __init__(self, deadline: float = math.inf) -> None:
        self.deadline = deadline

    def check(self) -> None:
        if time.monotonic() >= self.deadline:
            raise OutOfTime


class Forecast:
    """A clock that also stops a search which, at its pace, would miss the deadline by far."""

    def __init__(self, clock: Clock) -> None:
        self._clock, self._start = clock, time.thread_time()
        self._allowed = clock.deadline - time.monotonic()
        self._trial = max(self._allowed * TRIAL_SHARE, LEAST_TRIAL_SECONDS)
        self.done = 0.0  # the share of the search, if all branches at a fork were equal

    def check(self) -> None:
        self._clock.check()
        spent = time.thread_time() - self._start
        if spent > self._trial and spent > self.done * self._allowed * HOPELESS_FACTOR:
            raise OutOfTime
