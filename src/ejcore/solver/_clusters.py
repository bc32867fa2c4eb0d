"""Splits a repair into clusters that no ball can serve two of."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ejcore._checks import Node
from ejcore._nearby import Nearby
from ejcore.placement import Placement

Around = Callable[[Node], list[tuple[Node, Node]]]


class Cluster(NamedTuple):
    """Linked nodes, unrolled into the plane."""

    images: dict[Node, Node]  # where each node was laid
    shifts: set[Node]  # the periods by which the cluster comes round to itself


class Shape(NamedTuple):
    """All that the search needs of a cluster, relative to its first cell. Equal ones solve alike."""

    cells: tuple[Node, ...]
    survivors: tuple[Node, ...]
    shifts: tuple[Node, ...]
    listed: tuple[Node, ...]  # the nodes nearby that may not host or, if `spares_only`, that may
    spares_only: bool


def clusters(starts: Iterable[Node], around: Around) -> Iterator[Cluster]:
    """The clusters that hold the starting nodes. `around` gives each linked (node, image)."""
    seen: set[Node] = set()
    for start in starts:
        if start in seen:
            continue
        images, shifts, pending = {start: start}, set(), [start]
        while pending:
            for node, image in around(pending.pop()):
                laid = images.get(node)
                if laid is None:
                    images[node] = image
                    pending.append(image)
                elif laid != image:
                    shifts.add((image[0] - laid[0], image[1] - laid[1]))
        seen.update(images)
        yield Cluster(images, shifts)


def relative(nodes: Iterable[Node], origin: Node) -> tuple[Node, ...]:
    x0, y0 = origin
    return tuple(sorted([(x - x0, y - y0) for x, y in nodes]))


def near_cells(index: Nearby | None, cluster: Cluster) -> set[Node]:
    """The images, within the index's reach of the cluster, of the nodes in the index."""
    if index is None:
        return set()
    return {image for cell in cluster.images.values() for _, image in index.around(cell)}


def shape_of(
    placement: Placement, cluster: Cluster, unavailable: set[Node], spares: set[Node] | None
) -> tuple[Node, Shape]:
    """A cluster's origin and shape, given the images near it of unavailable nodes and spares."""
    cells = cluster.images.values()
    origin = min(cells)
    resources = {near for cell in cells for near in placement._resources_near(cell)}
    survivors = []
    if placement.kind == "custom":
        survivors = [p for p in resources if placement._name(p) not in cluster.images]
    barred = resources | unavailable
    return origin, Shape(
        relative(cells, origin),
        relative(survivors, origin),
        tuple(sorted(cluster.shifts)),
        relative(barred if spares is None else spares - barred, origin),
        spares is not None,
    )
