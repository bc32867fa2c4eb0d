"""Every cover of one cell by one ball or two."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product

from ejcore._cover import covers, multiplicity_histogram
from ejcore._support import Node
from ejcore.networks import Placement
from ejcore.paper._audits._rows import ReadRow, Row, nodes_text, values_text
from ejcore.paper._audits._settings import Settings
from ejcore.paper._one_fault import canonical_pair
from ejcore.results import overlap_of, placement_on

COLUMNS = (
    "lattice", "t", "size", "proved", "covers", "least_overlap", "optimal_covers", "canonical",
    "replacements",
)  # fmt: skip
DEFAULTS = {"radii": range(1, 21)}
LIMITS = {"radii": (1, 500)}


def batches(settings: Settings) -> Iterable[int]:
    return settings.radii


def rows(settings: Settings, t: int) -> Iterator[Row]:
    placement = placement_on(settings.lattice, t)
    by_overlap = repairs_by_overlap(placement, 1) or repairs_by_overlap(placement, 2)
    least = min(by_overlap)
    best = by_overlap[least]
    yield [
        settings.lattice,
        t,
        len(best[0]),
        True,  # the search is exhaustive, and has no time limit
        sum(map(len, by_overlap.values())),
        least,
        len(best),
        set(best) <= canonical_pairs(t),
        nodes_text(best[0]),
    ]


def repairs_by_overlap(placement: Placement, size: int) -> dict[int, list[tuple[Node, ...]]]:
    """Every repair of the cell at the origin that has this many replacements."""
    t, found = placement.t, defaultdict(list)
    for cover in covers(t, size):
        centres = tuple((x, y) for x, y in cover.tolist())
        if not any(centre in placement for centre in centres):
            served = multiplicity_histogram(t, [(0, 0)], centres)
            found[overlap_of(served)].append(centres)
    return dict(found)


def canonical_pairs(t: int) -> set[tuple[Node, ...]]:
    return {tuple(sorted(canonical_pair(t, i, a))) for i, a in product((1, 2, 3), range(1, t + 1))}


def summary(settings: Settings, table: Iterable[ReadRow]) -> Iterator[str]:
    radii: dict[tuple[str, bool], list[int]] = defaultdict(list)
    for row in table:
        t = int(row["t"])
        radii["two replacements", row["size"] == "2"].append(t)
        radii["least overlap t^2", int(row["least_overlap"]) == t * t].append(t)
        canonical = row["canonical"] == "True" and int(row["optimal_covers"]) == 3 * t
        radii["the best covers are the 3t canonical pairs", canonical].append(t)
    for (statement, holds), at in sorted(radii.items(), reverse=True):
        yield f"{statement}: {'yes' if holds else 'no'} at t = {values_text(at)}"
