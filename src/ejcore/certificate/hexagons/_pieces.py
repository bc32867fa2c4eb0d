"""Cuts a region along the edges of balls, until all nodes of a piece lie in the same balls.

Each piece is a tight hexagon, so a formula counts its nodes whatever the radius. An array of
hexagons has a row for each of the six bounds.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ejcore.certificate._arrays import Array, among, run_starts
from ejcore.certificate._hexagon import ADJACENT, OPPOSITE
from ejcore.certificate.hexagons._graph import StoredMesh

MOST_PAIRS = 1 << 14  # of a piece and a ball, that are worked on at a time
WITHIN, COUNTED, OUTSIDE = ROLES = range(3)

Balls = tuple[Array, int]  # centres, and their radius


class _Pieces(NamedTuple):
    hexagons: Array
    depths: Array  # by role, how many balls are known to hold each piece
    piece: Array  # With `ball`, these are the pairs that are still open, sorted by piece.
    ball: Array

    def only(self, is_kept: Array) -> "_Pieces":
        kept, pairs = is_kept.nonzero()[0], is_kept[self.piece].nonzero()[0]
        piece = is_kept.cumsum()[self.piece[pairs]] - 1
        return _Pieces(
            self.hexagons.take(kept, 1), self.depths.take(kept, 1), piece, self.ball[pairs]
        )


def pieces(
    graph: StoredMesh, within: Balls | None, counted: Balls, *outside: Balls
) -> Iterator[tuple[Array, Array]]:
    """Batches of hexagons, and how many of the counted balls hold each.

    They hold, once each, the nodes that lie in some ball of `within` and in none of `outside`. If
    `within` is None, the whole network takes its place.
    """
    layers = [(COUNTED, counted), *((OUTSIDE, balls) for balls in outside)]
    layers += [(WITHIN, within)] if within else []
    has_twins = graph.meets_itself(counted[1])
    for corners in graph.boxes - [(0, 0), (1, 1)]:
        balls, role, first_image = _images(graph, layers, *corners)
        box = _around(corners, 0).max(axis=1, keepdims=True)
        if not graph.periods and WITHIN in role:  # This saves the cuts that only trim the plane.
            box = balls[:, role == WITHIN].max(axis=1, keepdims=True)
        depths = np.zeros((len(ROLES), 1), np.int64)
        depths[WITHIN] = within is None
        pending = [_Pieces(box, depths, np.zeros_like(role), np.arange(len(role)))]
        while pending:
            graph.clock.check()
            hexagons, depths, piece, ball = some = pending.pop()
            count = hexagons.shape[1]
            if len(piece) > MOST_PAIRS and count > 1:
                is_early = np.arange(count) < count // 2
                pending += [some.only(is_early), some.only(~is_early)]
                continue
            # An edge of a ball parts the piece's lines into those beyond it and those behind it.
            bounds, edges = hexagons.take(piece, 1), balls.take(ball, 1)
            beyond, behind = bounds - edges, edges + bounds.take(OPPOSITE, 0) + 1
            holds = beyond.max(axis=0) <= 0
            crosses = ~holds & (behind.min(axis=0) > 0)
            if has_twins:  # A ball counts once, however many of its images hold the piece.
                keys = piece * len(role) + first_image[ball]
                held, firsts = np.unique(keys[holds], return_index=True)
                holds, crosses = np.flatnonzero(holds)[firsts], crosses & ~among(keys, held)
            np.add.at(depths, (role[ball[holds]], piece[holds]), 1)

            # A piece goes on if a ball of `within` holds or crosses it, and none outside holds it.
            is_wanted, is_within = depths[WITHIN] > 0, role[ball] == WITHIN
            crosses &= ~(is_within & is_wanted[piece])
            is_wanted[piece[crosses & is_within]] = True
            is_wanted &= depths[OUTSIDE] == 0
            pairs = (crosses & is_wanted[piece]).nonzero()[0]
            left = _Pieces(hexagons, depths, piece[pairs], ball[pairs]).only(is_wanted)
            if len(pairs):
                pending.append(_halved(left, balls, np.minimum(beyond, behind).take(pairs, 1)))
            else:
                yield left.hexagons, left.depths[COUNTED]


def _halved(some: _Pieces, balls: Array, lesser_parts: Array) -> _Pieces:
    """Each piece that balls cross is cut in two, along the edge whose lesser part is greatest."""
    hexagons, depths, piece, ball = some
    is_first, evenness = run_starts(piece), lesser_parts.max(axis=0)
    rank = is_first.cumsum() - 1
    best = (evenness == np.maximum.reduceat(evenness, is_first.nonzero()[0])[rank]).nonzero()[0]
    best = best[run_starts(piece[best])]
    cut, side = piece[best], lesser_parts.take(best, 1).argmax(axis=0)
    edge, outer = balls[side, ball[best]], hexagons.take(cut, 1)
    hexagons[side, cut] = edge
    outer[np.take(OPPOSITE, side), np.arange(len(cut))] = -edge - 1
    halves = np.concatenate([hexagons, outer], axis=1)
    return _Pieces(
        np.minimum(halves, halves.take(ADJACENT, 0).sum(axis=1)),  # tight again
        np.concatenate([depths, depths.take(cut, 1)], axis=1),
        np.concatenate([piece, hexagons.shape[1] + rank]),
        np.concatenate([ball, ball]),
    )


def _images(
    graph: StoredMesh, layers: list[tuple[int, Balls]], low: Array, high: Array
) -> tuple[Array, Array, Array]:
    """The balls that may touch a box, their roles, and the place of each one's first image."""
    found, count = [], 0
    for role, (centres, radius) in layers:
        which = np.arange(len(centres))
        if graph.periods:
            which, centres = graph.periods.images(centres, low - radius, high + radius)
        first_images = count + which.searchsorted(which)
        found.append([*_around(centres, radius), np.full_like(which, role), first_images])
        count += len(which)
    table = np.concatenate(found, axis=1)
    return table[:6], table[6], table[7]


def _around(centres: Array, radius: int) -> Array:
    x, y = centres.T
    return np.asarray(radius + np.array([x, y, -x - y, -x, -y, x + y]))


def nodes_of(hexagons: Array) -> Iterator[tuple[int, int]]:
    for most_x, most_y, most_z, minus_x, minus_y, minus_z in hexagons.T.tolist():
        for x in range(-minus_x, most_x + 1):
            for y in range(max(-minus_y, -most_z - x), min(most_y, minus_z - x) + 1):
                yield x, y
