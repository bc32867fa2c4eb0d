"""Breadth-first search from many nodes at once, each in its own copy of one window."""

import numpy as np

from ejcore.certificate._arrays import STEPS, Array, ball_size, places
from ejcore.certificate.hexagons._plane import FoldingLattice, folded, with_balls
from ejcore.errors import LimitError

MAX_NODES = ball_size(1_000)


class FloodWindow:
    """The steps from a node to those within a radius. Steps that end on one node share a slot."""

    def __init__(self, radius: int, periods: FoldingLattice | None) -> None:
        if min(ball_size(radius), periods.area if periods else MAX_NODES + 1) > MAX_NODES:
            raise LimitError(
                f"checking this damage takes a search of {radius:,} hops, past the limit of "
                f"{MAX_NODES:,} nodes"
            )
        self._periods, centre = periods, np.zeros((1, 2), np.int64)
        self.steps = with_balls(centre, radius, periods)
        self._centre = self.slots(centre)[0]
        ahead = np.array([self.slots(self.steps + step) for step in STEPS])
        self._moves = np.where(ahead < 0, 0, ahead - np.arange(len(self.steps)))

    def slots(self, steps: Array) -> Array:
        return places(folded(steps, self._periods), self.steps)

    def flood(self, shut: Array, most_hops: int) -> Array:
        """Which slots each copy's centre reaches. Bit d of `shut` bars leaving a slot by step d."""
        copies, size = shut.shape
        reached = np.zeros(shut.size, bool)
        frontier = np.arange(copies) * size + self._centre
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
