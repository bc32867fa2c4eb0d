"""The repair number of every small connected shape, at every radius."""

from collections.abc import Iterator
from typing import NamedTuple, SupportsIndex

from ejcore._support import checks
from ejcore.certificate import verify
from ejcore.errors import EJError, LimitError
from ejcore.paper._lattices import Cells, connected_shapes, resources_at
from ejcore.results import LatticeName, Plan, Rule, checked_lattice, placement_on
from ejcore.tasks import repair, rule

MAX_FAULTS = 10


class ShapeProof(NamedTuple):
    """A shape's rule, and a plan for each radius below the rule's. `verify` has confirmed each."""

    rule: Rule
    plans: tuple[Plan, ...]


def prove_shapes(
    faults: SupportsIndex, *, lattice: LatticeName = "perfect"
) -> Iterator[ShapeProof]:
    """A proof for each connected shape of so many faults, up to translation and rotation."""
    faults, lattice = checks.at_least(faults, 1, "the number of faults"), checked_lattice(lattice)
    if faults > MAX_FAULTS:
        raise LimitError(f"{checks.show(faults)} faults are past the limit of {MAX_FAULTS}")
    return (prove_shape(cells, lattice) for cells in connected_shapes(lattice, faults))


def prove_shape(cells: Cells, lattice: LatticeName) -> ShapeProof:
    try:
        found = rule(cells, lattice=lattice, time_limit=None)
    except EJError as error:
        raise EJError(f"the shape {list(cells)} is not proved: {error}") from None
    plans = tuple(
        repair(placement_on(lattice, t), resources_at(lattice, t, cells), time_limit=None)
        for t in range(1, found.since)
    )
    results: tuple[Rule | Plan, ...] = (found, *plans)
    for result in results:
        verdict = verify(result, time_limit=None)
        if not verdict.confirmed or verdict.proved_lower_bound != result.size:
            raise EJError(f"the shape {list(cells)} is not proved: {verdict.reason}")
    return ShapeProof(found, plans)
