"""A network as its stored fields give it, and which of its nodes reach which.

Nodes go by names of the checker's own: on axes 60° apart, and folded into the parallelogram of the
periods. `read` and `shown` convert from and to a user's.
"""

from collections.abc import Iterator
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from ejcore._support import MAX_HOST_COORDINATE, checks
from ejcore.certificate._arrays import (
    BATCH,
    NO_NODES,
    STEPS,
    Array,
    among,
    batches,
    distinct,
    hops,
    places,
    run_starts,
)
from ejcore.certificate._limits import Clock, TooLarge, Wrong
from ejcore.certificate.hexagons._flood import FloodWindow
from ejcore.certificate.hexagons._plane import FoldingLattice, PlaneIndex, folded, with_balls

Pairs = Iterator[tuple[Array, Array]]  # batches of places in two lists of nodes
EVERY_WAY = 0b111111
MAX_PAIRS = 20_000_000  # of nodes, that are held at once


class StoredMesh:
    def __init__(self, fields: dict[str, Any], clock: Clock) -> None:
        stored = fields["placement"]
        self.t: int = fields["t"]
        self.clock = clock
        self._flip = (1, -1 if stored.get("axes") == 120 else 1)
        self._torus = stored.get("torus")
        self.periods, self.boxes = _wrapping(stored)
        self.radius = self.capped(self.t)

        self.patch = distinct(self.read(stored["nodes"], "nodes")) if "nodes" in stored else None
        self.dead = distinct(
            self.read([*stored.get("absent", ()), *fields.get("dead", ())], "dead")
        )
        self.missing = self.dead  # among them every node that is not there but borders one that is
        if self.patch is not None:
            rim = self.with_neighbours(self.patch)
            self.missing = distinct(self.dead, rim[~among(rim, self.patch)])
        links = [*stored.get("absent_links", ()), *fields.get("dead_links", ())]
        self.damage, self._shut = self._barriers(links)
        self._window = cache(partial(FloodWindow, periods=self.periods))
        self._damage_indexes: dict[int, PlaneIndex] = {}

    def _barriers(self, links: list[Any]) -> tuple[Array, Array]:
        """The nodes that some way out of is barred, and those ways, a bit for each direction."""
        ends = self.read([end for link in links for end in link], "dead_links")
        others = ends.reshape(-1, 2, 2)[:, ::-1].reshape(-1, 2)
        damage = distinct(self.missing, ends)
        shut = np.where(among(damage, self.missing), EVERY_WAY, 0).astype(np.uint8)
        if links:
            ways = np.array([(self.name(ends + step) == others).all(axis=1) for step in STEPS])
            for i in np.flatnonzero(~ways.any(axis=0)):
                link = tuple(self.shown(np.array([ends[i], others[i]])))
                raise Wrong(f"the dead link {link} does not join two neighbours")
            bits = np.packbits(ways, axis=0, bitorder="little")[0]
            np.bitwise_or.at(shut, places(ends, damage), bits)
        return damage, shut

    def steps(self, given: Any, what: str) -> Array:
        """A user's pairs of numbers, on the checker's axes."""
        pairs = checks.nodes(given, what, MAX_HOST_COORDINATE)
        return np.array(pairs, np.int64).reshape(-1, 2) * self._flip

    def read(self, given: Any, what: str) -> Array:
        return self.name(self.steps(given, what))

    def name(self, nodes: Array) -> Array:
        return folded(nodes, self.periods)

    def shown(self, nodes: Array) -> list[tuple[int, ...]]:
        nodes = nodes * self._flip
        if self._torus:
            nodes %= self._torus
        elif self.periods:  # by the image nearest the origin, and of several the least
            far = np.full(2, hops(self.periods.basis[0]))
            which, images = self.periods.images(nodes, -far, far)
            best = np.lexsort((images[:, 1], images[:, 0], hops(images), which))
            nodes = images[best[run_starts(which[best])]]
        return list(map(tuple, nodes.tolist()))

    def refuse(self, nodes: Array, message: str) -> None:
        """If there are any nodes, raise `Wrong` with the first of them in the message."""
        if len(nodes):
            raise Wrong(message.format(*self.shown(nodes[:1])))

    @property
    def is_finite(self) -> bool:
        return self.periods is not None or self.patch is not None

    @cached_property
    def order(self) -> int:
        if self.patch is not None:
            return int(self.living(self.patch).sum())
        assert self.periods, "the plane has no order"
        return self.periods.area - len(self.dead)

    def living(self, nodes: Array) -> Array:
        there = ~among(nodes, self.dead)
        return there if self.patch is None else there & among(nodes, self.patch)

    def with_neighbours(self, nodes: Array) -> Array:
        """The nodes and those around them in the whole lattice."""
        return distinct(nodes, self.name((nodes[:, None] + STEPS).reshape(-1, 2)))

    def with_balls(self, nodes: Array) -> Array:
        """The nodes within t hops in the whole lattice."""
        return with_balls(nodes, self.radius, self.periods)

    def capped(self, most_hops: int) -> int:
        """No more hops than reach every node of the whole lattice."""
        if self.periods is None:
            return most_hops
        return min(most_hops, int(hops(self.periods.basis).sum()) // 2)

    def meets_itself(self, radius: int) -> bool:
        """Whether two images of one node can lie in a ball."""
        return self.periods is not None and 2 * radius >= hops(self.periods.basis).min()

    def index(self, nodes: Array, most_hops: int) -> PlaneIndex:
        return PlaneIndex(nodes, self.capped(most_hops), self.periods)

    def found(self, index: PlaneIndex, centres: Array) -> Array:
        """The places of the indexed nodes that lie near any centre, perhaps several times over."""
        found = [NO_NODES[:, 0]]
        for _, which, _ in index.around(centres):
            self.clock.check()
            found.append(np.flatnonzero(np.bincount(which)))
        return np.concatenate(found)

    def pairs(self, these: Array, those: Array, most_hops: int, *, whole: bool = False) -> Pairs:
        """Each pair of the nodes that lie so close, along living links or in the whole lattice.

        Unless `whole`, all the nodes must be living.
        """
        if len(these) > len(those):  # a search from each node of the shorter list
            yield from ((i, j) for j, i in self.pairs(those, these, most_hops, whole=whole))
            return
        if not len(these):
            return
        for i, j, steps in self.index(those, most_hops).around(these):
            self.clock.check()
            kept = np.ones(len(i), bool)
            if not whole and len(self.damage):
                sources = i[run_starts(i)]
                for hurt, window, reached in self._floods(these[sources], most_hops):
                    rows = np.full(len(these), -1)
                    rows[sources[hurt]] = np.arange(len(hurt))
                    at = np.flatnonzero(rows[i] >= 0)
                    kept[at] = reached[rows[i[at]], window.slots(steps[at])]
                i, j = i[kept], j[kept]
            if self.meets_itself(most_hops):
                both = np.sort(i * len(those) + j)
                i, j = np.divmod(both[run_starts(both)], len(those))
            yield i, j

    def times_reached(self, nodes: Array, sources: Array, *, whole: bool = False) -> Array:
        times = np.zeros(len(nodes), np.int64)
        for i, _ in self.pairs(nodes, sources, self.t, whole=whole):
            np.add.at(times, i, 1)
        return times

    def shadows(self, sources: Array) -> Array:
        """The living nodes that some source would reach but for the damage."""
        found = [NO_NODES]
        for hurt, window, reached in self._floods(sources, self.t):
            row, slot = np.nonzero(~reached)
            nodes = self.name(sources[hurt[row]] + window.steps[slot])
            found.append(distinct(nodes[self.living(nodes)]))
        return distinct(*found)

    def _floods(self, sources: Array, most_hops: int) -> Iterator[tuple[Array, FloodWindow, Array]]:
        """Batches of the sources that have damage in reach, and the slots that each reaches."""
        if not len(self.damage) or not len(sources):
            return
        radius = self.capped(most_hops)
        if self.patch is not None:
            x, y = self.patch.T
            radius = min(radius, int(max(np.ptp(x), np.ptp(y), np.ptp(x + y))))
        if radius not in self._damage_indexes:
            self._damage_indexes[radius] = self.index(self.damage, radius)
        index = self._damage_indexes[radius]
        is_hurt = np.zeros(len(sources), bool)
        for source, _, _ in index.around(sources):
            is_hurt[source] = True
        hurt = np.flatnonzero(is_hurt)
        if len(hurt):
            window = self._window(radius)
            for part in batches(np.full(len(hurt), len(window.steps)), 4 * BATCH):
                self.clock.check()
                shut = np.zeros((len(hurt[part]), len(window.steps)), np.uint8)
                for source, barrier, steps in index.around(sources[hurt[part]]):
                    shut[source, window.slots(steps)] = self._shut[barrier]
                yield hurt[part], window, window.flood(shut, most_hops)


def joined(pairs: Pairs) -> Array:
    found, count = [NO_NODES.T], 0
    for batch in pairs:
        found.append(np.array(batch))
        if (count := count + len(batch[0])) > MAX_PAIRS:
            raise TooLarge
    return np.concatenate(found, axis=1)


def _wrapping(stored: dict[str, Any]) -> tuple[FoldingLattice | None, Array]:
    """The periods, and boxes that hold each node once, by their first corners and far ones."""
    if "torus" in stored:
        width, height = stored["torus"]
        return FoldingLattice((width, 0), (0, height)), np.array(
            [[(0, 0), (width, height)]], np.int64
        )
    if "network" in stored:
        a, b = stored["network"]
        while a <= 0 or b < 0:
            a, b = a + b, -a
        boxes = [[(0, 0), (a, a + b)], [(a, 0), (a + b, b)]]
        return FoldingLattice((a, b), (-b, a + b)), np.array(boxes[: 2 if b else 1], np.int64)
    far = 4 * MAX_HOST_COORDINATE
    return None, np.array([[(-far, -far), (far, far)]])
