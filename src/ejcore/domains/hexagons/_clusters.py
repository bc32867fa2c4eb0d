"""Splits a repair into clusters that no ball can serve two of."""

from collections.abc import Collection, Sequence
from itertools import islice
from typing import NamedTuple

from ejcore._geometry import Cluster, Hexagon, Layout, Nearby, clusters, hops
from ejcore._support import Node, ball_size
from ejcore.domains.hexagons import options
from ejcore.domains.hexagons._damage import Damage
from ejcore.domains.hexagons._hexagon_problem import HexagonProblem
from ejcore.domains.hexagons._points import in_order, linked_groups, relative, translates
from ejcore.domains.hexagons._problem import Problem
from ejcore.networks import Question, question_of
from ejcore.results import MAX_UNSERVED_LISTED


class Part(NamedTuple):
    problem: Problem
    origins: list[Node]  # of equal clusters; the problem's points are relative to each
    touched: bool = True  # by the changes that were asked about


class Unserved(NamedTuple):
    """Nodes of the region that no host reaches."""

    names: list[Node]  # the first MAX_UNSERVED_LISTED that were found
    count: int  # type: ignore[assignment]


class Shape(NamedTuple):
    """An undamaged cluster, relative to its first cell. Equal ones solve alike."""

    cells: tuple[Node, ...]
    survivors: tuple[Node, ...] = ()
    shifts: tuple[Node, ...] = ()
    listed: tuple[Node, ...] = ()  # nodes nearby that may not host or, if `spares_only`, that may
    spares_only: bool = False
    running: tuple[Node, ...] = ()


def split(
    layout: Layout,
    faults: Question,
    running: Collection[Node] = (),
    changes: Sequence[Node] | None = None,
) -> tuple[list[Part], Unserved]:
    """Hexagons describe the clusters that are far from all damage, and graphs the others.

    The nodes of `faults` go by their names in the mesh, and its dead include what the mesh lacks.
    """
    t, mesh = layout.reach, layout.mesh
    damaged = bool(faults.dead or faults.dead_links)
    listed = _cells_to_list(layout, faults) if damaged or mesh.periods else set()
    whole = [cell for cell in faults.failed if cell not in listed] if listed else faults.failed
    names: list[Node] = []
    parts, count = [], 0
    for shape, origins in _origins_by_shape(layout, whole, faults, running).items():
        problem = HexagonProblem.of_cells(t, *shape, layout.offsets)
        if not (shape.spares_only or problem.reaches_everywhere):  # barred nodes may fill a ball
            listed.update(mesh.names(list(translates([(shape.cells, origins)]))))
            continue
        parts.append(Part(problem, origins))
        for bounds in problem.drop_unserved() if shape.spares_only else ():
            hole = Hexagon(*bounds)
            count += hole.area * len(origins)
            nodes = ((x + dx, y + dy) for dx, dy in origins for x, y in hole.nodes())
            names += map(mesh.name, islice(nodes, MAX_UNSERVED_LISTED - len(names)))
    if listed or damaged:
        graph = Damage.to_repair(
            layout, layout.t if damaged else t, question_of(faults, failed=sorted(listed)), running
        )
        parts += [Part(problem, [(0, 0)], touched) for problem, touched in graph.clusters(changes)]
        names += graph.unserved[: MAX_UNSERVED_LISTED - len(names)]
        count += len(graph.unserved)
    return parts, Unserved(names, count)


def _cells_to_list(layout: Layout, faults: Question) -> set[Node]:
    """The failed resources whose clusters are better searched node by node."""
    t, periods, near = layout.reach, layout.mesh.periods, ball_size(2 * layout.reach)
    if periods and (girth := hops(*periods.short)) <= 4 * t:
        wrapped_nodes = min(periods.area, len(faults.failed) * girth * 8 * t)
        if wrapped_nodes <= options.FEW_WRAPPED_NODES:
            return set(faults.failed)
    if not (faults.dead or faults.dead_links):
        return set()
    if len(faults.failed) * near <= options.FEW_NODES:
        return set(faults.failed)
    failed = Nearby(faults.failed, 4 * t, periods)
    spots = [*faults.dead, *(end for end, _ in faults.dead_links)]
    starts = {cell for spot in spots for cell, _ in failed.around(spot)}
    return {cell for cluster in clusters(starts, failed.around) for cell in cluster.images}


def _origins_by_shape(
    layout: Layout, cells: Collection[Node], faults: Question, running: Collection[Node]
) -> dict[Shape, list[Node]]:
    """Where each shape of cluster occurs."""
    if not cells:
        return {}
    t, periods, ordered = layout.reach, layout.mesh.periods, in_order(cells)
    reach = 4 * t  # a ball can touch two cells only if their centres lie this close
    if layout.lattice and not (periods or faults.unavailable or running) and faults.spares is None:
        # On a lattice that fills the plane and is open to all, the cells alone decide a shape.
        return {Shape(group): origins for group, origins in linked_groups(ordered, reach).items()}
    origins: dict[Shape, list[Node]] = {}
    barred, active = Nearby(faults.unavailable, 2 * t, periods), Nearby(running, 2 * t, periods)
    spares = None if faults.spares is None else Nearby(faults.spares, 2 * t, periods)
    for cluster in clusters(ordered, Nearby(ordered, reach, periods).around):
        origin = min(cluster.images.values())
        shape = _shape_of(layout, cluster, origin, barred, spares, active if running else None)
        origins.setdefault(shape, []).append(origin)
    return origins


def _shape_of(
    layout: Layout,
    cluster: Cluster,
    origin: Node,
    unavailable: Nearby,
    spares: Nearby | None,
    running: Nearby | None,
) -> Shape:
    cells = cluster.images.values()

    def near(index: Nearby) -> set[Node]:
        return {image for cell in cells for image in index.images(cell)}

    resources = layout.resources_near(cells)
    survivors = []
    if layout.lattice is None:
        survivors = [p for p in resources if layout.mesh.name(p) not in cluster.images]
    barred = resources | near(unavailable)
    return Shape(
        relative(cells, origin),
        relative(survivors, origin),
        tuple(sorted(cluster.shifts)),
        relative(barred if spares is None else near(spares) - barred, origin),
        spares is not None,
        () if running is None else relative(near(running), origin),
    )
