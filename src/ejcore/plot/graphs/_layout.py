"""Lays out a graph so that distances on the page follow hops. The result is always the same.

Pivot MDS (Brandes and Pich) gives a start, and stress majorization refines it. NetworkX's layouts
would need SciPy as well, and time that grows with the square of the nodes.
"""

from math import sqrt

import numpy as np

from ejcore.networks import Array, Listing

MOST_PAIRS = 600_000  # of a node and a pivot, in all components together
FEWEST_PIVOTS = 30
ROUNDS = 80
GOLDEN_ANGLE = np.pi * (3 - sqrt(5))


def laid_out(listing: Listing) -> Array:
    """A complex point for each node. The components stand in rows, the largest first."""
    order = len(listing.names)
    points, pivots = np.zeros(order, complex), max(FEWEST_PIVOTS, MOST_PAIRS // order)
    labels, links = listing.components(), listing.links()
    pieces = [np.flatnonzero(labels == label) for label in np.unique(labels)]
    pieces.sort(key=len, reverse=True)
    for nodes in pieces:
        if len(nodes) <= 3:
            points[nodes] = 0.6 * np.exp(2j * np.pi * np.arange(len(nodes)) / len(nodes))
        else:
            inside = np.searchsorted(nodes, links[np.isin(links[:, 0], nodes)])
            points[nodes] = _of_component(Listing.joining(range(len(nodes)), inside), pivots)
        points[nodes] -= points[nodes].real.min() + 1j * points[nodes].imag.max()
    sizes = [(1.5 + points[nodes].real.max(), 1.5 - points[nodes].imag.min()) for nodes in pieces]
    row_width = 1.5 * sqrt(sum(width * height for width, height in sizes))
    left = top = row_height = 0.0
    for nodes, (width, height) in zip(pieces, sizes, strict=True):
        if left and left + width > max(row_width, sizes[0][0]):
            left, top, row_height = 0.0, top - row_height, 0.0
        points[nodes] += left + 1j * top
        left, row_height = left + width, max(row_height, height)
    return points


def _of_component(listing: Listing, pivot_count: int) -> Array:
    order = len(listing.names)
    pivots, rows, nearest = [], [], np.full(order, order)
    for _ in range(min(pivot_count, order)):  # each as far as can be from those before it
        pivots.append(int(nearest.argmax()))
        rows.append(listing.distances_from(pivots[-1:]))
        nearest = np.minimum(nearest, rows[-1])
    hops = np.array(rows, float).T

    # Each node is pulled to its true distance from the pivots and from its neighbours. Two nodes
    # that follow one another in a list of neighbours are pushed apart, which fans leaves out.
    owners, neighbours = np.repeat(np.arange(order), np.diff(listing.starts)), listing.neighbours
    siblings = np.flatnonzero(owners[1:] == owners[:-1])
    pairs = [
        (np.repeat(np.arange(order), len(pivots)), np.tile(pivots, order), hops.ravel()),
        (owners, neighbours, np.ones(len(owners))),
        (neighbours[siblings], neighbours[siblings + 1], np.full(len(siblings), 1.5)),
        (neighbours[siblings + 1], neighbours[siblings], np.full(len(siblings), 1.5)),
    ]
    node, other, apart = map(np.concatenate, zip(*pairs, strict=True))
    weight = (apart > 0) / np.maximum(apart, 1) ** 2
    points, total = _pivot_mds(hops, pivots), np.bincount(node, weight)
    for _ in range(min(ROUNDS, 3 * order)):
        away = points[node] - points[other]
        wanted = weight * (points[other] + away * (apart / np.maximum(abs(away), 1e-9)))
        target = (np.bincount(node, wanted.real) + 1j * np.bincount(node, wanted.imag)) / total
        points += 0.8 * (target - points)
    return points


def _pivot_mds(hops: Array, pivots: list[int]) -> Array:
    centred = hops**2 - (hops**2).mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    y, x = (centred @ np.linalg.eigh(centred.T @ centred)[1][:, -2:]).T
    points = x + 1j * y
    points *= hops[:, 0].sum() / abs(points - points[pivots[0]]).sum()
    # Nodes with the same hops to every pivot would stay on one spot for ever.
    return np.asarray(points + 0.3 * np.exp(1j * GOLDEN_ANGLE * np.arange(len(points))))
