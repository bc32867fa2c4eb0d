"""Which placements can be repaired round dead nodes and links."""

from ejcore._geometry import Layout
from ejcore.errors import InputError, LimitError

MAX_DAMAGED_RADIUS = 250
MAX_ORDER_AT_ANY_RADIUS = 10**6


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
