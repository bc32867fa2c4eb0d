"""Breadth-first search from many nodes at once, each in its own copy of one window."""

import numpy as np

from ejcore.certificate._arrays import STEPS, Array, distinct, hops, places
from ejcore.certificate._plane import Lattice
from ejcore.errors import LimitError

MAX_RADIUS = 1_000


class Window:
    """The steps from a node to those within a radius. Steps that end on one node share a slot."""

    def __init__(self, radius: int, periods: Lattice | None) -> None:
        if radius > MAX_RADIUS:
            raise LimitError(
                f"checking this damage takes a search of {radius:,} hops, past the limit of "
                f"{MAX_RADIUS:,}"
            )
        self._margin = margin = radius + 1
        square = np.mgrid[-margin : margin + 1, -margin : margin + 1].reshape(2, -1).T
        self.steps, slots = square, np.arange(len(square))
        if periods:
            folded = periods.fold(square)
            self.steps = distinct(folded)
            slots = places(folded, self.steps)
        self._slots = slots.reshape(2 * margin + 1, -1)
        ball = square[hops(square) <= radius]
        inside = self.slots(ball)
        self.in_ball = np.zeros(len(self.steps), bool)
        self.in_ball[inside] = True
        self._moves = np.zeros((6, len(self.steps)), np.int64)
        for moves, step in zip(self._moves, STEPS, strict=True):
            moves[inside] = self.slots(ball + step) - inside

    def slots(self, steps: Array) -> Array:
        return np.asarray(self._slots[steps[:, 0] + self._margin, steps[:, 1] + self._margin])

    def flood(self, shut: Array, most_hops: int) -> Array:
        """Which slots each copy's centre reaches. Bit d of `shut` bars leaving a slot by step d."""
        copies, size = shut.shape
        reached = np.zeros(shut.size, bool)
        frontier = np.arange(copies) * size + self._slots[self._margin, self._margin]
        reached[frontier] = True
        for _ in range(most_hops):
            slots, barred, found = frontier % size, shut.take(frontier), []
            for direction, moves in enumerate(self._moves):
                ahead = (frontier + moves[slots])[barred & (1 << direction) == 0]
                found.append(ahead[~reached[ahead]])
                reached[found[-1]] = True
            frontier = np.concatenate(found)
            if not len(frontier):
                break
        return reached.reshape(shut.shape)
