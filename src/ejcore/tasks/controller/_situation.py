"""A controller's faults and replacements, indexed so that those near an event are quickly found."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, Protocol

from ejcore._support import Allowance
from ejcore.domains.hexagons import Unserved
from ejcore.networks import Question, question_of
from ejcore.results import Plan
from ejcore.tasks.controller._roster import Member, NearbyIndex, Roster

# One of a situation's sets, a member, and whether it is to be there.
Edit = tuple[Any, Member, bool]


class Upkeep(NamedTuple):
    """The hosts after an event. A running host that is in none of the three is no longer needed."""

    proved: set[Member]  # the fewest for their clusters
    unproved: set[Member]
    untouched: set[Member]  # running in clusters that the changes cannot have affected


class Terrain(Protocol):
    """What a controller needs to know of a placement, on hexagons or in a listed network.

    A terrain has its own names for the nodes. A link is a pair of those, with the lesser first.
    """

    missing: Collection[Member]  # the nodes that the network lacks, as far as they do damage
    cuts: Collection[Member]  # the links that it lacks
    terms: Question  # as a plan holds them
    spares: set[Member] | None  # these two are only what a situation must keep track of
    unavailable: Collection[Member]
    oldest_format: int  # the first version of a stored state that can hold the placement

    def read_nodes(self, nodes: Any, what: str, *, dead: bool = False) -> set[Member]: ...

    def read_links(self, links: Any, what: str, *, dead: bool = False) -> set[Member]: ...

    def entry(self, node: Member) -> tuple[Any, Any]:
        """A key that sorts the node as users get it, and their name for it."""

    def element_entry(self, element: Member) -> tuple[Any, Any]:
        """The same for what needs service, which on sets is no site."""

    def index(self, radii: int) -> NearbyIndex:
        """An empty index of the nodes within so many times t hops, if nothing were damaged."""

    def has(self, node: Member) -> bool: ...

    def is_resource(self, node: Member) -> bool: ...

    def is_left_out(self, node: Member) -> bool:
        """Whether no resource ever reached the node."""

    @property
    def left_out_count(self) -> int | None: ...

    def upkeep(
        self,
        faults: Question,
        running: set[Member],
        changes: Collection[Member],
        limits: Allowance,
    ) -> Upkeep:
        """Repair anew around the changes, and move few replacements. No other fault is near."""

    def unserved(self, faults: Question) -> Unserved:
        """No other fault is near."""

    def doubtful(self, now: "Situation", limits: Allowance) -> set[Member]:
        """The running replacements in the clusters that are not proved to need them all."""

    def plan(self, now: "Situation", limits: Allowance) -> tuple[Plan, set[Member]]:
        """The running replacements as a plan, and those of them that are doubtful."""

    def check_service(self, now: "Situation", fields: dict[str, Any]) -> None:
        """Raise InputError unless a stored state's replacements may run, and serve all they can."""


class Situation:
    """Nodes by the terrain's names.

    A spot is a failed resource, a dead node or an end of a dead link. A chain is a set of spots
    that steps of 4t hops connect. No replacement serves nodes that two chains have cut off, so
    each chain can be repaired by itself.
    """

    def __init__(self, terrain: Terrain) -> None:
        self._terrain, entry = terrain, terrain.entry
        self.down = Roster(entry, terrain.index(2))  # out of service, but still routing
        self.dead, self.dead_links = Roster(entry), Roster(self.link_entry)
        self.active = Roster(entry, terrain.index(2))
        self._barred = Roster(entry, terrain.index(2))  # unavailable for good
        self.spares = None if terrain.spares is None else Roster(entry, terrain.index(2))
        self.spots = Roster(entry, terrain.index(4))
        self.unproved: set[Member] = set()  # active in clusters that may need fewer
        self.dead_left_out: set[Member] = set()  # dead nodes that no resource ever reached
        self._cuts_at: dict[Member, set[Member]] = {}  # by node, its dead or missing links
        for node in terrain.spares or ():
            _mark(self.spares, node, True)
        for node in terrain.unavailable:
            self._barred.add(node)
        for node in terrain.missing:
            self.spots.add(node)
        for link in terrain.cuts:
            self._note_link(link, True)

    def link_entry(self, link: Member) -> tuple[Any, Any]:
        keys, names = zip(*sorted(map(self._terrain.entry, link)), strict=True)
        return keys, names

    def faults(self) -> Question:
        """All that the events have reported, without what the network itself lacks."""
        failed = set(filter(self._terrain.is_resource, self.down))
        spares = None if self.spares is None else self.spares.members
        unavailable = self._barred.members | (self.down.members - failed)
        return question_of(
            failed=failed,
            unavailable=unavailable,
            spares=spares,
            dead=self.dead.members,
            dead_links=self.dead_links.members,
        )

    def chains(self, nodes: Iterable[Member]) -> Iterator[set[Member]]:
        """Each chain that comes within 4t hops of these nodes."""
        seen: set[Member] = set()
        for start in sorted(self.spots.near(nodes)):
            if start not in seen:
                chain, fresh = {start}, {start}
                while fresh := self.spots.near(fresh) - chain:
                    chain |= fresh
                seen |= chain
                yield chain

    def faults_at(self, spots: set[Member]) -> Question:
        """What bears on the repair of these whole chains. The dead include what is missing."""
        down, missing = self.down.near(spots), self._terrain.missing
        failed = set(filter(self._terrain.is_resource, down))
        return question_of(
            failed=failed,
            unavailable=self._barred.near(spots) | (down - failed),
            spares=None if self.spares is None else self.spares.near(spots),
            dead=sorted(p for p in spots if p in self.dead or p in missing),
            dead_links=sorted({link for p in spots for link in self._cuts_at.get(p, ())}),
        )

    @contextmanager
    def transaction(self) -> Iterator[Callable[[Iterable[Edit]], None]]:
        """Gives a function that makes edits. An exception undoes them all."""
        undo: list[Edit] = []

        def edit(edits: Iterable[Edit]) -> None:
            for members, member, present in edits:
                if (member in members) != present:
                    undo.append((members, member, not present))
                    self._set(members, member, present)

        try:
            yield edit
        except BaseException:
            for earlier in reversed(undo):
                self._set(*earlier)
            raise

    def _set(self, members: Any, member: Member, present: bool) -> None:
        _mark(members, member, present)
        if members is self.dead_links:
            self._note_link(member, present)
        elif members is self.down or members is self.dead:
            self._note_spot(member)
        if members is self.dead and self._terrain.is_left_out(member):
            _mark(self.dead_left_out, member, present)

    def _note_link(self, link: Member, is_dead: bool) -> None:
        for end in link:
            _mark(self._cuts_at.setdefault(end, set()), link, is_dead)
            if not self._cuts_at[end]:
                del self._cuts_at[end]
            self._note_spot(end)

    def _note_spot(self, p: Member) -> None:
        is_damaged = p in self.dead or p in self._cuts_at or p in self._terrain.missing
        _mark(self.spots, p, is_damaged or (p in self.down and self._terrain.is_resource(p)))


def _mark(members: Any, member: Member, present: bool) -> None:
    if present:
        members.add(member)
    else:
        members.discard(member)
