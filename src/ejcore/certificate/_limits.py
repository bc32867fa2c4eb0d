"""The ways in which a check ends early."""

import math
import time


class Wrong(Exception):
    """The result says something false."""


class TooMuchWork(Exception):
    """A claim is left open."""


class OutOfTime(TooMuchWork):
    pass


class TooLarge(TooMuchWork):
    """A claim is past what the checker takes on, however much time it has."""


class Clock:
    def __init__(self, deadline: float = math.inf) -> None:
        self.deadline = deadline

    def check(self) -> None:
        if time.monotonic() >= self.deadline:
            raise OutOfTime
