"""Chooses what to show: everything at once if that is legible, or else close-ups."""

from typing import NamedTuple

from ejcore._geometry import Hexagon, Mesh, Nearby, clusters, hops
from ejcore._support import Node
from ejcore.plot.hexagons._scene import Scene
from ejcore.plot.hexagons._shapes import extent, home, network_outline, outermost, span, whole_torus

MOST_CELLS_ACROSS = 30  # in one view, unless the faults form a single cluster
MOST_PANELS = 6
CLOSE_UPS = 3  # beside an overview
FEW_CELLS_ACROSS = 8  # a network this small is always shown whole
FEW_HOPS_ACROSS = 56  # and so is this: a 36 by 36 torus
MOST_HOPS_ACROSS = 1000  # for an overview of a whole network
CLOSE_UP_HOPS = 8  # from its centre, at the least
MOST_COMPARED = 200  # places for a close-up


class View(NamedTuple):
    frame: list[Node]  # the nodes that must be in sight
    cut_to: Hexagon | Mesh | None  # in a network, the part in which each node appears once
    caption: str = ""
    is_machine: bool = False  # all of a torus or a patch
    close_ups: tuple[Hexagon, ...] = ()  # where the other views lie in this one


def views(scene: Scene) -> list[View]:
    mesh, t = scene.network, scene.t
    if whole := _whole_network(scene):
        across = max(extent(whole.frame))
        has_few_cells = across <= FEW_CELLS_ACROSS * (2 * t + 1)
        if across <= FEW_HOPS_ACROSS or (has_few_cells and scene.patch):
            return [whole]
        # Damage is spread all over a machine, as resources are, and failures seldom are.
        if across <= MOST_HOPS_ACROSS and not (scene.is_repair and scene.mesh.is_whole):
            return [whole] if has_few_cells else _with_close_ups(scene, whole)
    # A network's own damage is worth a view only where it costs service.
    hurt = {cell for cell in scene.cells - scene.failed if scene.serving.around(cell)}
    cut = {end for end, _ in scene.mesh.cuts - mesh.cuts}
    spots = sorted(scene.failed | scene.dead | scene.unserved | hurt | cut)
    if not spots:
        centre = min(scene.layout.resources or mesh.patch or [scene.layout.origin])
        view = _view(scene, Hexagon.ball(centre, 3 * t + 1).corners)
        is_part = not scene.is_repair and whole and view.frame != whole.frame
        return [view._replace(caption=f"around {mesh.outward(centre)}") if is_part else view]
    return _of_faults(scene, [home(mesh, spot) for spot in spots])


def _whole_network(scene: Scene) -> View | None:
    mesh = scene.network
    if scene.patch:
        return View(list(scene.patch), None, is_machine=True)
    if mesh.is_torus:
        return View(whole_torus(mesh).corners, whole_torus(mesh), is_machine=True)
    if mesh.sides:
        return View([(round(x), round(y)) for x, y in network_outline(mesh)], mesh)
    return None


def _with_close_ups(scene: Scene, whole: View) -> list[View]:
    """The overview, and the places where nodes are unserved or where most has happened."""
    mesh, radius = scene.network, max(2 * scene.t + 1, CLOSE_UP_HOPS)
    events = scene.hosts | scene.lost | scene.dead or scene.mesh.absent | scene.cut_ends
    around = Nearby(events, radius, mesh.periods).around
    places = []
    for kind in scene.unserved, scene.lost, events, scene.layout.resources:
        some = sorted(kind)[:: 1 + len(kind) // MOST_COMPARED]
        places += sorted(some, key=lambda p: -len(around(p)))
    centres: list[Node] = []
    bounds = Hexagon.around(whole.frame)
    for p in places or [((bounds.x_min + bounds.x_max) // 2, (bounds.y_min + bounds.y_max) // 2)]:
        if len(centres) < CLOSE_UPS and all(mesh.apart(p, other) > 3 * radius for other in centres):
            centres.append(home(mesh, p))
    balls = tuple(Hexagon.ball(centre, radius) for centre in centres)
    return [whole._replace(close_ups=balls)] + [
        _view(scene, ball.corners)._replace(caption=f"{letter}: around {mesh.outward(centre)}")
        for letter, centre, ball in zip("ABC", centres, balls, strict=False)
    ]


def _of_faults(scene: Scene, spots: list[Node]) -> list[View]:
    mesh, t = scene.network, scene.t

    def view_of(nodes: list[Node], caption: str = "") -> View:
        centres = {*nodes, *(host for node in nodes for host in scene.serving.images(node))}
        corners = [p for centre in outermost(centres) for p in Hexagon.ball(centre, t + 1).corners]
        return _view(scene, corners)._replace(caption=caption)

    def caption(group: dict[Node, Node]) -> str:
        failed = [p for p in group if mesh.name(p) in scene.lost]
        what = f"{len(failed):,} failed at" if failed else "damage near"
        return f"{what} {min(map(mesh.outward, failed or group))}"

    whole = view_of(_side_by_side(mesh, spots))
    if span(Hexagon.around(whole.frame)) // (2 * t + 1) <= MOST_CELLS_ACROSS:
        return [whole]
    linked = clusters(spots, Nearby(spots, 4 * t, mesh.periods).around)
    groups = sorted((cluster.images for cluster in linked), key=len, reverse=True)
    if len(groups) == 1:
        return [whole]
    overview = []
    if len(groups) > MOST_PANELS:
        overview = [whole._replace(caption=f"all {len(groups):,} clusters")]
        groups = groups[:CLOSE_UPS]
    return overview + [view_of(list(group.values()), caption(group)) for group in groups]


def _side_by_side(mesh: Mesh, nodes: list[Node]) -> list[Node]:
    """Of each node, the image nearest the first."""
    if mesh.periods is None:
        return nodes
    x0, y0 = nodes[0]
    offsets = (mesh.periods.remainder((x - x0, y - y0)) for x, y in nodes)
    return [(x0 + dx, y0 + dy) for dx, dy in offsets]


def _view(scene: Scene, frame: list[Node]) -> View:
    """A view of the frame or, where that would show a node twice, all the way round the network."""
    mesh, bounds = scene.network, Hexagon.around(frame)
    far = max(2 * span(bounds), FEW_CELLS_ACROSS * (2 * scene.t + 1))
    whole = mesh.periods and hops(*mesh.periods.short) <= far and _whole_network(scene)
    if not whole:
        return View(frame, None)
    if not isinstance(whole.cut_to, Hexagon):
        return whole
    torus = whole.cut_to

    # A long thin torus is shown all the way round its girth, but only in part along its length.
    def part(extra: int) -> Hexagon:
        xs, ys = (
            torus[i : i + 2]
            if torus[i + 1] - torus[i] < far
            else (bounds[i] - extra, bounds[i + 1] + extra)
            for i in (0, 2)
        )
        return Hexagon.around([(x, y) for x in xs for y in ys])

    return View(part(0).corners, part(span(part(0))))  # its ends are no seams: keep them unseen
