"""The paper's covers and lower bounds for two faults and more."""

from collections.abc import Iterable
from typing import NamedTuple, SupportsIndex

from ejcore._geometry import Nearby, hops
from ejcore._support import Node, NodeLike, checks
from ejcore.paper._one_fault import AXES, from_one_to


class Construction(NamedTuple):
    """Failed resources of `Placement.paper(t)` and a repair of them, in the paper's order."""

    failed: tuple[Node, ...]
    replacements: tuple[Node, ...]
    packing: tuple[Node, ...] = ()  # failed-region nodes over 2t apart, if the paper gives any


def three_ball_family(
    t: SupportsIndex, family: SupportsIndex, *, reflected: bool = False
) -> Construction:
    """Two faults that three balls repair: g₂ apart in family 1, and g₁ + 2g₂ in family 2.

    Family 1 needs t ≥ 2 and family 2 needs t ≥ 3. `reflected` negates every node.
    """
    if from_one_to(2, family, "the family") == 1:
        t = checks.radius(t, least=2)
        other, cover = (-t, 1), [(-t, 0), (1, 0), (-t, 3)]
    else:
        t = checks.radius(t, least=3)
        other, cover = (1 - t, t + 2), [(-t, t + 3), (0, -1), (0, 3)]
    sign = -1 if reflected else 1
    other, *cover = [(sign * x, sign * y) for x, y in (other, *cover)]
    return Construction(((0, 0), other), tuple(cover))


def four_fault_cluster(t: SupportsIndex) -> Construction:
    """The faults C, their four replacements S and the packing Z, for t ≥ 3."""
    t = checks.radius(t, least=3)
    return Construction(
        ((-t, 1), (-1, -t - 1), (0, 0), (t - 1, -t - 2)),
        ((-t - 1, 2), (-1, -t - 2), (1, 0), (t, -t - 2)),
        ((-2 * t, 1), (-1, -2 * t - 1), (0, t), (2 * t - 1, -t - 2)),
    )


def six_fault_cluster(t: SupportsIndex) -> Construction:
    """The faults F, their five replacements R and the packing W, for t ≥ 3."""
    t = checks.radius(t, least=3)
    return Construction(
        ((-t, 1), (-1, -t - 1), (0, 0), (t - 1, -t - 2), (t, -1), (2 * t, -2)),
        ((-t - 1, 2), (-1, -t - 2), (2, t - 3), (t, -t - 2), (2 * t + 1, -2)),
        ((3 * t, -2), (t - 1, t - 1), (-2 * t, t + 1), (2 * t - 1, -t - 2), (-t - 1, -t - 1)),
    )


def diagonal_corridor_points(t: SupportsIndex) -> tuple[Node, ...]:
    """Five corners of the cell at the origin, then five of that at (1, t + 1), for t ≥ 3."""
    t = checks.radius(t, least=3)
    first = (-t, 0), (-t, t), (0, -t), (t, -t), (t, 0)
    second = (1 - t, t + 1), (1 - t, 2 * t + 1), (1, 2 * t + 1), (t + 1, 1), (t + 1, t + 1)
    return first + second


def is_endpoint_rigid(t: SupportsIndex, displacement: NodeLike) -> bool:
    """Whether D, D + 2t·e and D − 2t·e are all longer than 2t, for some axis e.

    If so, two faults D apart need four replacements. If not, they may or may not.
    """
    t, (x, y) = checks.radius(t, least=1), checks.node(displacement, "the displacement")
    return any(
        all(hops(x + shift * dx, y + shift * dy) > 2 * t for shift in (0, 2 * t, -2 * t))
        for dx, dy in AXES
    )


def is_separated(t: SupportsIndex, failed: Iterable[NodeLike]) -> bool:
    """Whether every two failed nodes are more than 4t apart, so that q faults need exactly 2q."""
    t, cells = checks.radius(t, least=1), set(checks.nodes(failed, "failed"))
    index = Nearby(cells, 4 * t, None)
    return all(len(index.around(cell)) == 1 for cell in cells)
