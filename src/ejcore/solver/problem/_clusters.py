"""Splits a repair into clusters that no ball can serve two of."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ejcore._geometry import Cluster, Layout, Nearby, clusters
from ejcore._support import Node
from ejcore.solver.containers._points import linked_groups, relative, translates


class Shape(NamedTuple):
    """What the search needs of a cluster, relative to its first cell. Equal ones solve alike."""

    cells: tuple[Node, ...]
    survivors: tuple[Node, ...]
    shifts: tuple[Node, ...]
    listed: tuple[Node, ...]  # the nodes nearby that may not host or, if `spares_only`, that may
    spares_only: bool


def origins_by_shape(
    layout: Layout,
    cells: Sequence[Node],
    unavailable: Sequence[Node],
    spares: Sequence[Node] | None,
) -> dict[Shape, list[Node]]:
    """Where each shape of cluster occurs among the sorted, failed resources."""
    t, periods = layout.reach, layout.mesh.periods
    reach = 4 * t  # a ball can touch two cells only if their centres lie this close
    if layout.lattice and not periods and not unavailable and spares is None:
        return _origins_by_cells(layout, linked_groups(cells, reach))
    barred = Nearby(unavailable, 2 * t, periods)
    allowed = None if spares is None else Nearby(spares, 2 * t, periods)
    origins: dict[Shape, list[Node]] = {}
    for cluster in clusters(cells, Nearby(cells, reach, periods).around):
        hosts = None if allowed is None else near_cells(allowed, cluster)
        origin, shape = shape_of(layout, cluster, near_cells(barred, cluster), hosts)
        origins.setdefault(shape, []).append(origin)
    return origins


def _origins_by_cells(
    layout: Layout, groups: Iterable[tuple[Node, tuple[Node, ...]]]
) -> dict[Shape, list[Node]]:
    """On a lattice that fills the plane and is open to all, the cells alone decide a shape."""
    found: dict[tuple[Node, ...], list[Node]] = {}
    for origin, cells in groups:
        found.setdefault(cells, []).append(origin)
    return {
        Shape(cells, (), (), translates([(layout.offsets, cells)]), False): origins
        for cells, origins in found.items()
    }


def near_cells(index: Nearby, cluster: Cluster) -> set[Node]:
    """The images, within the index's reach of the cluster, of the nodes in the index."""
    return {image for cell in cluster.images.values() for _, image in index.around(cell)}


def shape_of(
    layout: Layout, cluster: Cluster, unavailable: set[Node], spares: set[Node] | None
) -> tuple[Node, Shape]:
    """A cluster's origin and shape, given the images near it of unavailable nodes and spares."""
    cells = cluster.images.values()
    origin, resources = min(cells), layout.resources_near(cells)
    survivors: tuple[Node, ...] = ()
    if layout.lattice is None:
        running = [p for p in resources if layout.mesh.name(p) not in cluster.images]
        survivors = relative(running, origin)
    barred = resources | unavailable
    return origin, Shape(
        relative(cells, origin),
        survivors,
        tuple(sorted(cluster.shifts)),
        relative(barred if spares is None else spares - barred, origin),
        spares is not None,
    )
