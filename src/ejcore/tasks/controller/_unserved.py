"""Keeps count of the nodes that a controller cannot serve."""

from collections.abc import Iterable

from ejcore.domains.hexagons import Unserved
from ejcore.results import MAX_UNSERVED_LISTED
from ejcore.tasks.controller._roster import Member, Roster
from ejcore.tasks.controller._situation import Situation, Terrain


class UnservedNodes:
    """The nodes that no host reaches. Only the chains near new events are counted again."""

    def __init__(self, terrain: Terrain, now: Situation) -> None:
        """Unless the terms are partial, there never are any."""
        self._terrain, self._now, self._partial = terrain, now, terrain.terms.partial
        self._count, self._listed = 0, Roster(terrain.element_entry)
        self._by_chain: dict[Member, Unserved] = {}  # by its least spot, if it has any
        self._cut_short: set[Member] = set()  # the chains whose nodes are not all listed
        self._changes: set[Member] = set()
        self._is_sound = False  # it is not before the first count, nor after an interrupted one

    def note(self, changes: Iterable[Member]) -> None:
        if self._is_sound:
            self._changes.update(changes)

    def current(self) -> tuple[int, Roster]:
        """How many there are, and up to MAX_UNSERVED_LISTED of them."""
        if not self._partial:
            return 0, self._listed
        was_sound, self._is_sound = self._is_sound, False
        if not was_sound:
            self._count, self._listed = 0, Roster(self._terrain.element_entry)
            self._by_chain, self._cut_short, self._changes = {}, set(), set(self._now.spots)
        chains = list(self._now.chains(self._changes))
        for spot in self._changes.union(*chains):
            if spot in self._by_chain:
                self._forget(spot)
        for chain in chains:
            self._count_at(chain)
        while self._cut_short and len(self._listed) < MAX_UNSERVED_LISTED:
            self._forget(spot := min(self._cut_short))
            self._count_at(next(self._now.chains([spot])))
        self._changes = set()
        self._is_sound = True
        return self._count, self._listed

    def _forget(self, spot: Member) -> None:
        names, count = self._by_chain.pop(spot)
        self._cut_short.discard(spot)
        self._count -= count
        for name in names:
            self._listed.discard(name)

    def _count_at(self, chain: set[Member]) -> None:
        names, count = self._terrain.unserved(self._now.faults_at(chain))
        if count:
            names = names[: MAX_UNSERVED_LISTED - len(self._listed)]
            self._by_chain[min(chain)] = Unserved(names, count)
            if len(names) < count:
                self._cut_short.add(min(chain))
            self._count += count
            for name in names:
                self._listed.add(name)
