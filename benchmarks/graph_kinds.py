"""Seeded graphs of the kinds that the benchmarks use, as arrays of edges between numbered nodes."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, spatial
from scipy.sparse import csgraph

Edges = NDArray[np.int64]


def board(side: int, steps: list[tuple[int, int]], wrap: bool = False) -> Edges:
    """The squares of a board, joined by a piece's moves."""
    return np.array(
        [
            (x * side + y, (x + dx) % side * side + (y + dy) % side)
            for x in range(side)
            for y in range(side)
            for dx, dy in steps
            if wrap or (0 <= x + dx < side and 0 <= y + dy < side)
        ]
    )


def hypercube(dimension: int) -> Edges:
    return np.array([(x, x ^ 1 << k) for x in range(2**dimension) for k in range(dimension)])


def roads(count: int, rng: np.random.Generator) -> Edges:
    """The shortest tree on random points, and some other short edges: 1.4 edges to a node."""
    points = rng.random((count, 2))
    corners = spatial.Delaunay(points).simplices
    pairs = np.sort(np.concatenate([corners[:, :2], corners[:, 1:], corners[:, ::2]]), axis=1)
    pairs = np.column_stack(np.divmod(np.unique(pairs @ np.array([count, 1])), count))
    lengths = np.hypot(*(points[pairs[:, 0]] - points[pairs[:, 1]]).T)
    tree = csgraph.minimum_spanning_tree(sparse.coo_array((lengths, pairs.T), (count, count)))
    short = pairs[lengths < np.quantile(lengths, 0.8)]
    return np.concatenate([np.column_stack(tree.nonzero()), short[rng.random(len(short)) < 0.285]])


def sensors(count: int, rng: np.random.Generator, degree: float = 8) -> Edges:
    """Random points, joined where they lie within radio range."""
    reach = np.sqrt(degree / np.pi / count)
    return spatial.KDTree(rng.random((count, 2))).query_pairs(reach, output_type="ndarray")


def city(count: int, rng: np.random.Generator) -> Edges:
    """The hexagonal cells of a ragged area with some holes."""
    x, y = np.mgrid[-200:200, -200:200].reshape(2, -1)
    place = x + y * np.exp(1j * np.pi / 3)
    outline = 1 + sum(np.cos(k * np.angle(place) + 7 * rng.random()) / (3 * k) for k in range(2, 9))
    nearest = np.argsort(abs(place) / outline)[: count * 104 // 100]
    cells = place[rng.permutation(nearest)[:count]]
    tree = spatial.KDTree(np.column_stack([cells.real, cells.imag]))
    return tree.query_pairs(1.1, output_type="ndarray")


def social(count: int, rng: np.random.Generator) -> Edges:
    """Each new node joins three earlier ones, the likelier the more links they have."""
    ends = [0, 1]
    for node in range(2, count):
        for other in {ends[i] for i in rng.integers(len(ends), size=3)}:
            ends += [node, other]
    return np.reshape(ends, (-1, 2))


def scattered(count: int, rng: np.random.Generator) -> Edges:
    return rng.integers(count, size=(3 * count, 2))


def streets(count: int, rng: np.random.Generator) -> Edges:
    """A square grid that keeps a spanning tree and some other streets: 1.4 edges to a node."""
    edges = board(math.isqrt(count), [(0, 1), (1, 0)])
    lengths = sparse.coo_array((1 + rng.random(len(edges)), edges.T), (count, count))
    tree = np.column_stack(csgraph.minimum_spanning_tree(lengths).nonzero())
    kept = np.unique(np.concatenate([tree, edges[rng.random(len(edges)) < 0.43]]), axis=0)
    return rng.permutation(count)[kept]


def small_world(count: int, rng: np.random.Generator, degree: int, moved: float) -> Edges:
    """A ring of near neighbours, in which that share of the edges get another end at random."""
    offsets = np.subtract.outer(np.arange(count), np.arange(count)) % count
    linked = np.minimum(offsets, count - offsets) <= degree // 2
    for step in range(1, degree // 2 + 1):
        for node in np.flatnonzero(rng.random(count) < moved):
            old, new = (node + step) % count, rng.choice(np.flatnonzero(~linked[node]))
            linked[node, old] = linked[old, node] = False
            linked[node, new] = linked[new, node] = True
    return rng.permutation(count)[np.argwhere(np.triu(linked, 1))]
