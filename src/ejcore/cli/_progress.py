"""Shows the bounds of a long solve on a terminal."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from tqdm import tqdm

QUIET_SECONDS = 0.5  # a quicker solve shows nothing, and does not pay for importing tqdm


@contextmanager
def bounds_display(
    bounded: str, time_limit: float, *, hidden: bool
) -> Iterator[Callable[[int, int | None], None] | None]:
    """A `progress` function for `repair` or `place`, or None if standard error is no terminal."""
    if hidden or not (sys.stderr and sys.stderr.isatty()):
        yield None
        return
    started = time.monotonic()
    bar: tqdm[NoReturn] | None = None

    def report(bound: float, size: float | None) -> None:
        nonlocal bar
        elapsed = time.monotonic() - started
        if elapsed < QUIET_SECONDS:
            return
        best = "" if size is None else f", best so far {size:,}"
        bounds = f"{bounded} {bound:,}{best}"
        if bar is None:
            bar = _new_bar(bounds, time_limit)
        bar.n = min(elapsed, time_limit)
        bar.set_description_str(bounds)

    try:
        yield report
    finally:
        if bar is not None:
            bar.close()


def _new_bar(bounds: str, time_limit: float) -> "tqdm[NoReturn]":
    from tqdm import tqdm

    if math.isinf(time_limit):
        return tqdm(desc=bounds, bar_format="{desc} ({n:.0f} s)", leave=False)
    layout = "{desc} |{bar}| {n:.0f} of {total:g} s"
    return tqdm(desc=bounds, total=time_limit, bar_format=layout, leave=False)
