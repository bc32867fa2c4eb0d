"""Chooses what to show of a plan: everything at once if that is legible, or else close-ups."""

from typing import NamedTuple

from ejcore._geometry import Hexagon, Nearby, clusters, hops
from ejcore._support import Node
from ejcore.network import Network, mesh_of
from ejcore.placement import layout_of
from ejcore.plan import Plan
from ejcore.plot._shapes import hull, network_outline, span

MOST_CELLS_ACROSS = 30  # in one view, unless the faults form a single cluster
MOST_PANELS = 6
CLOSE_UPS = 3  # beside an overview, when there are more clusters than panels
FEW_CELLS_ACROSS = 8  # a network this small is always shown whole


class View(NamedTuple):
    frame: list[Node]  # the nodes that must be in sight
    cut_to: Hexagon | Network | None  # in a network, the part in which each node appears once
    caption: str = ""


def views(plan: Plan) -> list[View]:
    placement, t = plan.placement, layout_of(plan.placement).reach
    if not plan.failed:
        centre = min(layout_of(placement).resources, default=placement.origin)
        return [_view(plan, Hexagon.ball(centre, 3 * t + 1).corners)]
    periods = layout_of(placement).mesh.periods
    serving = Nearby(plan.replacements, 2 * t, periods)

    def view_of(cells: list[Node], caption: str = "") -> View:
        centres = {*cells, *(host for cell in cells for host in serving.images(cell))}
        corners = [p for centre in centres for p in Hexagon.ball(centre, t + 1).corners]
        return _view(plan, corners)._replace(caption=caption)

    whole = view_of(_side_by_side(plan))
    if _cells_across(whole.frame, t) <= MOST_CELLS_ACROSS:
        return [whole]
    linked = clusters(plan.failed, Nearby(plan.failed, 4 * t, periods).around)
    groups = sorted((cluster.images for cluster in linked), key=len, reverse=True)
    if len(groups) == 1:
        return [whole]
    shown, overview = groups, []
    if len(groups) > MOST_PANELS:
        shown, overview = (
            groups[:CLOSE_UPS],
            [whole._replace(caption=f"all {len(groups):,} clusters")],
        )
    return overview + [
        view_of(list(group.values()), f"{len(group):,} failed at {min(group)}") for group in shown
    ]


def _cells_across(frame: list[Node], t: int) -> int:
    return span(hull(frame)) // (2 * t + 1)


def _side_by_side(plan: Plan) -> list[Node]:
    """Of each failed resource, the image nearest the first."""
    periods, (x0, y0) = layout_of(plan.placement).mesh.periods, plan.failed[0]
    if periods is None:
        return list(plan.failed)
    offsets = (periods.remainder((x - x0, y - y0)) for x, y in plan.failed)
    return [(x0 + dx, y0 + dy) for dx, dy in offsets]


def _view(plan: Plan, frame: list[Node]) -> View:
    """A view of the frame or, where that would show a node twice, all the way round the network."""
    network = plan.placement.network
    if network is None:
        return View(frame, None)
    bounds = hull(frame)
    far = max(2 * span(bounds), FEW_CELLS_ACROSS * (2 * layout_of(plan.placement).reach + 1))
    if hops(*mesh_of(network).periods.short) > far:
        return View(frame, None)
    if not mesh_of(network).is_torus:
        return View([(round(x), round(y)) for x, y in network_outline(network)], network)
    # A long thin torus is shown all the way round its girth, but only in part along its length.
    width, height = mesh_of(network).sides

    def part(extra: int) -> Hexagon:
        x = (0, width - 1) if width <= far else (bounds.x_min - extra, bounds.x_max + extra)
        y = (0, height - 1) if height <= far else (bounds.y_min - extra, bounds.y_max + extra)
        return Hexagon(*x, *y, x[0] + y[0], x[1] + y[1])

    return View(part(0).corners, part(span(part(0))))  # its ends are no seams: keep them unseen
