"""The same search, on any set of nodes."""

from collections.abc import Iterable
from itertools import product
from typing import SupportsIndex

from ejcore._geometry import Hexagon, Mesh
from ejcore._support import Node, NodeLike, allowance, checks
from ejcore.domains.hexagons import HexagonProblem, Part, linked_groups, relative, translates
from ejcore.errors import InfeasibleError
from ejcore.results import Cover
from ejcore.setcover import Crew
from ejcore.tasks._all_clusters import Searches


def min_cover(
    t: SupportsIndex,
    demand: Iterable[NodeLike],
    candidates: Iterable[NodeLike] | None = None,
    *,
    axes: SupportsIndex = 60,
    time_limit: float | None = 30.0,
) -> Cover:
    """The fewest radius-t balls that hold `demand`, centred on `candidates` or else anywhere.

    `axes` is as for `Network.of`. If a node is out of every candidate's reach, this raises
    `InfeasibleError`.
    """
    crew, t = Crew(allowance(time_limit)), checks.radius(t)
    plane = Mesh(axes=checks.axes(axes))
    # Nodes go by boxes a little narrower than a ball, so that a dense demand has few witnesses.
    side = t // 2 + 1
    needy = tuple(sorted(set(checks.nodes(demand, "demand"))))
    boxes = _by_box(plane.converted(list(needy)), side)
    width = 2 * (side - 1)
    # Candidates go by boxes too: asking for those near each box of a dense demand is too slow.
    reach = t + side
    listed = [] if candidates is None else checks.nodes(candidates, "candidates")
    hosts = _by_box(plane.converted(listed), reach)

    parts, unserved = [], []
    linked = linked_groups(sorted(boxes), 2 * t + width)
    for origin, group in sorted((least, shape) for shape in linked for least in linked[shape]):
        (x0, y0), corners = origin, translates([(group, [origin])])
        around = {
            (x - x % reach + dx, y - y % reach + dy)
            for x, y in corners
            for dx, dy in product((-reach, 0, reach), repeat=2)
        }
        near = [host for corner in around for host in hosts.get(corner, ())]
        groups = [relative(boxes[corner], origin) for corner in corners]
        problem = HexagonProblem.of_nodes(t, groups, relative(near, origin), candidates is not None)
        parts.append(Part(problem, [origin]))
        for hole in map(Hexagon._make, () if candidates is None else problem.drop_unserved()):
            unserved += [(x + x0, y + y0) for x, y in hole.nodes()]
    if unserved:
        raise InfeasibleError(plane.shown(unserved))
    searches = Searches(parts, crew)
    stopped = searches.run()
    crew.log_counts()
    chosen = plane.shown(searches.cover())
    return Cover(
        replacements=chosen,
        lower_bound=searches.standing()[0],
        size=len(chosen),
        optimal=stopped is None,
        stopped=stopped,
        proofs=searches.proofs(plane),
        spares=None if candidates is None else tuple(sorted(set(listed))),
        t=t,
        axes=plane.axes,
        demand=needy,
        cost=len(chosen),
        served=len(needy),
        upper_bound=len(needy),
    )


def _by_box(nodes: list[Node], side: int) -> dict[Node, list[Node]]:
    """The distinct nodes, sorted, by the least corner of the box that each lies in."""
    boxes: dict[Node, list[Node]] = {}
    for x, y in sorted(set(nodes)):
        boxes.setdefault((x - x % side, y - y % side), []).append((x, y))
    return boxes
