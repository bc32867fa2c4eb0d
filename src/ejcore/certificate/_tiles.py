"""Cuts the lattice into tiles, each with the few balls that matter on it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ejcore.certificate._arrays import Array, distinct, places
from ejcore.certificate._graph import Graph

LEAST_SIDE = 16
MOST_CROSSINGS = 1_000  # of edges in a tile, unless it has fewer rows than that

# The layers of balls. Nodes count if they lie under WANTED, and under neither SERVED nor APART.
# Only of HOSTS does it matter how many balls hold a node.
WANTED, SERVED, APART, HOSTS, SPARES = LAYERS = range(5)
QUARTERS = np.array([(0, 0), (0, 1), (1, 0), (1, 1)], np.int64)

Layer = tuple[Array, int]  # centres, and their radius


class Balls(NamedTuple):
    """Balls, once for each tile that they touch, and measured from its corner."""

    tile: Array
    layer: Array
    owner: Array  # the same for all images of a ball
    x: Array
    y: Array
    radius: Array

    def at(self, which: Array | slice) -> "Balls":
        return Balls(*(column[which] for column in self))


class Tiles(NamedTuple):
    corners: Array
    sides: Array
    balls: Balls

    def only(self, chosen: Array) -> "Tiles":
        """The tiles for which this is true, with their balls sorted by tile."""
        kept = np.flatnonzero(chosen[self.balls.tile])
        balls = self.balls.at(kept[np.argsort(self.balls.tile[kept])])
        renumbered = balls._replace(tile=np.cumsum(chosen)[balls.tile] - 1)
        return Tiles(self.corners[chosen], self.sides[chosen], renumbered)

    def tally(self, balls: Array) -> Array:
        return np.bincount(self.balls.tile[balls], minlength=len(self.corners))


def tilings(graph: Graph, layers: Sequence[Layer]) -> Iterator[Tiles]:
    """Tiles that hold, each once, all the nodes that count."""
    side = max(2 * max(radius for _, radius in layers) + 1, LEAST_SIDE)
    for low, high in graph.boxes:
        tiles = _squares(graph, layers, low, high, side)
        while (crowded := _are_crowded(tiles)).any():
            graph.clock.check()
            yield tiles.only(~crowded)
            tiles = _pruned(_quartered(tiles.only(crowded)))
        yield tiles.only(~crowded)


def _squares(graph: Graph, layers: Sequence[Layer], low: Array, high: Array, side: int) -> Tiles:
    """Those of a grid on a box that the wanted balls touch. No ball is wider than one."""
    columns, owners = [], 0
    for layer, (listed, radius) in enumerate(layers):
        if layer != WANTED and not len(listed):
            continue
        which, centres = np.arange(len(listed)), listed
        if graph.periods:
            which, centres = graph.periods.images(listed, low - radius, high - 1 + radius)
        first = (np.maximum(centres - radius, low) - low) // side
        last = (np.minimum(centres + radius, high - 1) - low) // side
        touched = first[:, None] + QUARTERS
        ball, way = np.nonzero((touched <= last[:, None]).all(axis=2))
        touched = low + side * touched[ball, way]
        if layer == WANTED:
            corners = distinct(touched)
        tile, (x, y) = places(touched, corners), (centres[ball] - touched).T
        rows = tile, np.full_like(x, layer), owners + which[ball], x, y, np.full_like(x, radius)
        columns.append(np.array(rows)[:, tile >= 0])
        owners += len(listed)
    return Tiles(corners, np.minimum(side, high - corners), Balls(*np.concatenate(columns, axis=1)))


def _are_crowded(tiles: Tiles) -> Array:
    """Where many edges cross, and smaller tiles would shed most of them."""
    tile, layer, _, x, y, radius = tiles.balls
    width, height = tiles.sides.T
    if len(tile) ** 2 <= MOST_CROSSINGS:
        return np.zeros(len(width), bool)

    def edges_inside(middle: Array, most: Array) -> Array:
        edges = np.array([middle - radius, middle + radius + 1])
        return tiles.tally(((edges > 0) & (edges < most[tile])).any(axis=0) & (layer != HOSTS))

    crossings = edges_inside(x, width) * edges_inside(x + y, width + height - 1)
    return np.asarray(np.minimum(crossings, height) > MOST_CROSSINGS)


def _quartered(tiles: Tiles) -> Tiles:
    half = tiles.sides[:, None] // 2
    shifts = (QUARTERS * half).reshape(-1, 2)
    sides = np.where(QUARTERS, tiles.sides[:, None] - half, half).reshape(-1, 2)
    ball, quarter = np.divmod(np.arange(4 * len(tiles.balls.tile)), 4)
    balls = tiles.balls.at(ball)
    tile = 4 * balls.tile + quarter
    balls = balls._replace(tile=tile, x=balls.x - shifts[tile, 0], y=balls.y - shifts[tile, 1])
    return Tiles(np.repeat(tiles.corners, 4, axis=0) + shifts, sides, balls)


def _pruned(tiles: Tiles) -> Tiles:
    """Less the balls that miss their tile or add nothing to one that covers it, and idle tiles."""
    tile, layer, _, x, y, radius = tiles.balls
    right, top = (tiles.sides[tile] - 1).T
    middles, ends = np.array([x, y, x + y]), np.array([right, top, right + top])
    touches = ((middles + radius >= 0) & (middles - radius <= ends)).all(axis=0)
    covers = ((middles - radius <= 0) & (middles + radius >= ends)).all(axis=0) & (layer != HOSTS)
    coverer = np.full((len(tiles.corners), len(LAYERS)), -1)
    coverer[tile[covers], layer[covers]] = np.flatnonzero(covers)
    kept = touches & ((coverer[tile, layer] < 0) | (coverer[tile, layer] == np.arange(len(tile))))
    wanted = (tiles.tally(kept & (layer == WANTED)) > 0) & (coverer[:, SERVED] < 0)
    return tiles._replace(balls=tiles.balls.at(kept)).only(wanted & tiles.sides.all(axis=1))
