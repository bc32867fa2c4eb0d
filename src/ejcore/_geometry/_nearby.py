"""A spatial hash of nodes that knows how the network wraps, and the clusters that it links."""

from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import NamedTuple

from ejcore._geometry._hexagons import hops
from ejcore._geometry._lattice import Lattice, cross
from ejcore._support import Node


class Nearby:
    """Finds the nodes within `reach` hops of a point, at a cost that does not grow with the set."""

    def __init__(self, nodes: Iterable[Node], reach: int, periods: Lattice | None) -> None:
        self._reach = reach
        self._periods = periods
        self._side = max(reach, 1)
        self._buckets: dict[Node, dict[Node, Node]] = {}  # each node, and its image in the bucket
        if periods:
            # Buckets divide the parallelogram of the two periods, so that they wrap with it.
            depths = self._side * hops(*periods.long), self._side * hops(*periods.short)
            self._counts = [max(1, periods.area // depth) for depth in depths]
            self._spans = [-(-depth // periods.area) for depth in depths]
        self._is_thin = periods is not None and self._spans[0] > 1  # a query circles it
        for node in nodes:
            self.add(node)

    def _bucket(self, p: Node) -> Node:
        if not (periods := self._periods):
            return p[0] // self._side, p[1] // self._side
        return (
            cross(p, periods.long) * self._counts[0] // periods.area,
            cross(periods.short, p) * self._counts[1] // periods.area,
        )

    def _wrapped(self, i: int, j: int) -> tuple[Node, Node]:
        """The stored bucket that (i, j) is an image of, and the period from it to (i, j)."""
        if not self._periods:
            return (i, j), (0, 0)
        (turns_i, i), (turns_j, j) = divmod(i, self._counts[0]), divmod(j, self._counts[1])
        return (i, j), self._periods.point(turns_i, turns_j)

    def add(self, node: Node) -> None:
        key, image = self._bucket(node), node
        if self._periods:
            key, (dx, dy) = self._wrapped(*key)
            image = node[0] - dx, node[1] - dy
        self._buckets.setdefault(key, {})[node] = image

    def discard(self, node: Node) -> None:
        key, _ = self._wrapped(*self._bucket(node))
        bucket = self._buckets.get(key, {})
        if bucket.pop(node, None) and not bucket:
            del self._buckets[key]

    def __iter__(self) -> Iterator[Node]:
        return (node for bucket in self._buckets.values() for node in bucket)

    def around(self, p: Node) -> list[tuple[Node, Node]]:
        """Each (node, image) such that the image, a translate by a period, is within reach of p."""
        if not (buckets := self._buckets):
            return []
        px, py = p
        i, j = self._bucket(p)
        if self._periods:
            across, up = self._spans
            across *= not self._is_thin
            keys = product(range(i - across, i + across + 1), range(j - up, j + up + 1))
            places = [self._wrapped(*key) for key in keys]
        else:
            keys = product((i - 1, i, i + 1), (j - 1, j, j + 1))
            places = [(key, (0, 0)) for key in keys if key in buckets]
        reach, found = self._reach, []
        for key, (dx, dy) in places:
            cx, cy = px - dx, py - dy
            for node, (x, y) in buckets.get(key, {}).items():
                if self._is_thin and self._periods:
                    sx, sy = self._periods.short
                    turns = _turns_within(x - cx, y - cy, sx, sy, reach)
                    found += [(node, (x + dx + k * sx, y + dy + k * sy)) for k in turns]
                elif (
                    abs(x - cx) <= reach and abs(y - cy) <= reach and abs(x + y - cx - cy) <= reach
                ):
                    found.append((node, (x + dx, y + dy)))
        return found

    def near(self, points: Iterable[Node]) -> set[Node]:
        """The nodes within reach of any of the points."""
        return {node for p in points for node, _ in self.around(p)}

    def images(self, p: Node) -> list[Node]:
        return [image for _, image in self.around(p)]


def _turns_within(x: int, y: int, sx: int, sy: int, reach: int) -> range:
    """Each k such that (x, y) + k·(sx, sy) lies within reach of the origin."""
    spans = []
    for start, step in (x, sx), (y, sy), (x + y, sx + sy):
        if step:
            start *= 1 if step > 0 else -1
            spans.append((-((reach + start) // abs(step)), (reach - start) // abs(step)))
        elif abs(start) > reach:
            return range(0)
    return range(max(first for first, _ in spans), min(last for _, last in spans) + 1)


class Cluster(NamedTuple):
    """Linked nodes, unrolled into the plane."""

    images: dict[Node, Node]  # where each node was laid
    shifts: set[Node]  # the periods by which the cluster comes round to itself


def clusters(
    starts: Iterable[Node], around: Callable[[Node], list[tuple[Node, Node]]]
) -> Iterator[Cluster]:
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
