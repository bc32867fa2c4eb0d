"""Writes mathematics briefly, and prints it on any terminal."""

import sys
from collections import Counter
from collections.abc import Iterable
from itertools import groupby

_IN_ASCII = str.maketrans({"≥": ">=", "−": "-", "²": "^2"})


def print_mathematics(text: str) -> None:
    try:
        text.encode(getattr(sys.stdout, "encoding", None) or "utf-8")
    except UnicodeEncodeError:
        text = text.translate(_IN_ASCII)
    print(text, flush=True)


def runs(radii: Iterable[int], separator: str) -> str:
    """Rising numbers, such as 1..20,1000000."""
    found = [[t for _, t in run] for _, run in groupby(enumerate(radii), lambda at: at[1] - at[0])]
    return separator.join(f"{run[0]}..{run[-1]}" if run[1:] else str(run[0]) for run in found)


def tally(counts: Counter[int]) -> str:
    """Each value and how often it occurs, such as 5: 2; 6: 1."""
    return "; ".join(f"{value}: {count:,}" for value, count in sorted(counts.items()))
