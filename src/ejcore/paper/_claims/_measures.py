"""Measurements that several claims share."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from ejcore._cover import ball, multiplicity_histogram
from ejcore._geometry import Hexagon, Lattice
from ejcore._support import Node
from ejcore.certificate import verify
from ejcore.networks import Placement
from ejcore.paper._lattices import generators
from ejcore.paper._several_faults import Construction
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


def holds_as_listed(on: Placement, cluster: Construction, listing: Sequence[Sequence[int]]) -> bool:
    """Whether the cover is a repair that holds each cell by the balls listed, counted from 1."""
    failed, cover, _ = cluster
    return is_repair(on, failed, cover) and not any(
        unserved(on.t, [cell], [cover[number - 1] for number in numbers])
        for cell, numbers in zip(failed, listing, strict=True)
    )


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


def lost_to_one_fault(placement: Placement) -> tuple[int, int]:
    """The nodes that lose their service, inside the failed cell and outside it."""
    t = placement.t
    resources = Lattice(*generators(lattice_of(placement), t)).within(6 * t)
    survivors = [resource for resource in resources if resource != ORIGIN]
    inside = unserved(t, [ORIGIN], survivors)
    return inside, unserved(t, resources, survivors) - inside


@lru_cache(maxsize=32)
def useful_hosts(t: int) -> list[Node]:
    """The centres whose balls meet the cell at the origin, sought somewhat beyond 2t."""
    cell = Hexagon.ball(ORIGIN, t)
    return [host for host in nodes_of(2 * t + 2) if cell.cut(Hexagon.ball(host, t))[0]]


def common(values: Iterable[Any]) -> Any:
    """The one value that all cases have, or else a list of those that occur."""
    distinct = list(dict.fromkeys(values))
    return distinct[0] if len(distinct) == 1 else distinct
