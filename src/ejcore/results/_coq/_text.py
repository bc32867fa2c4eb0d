"""Coq's notation for what a rule holds."""

import textwrap
from collections.abc import Iterable

LINE_WIDTH = 96
MOST_SINGLE_RADII = 1000  # that Coq tests before one test must serve for all the larger radii


def coq_list(items: Iterable[object], indent: int) -> str:
    """Coq writes tuples of integers as Python does. Lines break only between the items."""
    unbroken = "; ".join(str(item).replace(" ", "_") for item in items)
    margin = " " * indent
    lines = textwrap.fill(
        f"[{unbroken}]",
        LINE_WIDTH,
        initial_indent=margin,
        subsequent_indent=f"{margin} ",
        break_long_words=False,
    )
    return lines.replace("_", " ")
