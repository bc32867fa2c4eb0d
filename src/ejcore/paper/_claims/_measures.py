"""Measurements that several claims share."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any

from ejcore._cover import ball, multiplicity_histogram
from ejcore._geometry import Hexagon
from ejcore._support import Node
from ejcore.certificate import verify
from ejcore.networks import Placement
from ejcore.paper._claims._judge import NOT_RESOURCES
from ejcore.paper._lattices import generators
from ejcore.results import LatticeName
from ejcore.tasks import repair

ORIGIN = 0, 0


def lattice_of(placement: Placement) -> LatticeName:
    return "paper" if placement.kind == "paper" else "perfect"


def nodes_of(t: int, centre: Node = ORIGIN) -> set[Node]:
    return {(x, y) for x, y in ball(t, centre).tolist()}


def unserved(t: int, failed: Iterable[Node], replacements: Iterable[Node]) -> int:
    return multiplicity_histogram(t, failed, replacements).get(0, 0)


def is_repair(placement: Placement, failed: Iterable[Node], replacements: Sequence[Node]) -> bool:
    allowed = not any(node in placement for node in replacements)
    return allowed and not unserved(placement.t, failed, replacements)


def fewest(placement: Placement, failed: Iterable[Node]) -> int | str:
    """The repair number, if the checker confirms both of the solver's bounds."""
    plan = repair(placement, failed, time_limit=None, threads=1)
    return plan.size if verify(plan).proved_lower_bound == plan.size else "unproved"


def one_ball_holds(t: int, nodes: Iterable[Node], barred: Iterable[Node]) -> bool:
    """Whether a ball centred anywhere but on `barred` holds all the nodes."""
    first, *others = (Hexagon.ball(node, t) for node in nodes)
    centres: Hexagon | None = first
    for other in others:
        centres = centres and centres.cut(other)[0]
    if centres is None:
        return False
    return centres.area > sum(centres.cut(Hexagon.ball(node, 0))[0] is not None for node in barred)


def paper_step(t: int, m: int, n: int) -> Node:
    """m·g₁ + n·g₂, with the paper's g₂."""
    (x1, y1), (x2, y2) = generators("paper", t)
    return m * x1 + n * x2, m * y1 + n * y2


def if_resources(
    faults: Callable[[int], Iterable[Node]], compute: Callable[[Placement], Any]
) -> Callable[[Placement], Any]:
    """`compute`, for a claim that says nothing on a lattice where its faults cannot occur."""

    @wraps(compute)
    def guarded(placement: Placement) -> Any:
        possible = all(node in placement for node in faults(placement.t))
        return compute(placement) if possible else NOT_RESOURCES

    return guarded


def common(values: Iterable[Any]) -> Any:
    """The one value that all cases have, or else a list of those that occur."""
    distinct = list(dict.fromkeys(values))
    return distinct[0] if len(distinct) == 1 else distinct
