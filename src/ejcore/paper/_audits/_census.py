"""Every connected shape of faults, up to the lattice's symmetry."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

from ejcore._support import MAX_RADIUS
from ejcore.paper._audits._rows import (
    REPAIR_COLUMNS,
    ReadRow,
    Row,
    nodes_text,
    repair_row,
    tally_text,
    values_text,
)
from ejcore.paper._audits._settings import Settings
from ejcore.paper._lattices import SEED_STEM, Stem, connected_shapes, grown, resources_at

COLUMNS = ("shape", *REPAIR_COLUMNS)
DEFAULTS = {"radii": (1, 2, 3), "sizes": range(1, 7)}
LIMITS = {"radii": (1, MAX_RADIUS), "sizes": (1, 14)}

# Workers add the last cells themselves, so no process ever holds a list of all the shapes.
CELLS_ADDED_BY_WORKERS = 4
MOST_CHANGES_SHOWN = 20

Change = tuple[int, tuple[tuple[int, int], ...]]  # q, and each (t, repair number)


def batches(settings: Settings) -> Iterator[tuple[int, Stem]]:
    for q in settings.sizes:
        for stem in grown(SEED_STEM, max(q - CELLS_ADDED_BY_WORKERS, 0)):
            yield q, stem


def rows(settings: Settings, batch: tuple[int, Stem]) -> Iterator[Row]:
    for shape in connected_shapes(settings.lattice, *batch):
        name = nodes_text(shape)
        for t in settings.radii:
            yield [name, *repair_row(settings, t, resources_at(settings.lattice, t, shape))]


def summary(settings: Settings, table: Iterable[ReadRow]) -> Iterator[str]:
    tallies: dict[int, dict[int, Counter[int]]] = defaultdict(lambda: defaultdict(Counter))
    changes: Counter[Change] = Counter()
    examples: dict[Change, str] = {}
    for (shape, q), same_shape in groupby(table, itemgetter("shape", "q")):
        sizes = {int(row["t"]): int(row["size"]) for row in same_shape}
        for t, size in sizes.items():
            tallies[int(q)][t][size] += 1
        if len(set(sizes.values())) > 1:
            change = int(q), tuple(sizes.items())
            changes[change] += 1
            examples.setdefault(change, shape)
    yield "shapes by repair number:"
    for faults, by_radius in sorted(tallies.items()):
        for tally, radii in _radii_of((t, tally_text(by_radius[t])) for t in sorted(by_radius)):
            yield f"  q = {faults}, t = {radii}: {tally}"
    yield f"shapes whose repair number changes with t: {changes.total():,}"
    for change, count in sorted(changes.items())[:MOST_CHANGES_SHOWN]:
        needs = "; ".join(f"{size} at t = {radii}" for size, radii in _radii_of(change[1]))
        which = f"{count:,} shapes such as " if count > 1 else ""
        yield f"  q = {change[0]}, {which}{examples[change]}: {needs}"
    if len(changes) > MOST_CHANGES_SHOWN:
        yield f"  and {len(changes) - MOST_CHANGES_SHOWN:,} more kinds of change"


def _radii_of(values: Iterable[tuple[int, object]]) -> list[tuple[object, str]]:
    """Each distinct value, and the radii that have it."""
    radii = defaultdict(list)
    for t, value in values:
        radii[value].append(t)
    return [(value, values_text(at)) for value, at in radii.items()]
