"""Shapes with their least overlap at t = 4, 6, 7 and 8, and one that a cover attains at LARGE."""

import json
from pathlib import Path

LARGE = 1_000_000
FILE = Path(__file__).parents[1] / "data" / "least_overlap.jsonl"
ROWS = [json.loads(line) for line in FILE.read_text().splitlines()]


def least_at(row, t):
    """Past t = 8, the quadratic through the last three radii."""
    if t <= 8:
        return row["least"][str(t)]
    before, middle, last = (row["least"][radius] for radius in "678")
    return last + (t - 8) * (last - middle) + (t - 8) * (t - 7) * (last - 2 * middle + before) // 2
