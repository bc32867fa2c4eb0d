"""Seeded clusters of faults, in the five modes that the paper names but does not define."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from random import Random
from typing import TypeVar

from ejcore._geometry import STEPS, Hexagon
from ejcore._support import MAX_RADIUS, Node
from ejcore.paper._audits._rows import REPAIR_COLUMNS, ReadRow, Row, repair_row
from ejcore.paper._audits._settings import MAX_INSTANCES, MAX_SEED, Settings
from ejcore.paper._lattices import resources_at

COLUMNS = ("instance", "mode", *REPAIR_COLUMNS)
DEFAULTS = {"radii": range(2, 13), "sizes": range(3, 7), "instances": 19_400, "seed": 0}
LIMITS = {
    "radii": (1, MAX_RADIUS),
    "sizes": (3, 19),  # 19 cells lie within two steps
    "instances": (1, MAX_INSTANCES),
    "seed": (0, MAX_SEED),
}
BATCH_ROWS = 100
PAPER_SAVINGS = {3: 2, 4: 4, 5: 5, 6: 7}
PAPER_MULTIPLICITY = 4

Item = TypeVar("Item")
Batch = tuple[int, int, str, int, int, int]  # t, q, mode, block, first instance, instances


def _pick(random: Random, items: Sequence[Item]) -> Item:
    # Python promises the same stream in every version for random() alone.
    return items[int(random.random() * len(items))]


_NEAR, _WIDER = (list(Hexagon.ball((0, 0), steps).nodes()) for steps in (2, 3))


def _filled(random: Random, cells: set[Node], q: int, choices: list[Node]) -> set[Node]:
    while len(cells) < q:
        cells.add(_pick(random, choices))
    return cells


def _clustered(random: Random, q: int) -> Iterable[Node]:
    cells = [(0, 0)]
    while len(cells) < q:
        (i, j), (di, dj) = _pick(random, cells), _pick(random, STEPS)
        if (i + di, j + dj) not in cells:
            cells.append((i + di, j + dj))
    return cells


def _line(random: Random, q: int) -> Iterable[Node]:
    (di, dj), places = _pick(random, STEPS), [0]
    while len(places) < q:
        places.append(places[-1] + _pick(random, (1, 1, 1, 2)))
    return [(place * di, place * dj) for place in places]


def _pair_plus(random: Random, q: int) -> Iterable[Node]:
    return _filled(random, {(0, 0), _pick(random, STEPS)}, q, _WIDER)


def _triangle(random: Random, q: int) -> Iterable[Node]:
    side = _pick(random, range(6))
    return _filled(random, {(0, 0), STEPS[side - 1], STEPS[side]}, q, _NEAR)


def _random_local(random: Random, q: int) -> Iterable[Node]:
    return _filled(random, set(), q, _NEAR)


MODES: dict[str, Callable[[Random, int], Iterable[Node]]] = {
    "clustered": _clustered,
    "line": _line,
    "pair-plus": _pair_plus,
    "triangle": _triangle,
    "random-local": _random_local,
}


def batches(settings: Settings) -> Iterator[Batch]:
    """The instances go evenly to each radius, size and mode, and any left over to the first."""
    groups = list(product(settings.radii, settings.sizes, MODES))
    each, left_over = divmod(settings.instances or 0, len(groups))
    first = 0
    for number, (t, q, mode) in enumerate(groups):
        share = each + (number < left_over)
        for block, start in enumerate(range(0, share, BATCH_ROWS)):
            yield t, q, mode, block, first + start, min(BATCH_ROWS, share - start)
        first += share


def rows(settings: Settings, batch: Batch) -> Iterator[Row]:
    t, q, mode, block, first, count = batch
    random = Random()
    random.seed(f"{settings.seed} {t} {q} {mode} {block}", version=2)
    for instance in range(first, first + count):
        failed = resources_at(settings.lattice, t, MODES[mode](random, q))
        yield [instance, mode, *repair_row(settings, t, failed)]


def summary(settings: Settings, table: Iterable[ReadRow]) -> Iterator[str]:
    savings: dict[int, Counter[int]] = defaultdict(Counter)
    most = uncovered = unbalanced = 0
    for row in table:
        savings[int(row["q"])][int(row["saving"])] += 1
        most = max(most, int(row["max_multiplicity"]))
        uncovered += row["uncovered"] != "0"
        unbalanced += row["residual"] != "0"
    yield f"{'q':>2}{'rows':>11}{'mean saving':>13}{'best saving':>13}{'in the paper':>14}"
    for q, counts in sorted(savings.items()):
        mean = sum(saving * count for saving, count in counts.items()) / counts.total()
        stated = PAPER_SAVINGS.get(q, "-")
        yield f"{q:>2}{counts.total():>11,}{mean:>13.2f}{max(counts):>13}{stated:>14}"
    yield f"greatest multiplicity: {most} (in the paper: {PAPER_MULTIPLICITY})"
    yield f"rows with an uncovered node: {uncovered:,}; with a residual: {unbalanced:,}"
    yield "The instances are ejcore's own, since the paper's are unpublished."
