"""Shows how a long run is going: by a bar on a terminal, or by the solver's log."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

QUIET_SECONDS = 0.5  # a quicker solve shows nothing, and does not pay for importing tqdm


@contextmanager
def progress_bar(**style: Any) -> Iterator[Callable[[str, float, float], None] | None]:
    """A function that shows a label and how much of a total is done, or None off a terminal."""
    bar = None

    def show(label: str, done: float, total: float) -> None:
        nonlocal bar
        if bar is None:
            from tqdm import tqdm

            tqdm.monitor_interval = 0  # its thread would be running when an audit's workers fork
            bar = stack.enter_context(tqdm(desc=label, total=total, initial=done, **style))
        bar.n = done
        bar.set_description_str(label)

    with ExitStack() as stack:
        yield show if sys.stderr and sys.stderr.isatty() else None


@contextmanager
def bounds_display(bounded: str, limit: float) -> Iterator[Callable[..., None] | None]:
    """A `progress` function for `repair` or `place`, which have `limit` seconds."""
    started = time.monotonic()

    def report(bound: float, size: float | None) -> None:
        if show and (elapsed := time.monotonic() - started) >= QUIET_SECONDS:
            best = "" if size is None else f", best so far {size:,}"
            show(f"{bounded} {bound:,}{best}", min(elapsed, limit), limit)

    layout = "{desc} ({n:.0f} s)" if math.isinf(limit) else "{desc} |{bar}| {n:.0f} of {total:g} s"
    with progress_bar(bar_format=layout, leave=False) as show:
        yield report if show else None


@contextmanager
def log_shown() -> Iterator[None]:
    import logging

    logger, handler = logging.getLogger("ejcore"), logging.StreamHandler(sys.stderr)
    handler.setFormatter(logging.Formatter("%(name)s: %(message)s"))
    level = logger.level
    logger.setLevel(logging.DEBUG)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
