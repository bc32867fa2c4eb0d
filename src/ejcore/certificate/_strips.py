"""Counts the nodes under layers of balls, at a cost that does not depend on their radius.

Each tile is cut into strips of rows in which no two edges of balls cross. The edges then cut a
strip into trapezoids, whose nodes all lie in the same balls.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ejcore.certificate._arrays import Array, batches, spread, unique
from ejcore.certificate._graph import Graph
from ejcore.certificate._tiles import APART, LAYERS, SERVED, WANTED, Balls, Layer, tilings
from ejcore.errors import LimitError

MAX_STRIPS = 20_000_000  # in a tile
MAX_SPANS = 500_000_000  # of a ball across a strip, in a tile


class Trapezoids(NamedTuple):
    depths: Array  # by layer, how many of its balls hold each trapezoid
    sizes: Array
    corners: Array  # of their tiles; the rest is measured from there
    rows: Array  # the first and the last
    starts: Array  # the first x in those two rows
    stops: Array  # one past the last x

    def nodes(self, chosen: Array) -> Iterator[tuple[int, int]]:
        for i in np.flatnonzero(chosen):
            (x0, y0), (first, last) = self.corners[i].tolist(), self.rows[i].tolist()
            (start, last_start), (stop, last_stop) = self.starts[i].tolist(), self.stops[i].tolist()
            for up in range(last - first + 1):
                for x in range(max(start - up, last_start), max(stop - up, last_stop)):
                    yield x0 + x, y0 + first + up


def trapezoids(graph: Graph, layers: Sequence[Layer]) -> Iterator[Trapezoids]:
    """The nodes that count, each once."""
    for corners, sides, balls in tilings(graph, layers):
        first = np.searchsorted(balls.tile, np.arange(len(corners) + 1))
        counts = np.diff(first)
        for part in batches(counts + np.minimum((2 * counts + 2) ** 2, sides[:, 1])):
            some = balls.at(slice(first[part.start], first[part.stop]))
            some = some._replace(tile=some.tile - part.start)
            for which, spans in _spans(some, sides[part]):
                graph.clock.check()
                yield _cut(graph, some.at(which), spans, corners[part], sides[part])


def _spans(balls: Balls, sides: Array) -> Iterator[tuple[Array, Array]]:
    """Batches of whole strips: each ball that crosses one, with the strip's first and last row.

    A coordinate in a tile is held as one number: the tile's times a stride, plus the coordinate.
    """
    tile, _, _, x, y, radius = balls
    stride = 2 * int(sides.max()) + 1
    (width, height), base = sides.T, np.arange(len(sides), dtype=np.int64) * stride

    def edges(middle: Array, most: Array) -> Array:
        both = np.array([middle - radius, middle + radius + 1])
        return np.asarray(base[tile] + np.clip(both, 0, most[tile]))

    level = edges(y, height)
    upright = unique(np.concatenate([*edges(x, width), base, base + width]))
    slanted = unique(edges(x + y, width + height))
    first = np.searchsorted(upright, np.append(base, len(sides) * stride))
    slanted_tile = slanted // stride
    crossings = np.diff(first) * np.bincount(slanted_tile, minlength=len(sides))
    _refuse_past(int(np.minimum(crossings, height).sum()), MAX_STRIPS, "strips")
    by_row = crossings >= height  # then every row is a strip
    slanted, slanted_tile = slanted[~by_row[slanted_tile]], slanted_tile[~by_row[slanted_tile]]
    i, j = spread(first[slanted_tile], first[slanted_tile + 1])
    crossed = base[slanted_tile[i]] + np.clip(slanted[i] - upright[j], 0, height[slanted_tile[i]])
    cuts = unique(np.concatenate([*level, crossed, spread(base, base + height * by_row)[1]]))

    enters, leaves = np.searchsorted(cuts, level)
    loads = np.cumsum(np.bincount(enters, None, len(cuts)) - np.bincount(leaves, None, len(cuts)))
    _refuse_past(int(loads.sum()), MAX_SPANS, "cuts")
    for part in batches(4 * loads):
        which, strip = spread(*np.clip([enters, leaves], part.start, part.stop))
        yield (
            which,
            np.array([cuts[strip], cuts[strip + 1] - 1, strip])
            - [[1], [1], [0]] * base[tile[which]],
        )


def _refuse_past(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise LimitError(
            f"checking these balls takes {count:,} {what}, past the limit of {limit:,}"
        )


def _cut(graph: Graph, balls: Balls, spans: Array, corners: Array, sides: Array) -> Trapezoids:
    tile, layer, owner, x, y, radius = balls
    rows, strip, count = spans[:2], spans[2], len(tile)
    starts, stops = x - radius + np.maximum(y - rows, 0), x + radius + 1 + np.minimum(y - rows, 0)
    edges = np.clip(np.concatenate([starts, stops], axis=1), 0, np.tile(sides[tile, 0], 2))
    # No edges cross within a strip, so the sum of an edge's two ends puts it in its place.
    across = edges.sum(axis=0)
    order = np.argsort(np.tile(strip, 2) * (2 * int(sides.max()) + 1) + across)
    if graph.meets_itself(int(radius.max(initial=0))):
        order = _outermost(order, owner[order % count], np.where(order < count, 1, -1))
    ball, sign = order % max(count, 1), np.where(order < count, 1, -1)
    depths = np.cumsum(sign * (layer[ball] == np.array(LAYERS)[:, None]), axis=1)
    widths = np.diff(across[order])
    counted = (depths[WANTED] > 0) & (depths[SERVED] == 0) & (depths[APART] == 0)
    at = np.flatnonzero(counted[:-1] & (widths > 0))
    rows = rows[:, ball[at]]
    return Trapezoids(
        depths[:, at],
        widths[at] * (rows[1] - rows[0] + 1) // 2,
        corners[tile[ball[at]]],
        rows.T,
        edges[:, order[at]].T,
        edges[:, order[at + 1]].T,
    )


def _outermost(edges: Array, owners: Array, signs: Array) -> Array:
    """Less the edges that lie in another image of their own ball, which holds a node only once."""
    by_owner = np.argsort(owners, kind="stable")
    inside = np.empty_like(signs)
    inside[by_owner] = np.cumsum(signs[by_owner])
    return np.asarray(edges[inside == (signs > 0)])
