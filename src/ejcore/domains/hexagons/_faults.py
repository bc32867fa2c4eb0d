"""What has gone wrong, and where replacements may stand."""

from collections.abc import Collection
from typing import NamedTuple

from ejcore._geometry import Layout, Link
from ejcore._support import Node
from ejcore.errors import InputError, LimitError

MAX_DAMAGED_RADIUS = 250
MAX_ORDER_AT_ANY_RADIUS = 10**6


class Faults(NamedTuple):
    """Nodes by their names in the mesh. The dead include what the mesh itself lacks."""

    failed: Collection[Node]  # resources
    unavailable: Collection[Node] = ()
    spares: Collection[Node] | None = None
    dead: Collection[Node] = ()
    dead_links: Collection[Link] = ()


def check_takes_damage(layout: Layout) -> None:
    if layout.kind == "paper":
        raise InputError(
            "the paper's lattice takes no dead nodes or links, as its region ignores what the "
            "survivors serve; give its resources to Placement.custom (--resources) instead"
        )
    periods = layout.mesh.periods
    if layout.t > MAX_DAMAGED_RADIUS and not (periods and periods.area <= MAX_ORDER_AT_ANY_RADIUS):
        raise LimitError(
            f"the radius t is {layout.t:,}, past the limit of {MAX_DAMAGED_RADIUS} where there are "
            "dead nodes, dead links or edges"
        )
