"""The repair number of every small shape or cluster of faults, at every radius."""

from collections.abc import Iterator
from typing import NamedTuple, SupportsIndex

from ejcore._geometry import STEPS
from ejcore._support import checks
from ejcore.certificate import verify
from ejcore.certificate.rules import linked_cells
from ejcore.errors import EJError, InputError, InputTypeError, LimitError
from ejcore.paper._lattices import Cells, connected_shapes, resources_at
from ejcore.results import LatticeName, Objective, Plan, Rule, checked_lattice, placement_on
from ejcore.tasks import quick_rule, repair, rule

MAX_FAULTS = 10
MAX_FAULTS_IN_CLUSTERS = 7


class ShapeProof(NamedTuple):
    """A shape's rule, and a plan for each radius below the rule's. `verify` has confirmed each."""

    rule: Rule
    plans: tuple[Plan, ...]


def prove_shapes(
    faults: SupportsIndex, *, lattice: LatticeName = "perfect", clusters: bool = False
) -> Iterator[ShapeProof]:
    """A proof for each connected shape of so many faults, up to translation and rotation.

    With `clusters`, cells are connected if they can share a host, even though they do not touch.
    Any set of faults then falls into such shapes, and its repair number is the sum of theirs.
    """
    faults, lattice = checks.at_least(faults, 1, "the number of faults"), checked_lattice(lattice)
    if not isinstance(clusters, bool):
        raise InputTypeError(f"clusters must be a bool, not {checks.show(clusters)}")
    if clusters and lattice != "perfect":
        raise InputError("clusters are listed only on the perfect lattice, not on the paper's")
    if faults > (most := MAX_FAULTS_IN_CLUSTERS if clusters else MAX_FAULTS):
        raise LimitError(f"{checks.show(faults)} faults are past the limit of {most}")
    shapes = connected_shapes(lattice, faults, links=linked_cells() if clusters else STEPS)
    return (prove_shape(cells, lattice, quickly=clusters) for cells in shapes)


def prove_shape(cells: Cells, lattice: LatticeName, *, quickly: bool = False) -> ShapeProof:
    """`quickly` spends no time on lessening the overlap."""
    try:
        found = (
            quick_rule(cells, lattice) if quickly else rule(cells, lattice=lattice, time_limit=None)
        )
    except EJError as error:
        raise EJError(f"the shape {list(cells)} is not proved: {error}") from None
    return _at_every_radius(found, "size")


def prove_least_overlap(cells: Cells, lattice: LatticeName) -> ShapeProof:
    found = rule(cells, lattice=lattice, objective="overlap", time_limit=None)
    return _at_every_radius(found, "overlap")


def _at_every_radius(found: Rule, objective: Objective) -> ShapeProof:
    lattice, cells = found.lattice, found.cells
    plans = tuple(
        repair(
            placement_on(lattice, t),
            resources_at(lattice, t, cells),
            objective=objective,
            time_limit=None,
        )
        for t in range(1, found.since)
    )
    results: tuple[Rule | Plan, ...] = (found, *plans)
    for result in results:
        verdict = verify(result, time_limit=None)
        if not verdict.confirmed or verdict.proved_lower_bound != result.size:
            raise EJError(f"the shape {list(cells)} is not proved: {verdict.reason}")
    return ShapeProof(found, plans)
