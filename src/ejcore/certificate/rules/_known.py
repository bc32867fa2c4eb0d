"""The rules that ship with ejcore, each with the proof that its overlap is the least.

`python -m ejcore.paper._make_table` writes them. They are only hints: whoever uses one checks it.
"""

import gzip
from collections.abc import Sequence
from pathlib import Path

FOLDER = Path(__file__).with_name("known")
MOST_CELLS = 6  # More could make too long a name for a file.


def known_rule_path(shape: Sequence[tuple[int, int]]) -> Path:
    return FOLDER / ("_".join(f"{i},{j}" for i, j in shape) + ".json.gz")


def known_rule(shape: Sequence[tuple[int, int]]) -> bytes | None:
    """The stored rule for cells of the perfect lattice that are turned and moved to sort first."""
    if len(shape) > MOST_CELLS or not (path := known_rule_path(shape)).exists():
        return None
    return gzip.decompress(path.read_bytes())
