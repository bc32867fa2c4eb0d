"""Where a network's nodes lie on the page. A point is a complex number."""

from math import cos, sqrt
from typing import Any, NamedTuple

import numpy as np

from ejcore.errors import LimitError
from ejcore.networks import Array, Graph, Network, h3_outline, h3_text, listed, points_of
from ejcore.plot.graphs._layout import laid_out

MAX_NODES = 250_000
MAX_LINKS = 1_000_000
MAX_LAID_OUT = 25_000


class Positions(NamedTuple):
    points: Array
    tiles: Any = None  # the corners of each node's cell, if the nodes are cells
    may_wrap: bool = False  # whether a long link leaves at one edge and comes back at the other
    sites: Any = None  # their points, if they are not the nodes


def positions(network: object) -> Positions:
    given = points_of(network)
    if not isinstance(network, Network | Graph):
        assert given, "a table and sets are refused before this"
        _check(len(given[0]), MAX_NODES, "points")
        return _projected(*given)
    _check(network.order, MAX_NODES, "nodes")
    listing = listed(network)
    names, links = listing.names, listing.links()
    _check(len(links), MAX_LINKS, "links")
    if isinstance(network, Network):
        points = _from_pairs(names, (0.5 if network.axes == 60 else -0.5) + 1j * sqrt(3) / 2)
        return Positions(points, _hexagons(points, 1), may_wrap=True)
    if given is not None:
        points = _projected(*given).points
        steps = points[links[:, 1]] - points[links[:, 0]]
        is_honeycomb = len(steps) and steps[0] and np.allclose((steps / steps[0]) ** 6, 1)
        return Positions(points, _hexagons(points, steps[0]) if is_honeycomb else None)
    if all(map(_is_pair, names)):
        return Positions(_from_pairs(names, 1j), may_wrap=True)
    if all(map(h3_text, names)):
        return _of_cells(names)
    _check(len(names), MAX_LAID_OUT, "nodes, with no positions of their own,")
    return Positions(laid_out(listing.outline()))


def _projected(elements: Array, sites: Array, lonlat: bool) -> Positions:
    if not lonlat:
        return Positions(elements @ np.array([1, 1j]), sites=sites @ np.array([1, 1j]))
    points = _flattened(np.concatenate([elements, sites]))
    return Positions(points[: len(elements)], sites=points[len(elements) :])


def _check(count: int, most: int, what: str) -> None:
    if count > most:
        raise LimitError(f"drawing {count:,} {what} is past the limit of {most:,}")


def _is_pair(name: object) -> bool:
    return isinstance(name, tuple) and list(map(type, name)) == [int, int]


def _from_pairs(names: Any, y_axis: complex) -> Array:
    # Floats are too coarse for far coordinates, so those are measured from the first node.
    x0, y0 = names[0] if max(map(abs, names[0])) > 10**9 else (0, 0)
    return np.array([(x - x0) + (y - y0) * y_axis for x, y in names])


def _hexagons(points: Array, step: complex) -> Array:
    corners = step / sqrt(3) * np.exp(1j * np.pi * (np.arange(6) + 0.5) / 3)
    return np.asarray(points[:, None] + corners)


def _of_cells(cells: Any) -> Positions:
    outlines = list(map(h3_outline, cells))
    corners = _flattened(np.concatenate(outlines))
    tiles = np.split(corners, np.cumsum([len(outline) for outline in outlines[:-1]], dtype=int))
    return Positions(np.array([tile.mean() for tile in tiles]), tiles)


def _flattened(degrees: Array) -> Array:
    """Lambert's azimuthal projection round the middle of the points, with north up.

    It keeps areas, and neither the antimeridian nor a pole cuts it.
    """
    longitude, latitude = np.radians(degrees).T
    across, up = np.cos(latitude) * np.exp(1j * longitude), np.sin(latitude)
    middle = float(np.arctan2(up.mean(), abs(across.mean())))
    across *= np.exp(-1j * np.angle(across.mean()))
    north = up * cos(middle) - across.real * np.sin(middle)
    nearness = up * np.sin(middle) + across.real * cos(middle)
    return np.asarray((across.imag + 1j * north) * np.sqrt(2 / np.maximum(1 + nearness, 1e-9)))
