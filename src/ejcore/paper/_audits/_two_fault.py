"""Every pair of faults within 4t of each other."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from ejcore._geometry import Lattice, cross
from ejcore._support import MAX_RADIUS, Node
from ejcore.paper._audits._rows import (
    REPAIR_COLUMNS,
    ReadRow,
    Row,
    repair_row,
    tally_text,
    values_text,
)
from ejcore.paper._audits._settings import Settings
from ejcore.paper._lattices import generators
from ejcore.paper._several_faults import is_endpoint_rigid
from ejcore.results import LatticeName

COLUMNS = ("m", "n", "endpoint_rigid", *REPAIR_COLUMNS)
DEFAULTS = {"radii": range(2, 21)}
LIMITS = {"radii": (1, MAX_RADIUS)}


def batches(settings: Settings) -> Iterable[int]:
    return settings.radii


def rows(settings: Settings, t: int) -> Iterator[Row]:
    for (m, n), step in displacements(settings.lattice, t, 4 * t).items():
        yield [m, n, is_endpoint_rigid(t, step), *repair_row(settings, t, [(0, 0), step])]


def displacements(lattice: LatticeName, t: int, reach: int) -> dict[Node, Node]:
    """{(m, n): m·g₁ + n·g₂} for the other resources within `reach` of the origin, sorted."""
    first, second = generators(lattice, t)
    area = cross(first, second)
    steps = [step for step in Lattice(first, second).within(reach) if step != (0, 0)]
    return dict(sorted(((cross(p, second) // area, cross(first, p) // area), p) for p in steps))


def summary(settings: Settings, table: Iterable[ReadRow]) -> Iterator[str]:
    sizes: Counter[int] = Counter()
    cheaper = defaultdict(list)
    for row in table:
        sizes[int(row["size"])] += 1
        if int(row["saving"]):
            cheaper[int(row["m"]), int(row["n"])].append(int(row["t"]))
    yield f"rows by repair number: {tally_text(sizes)}"
    for step, radii in sorted(cheaper.items()):
        yield f"(m, n) = {step} needs fewer than four at t = {values_text(radii)}"
