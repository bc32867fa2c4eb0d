"""Keeps a placement repaired while nodes and links fail and come back."""

import json
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ejcore._support import Allowance, allowance, seconds, show
from ejcore.errors import InputError, InputTypeError
from ejcore.networks import (
    Installation,
    Name,
    Partial,
    Placement,
    Question,
    has_terms,
    is_listed,
    question_of,
    terms_of,
)
from ejcore.results import REPAIR_TERMS, Plan, read_terms, stored, term_fields
from ejcore.tasks._inherit import UNSTATED, Repairable, is_by_listing, repair_asked
from ejcore.tasks.controller._hexagon_terrain import HexagonTerrain
from ejcore.tasks.controller._listed_terrain import ListedTerrain
from ejcore.tasks.controller._roster import Member
from ejcore.tasks.controller._situation import Edit, Situation, Terrain
from ejcore.tasks.controller._unserved import UnservedNodes

FORMATS = "ejcore-controller/1", "ejcore-controller/2", "ejcore-controller/3", "ejcore-controller/4"

LATEST_TERMS = "unavailable", *REPAIR_TERMS


@dataclass(frozen=True)
class Change:
    """What to do about an event. Activate before releasing, so that service never lapses."""

    activate: tuple[Name, ...]
    release: tuple[Name, ...]
    optimal: bool = True  # the controller's own `optimal`, after the event


class Controller:
    """After every event, the cheapest replacements restore the service, and few of them have moved.

    An event solves only the clusters that it touches. If it raises, or is interrupted, the state
    is as it was. The arguments are as for `repair`, and `time_limit` applies to each event. A
    network that is damaged from the start may need replacements at once.
    """

    def __init__(
        self,
        placement: Repairable,
        *,
        unavailable: Iterable[Name] = (),
        spares: Iterable[Name] | None = None,
        demand: Iterable[Name] | None = None,
        times: Any = None,
        costs: Any = None,
        partial: Partial = UNSTATED,
        time_limit: float | None = 30.0,
        threads: int | None = None,
    ) -> None:
        self._begin(*repair_asked(locals()), time_limit, threads)
        self._record([], set(self._now.spots), self._limits())

    def _begin(self, placement: Placement, terms: Question, time_limit: Any, threads: Any) -> None:
        self._placement = placement
        self._time_limit, self._threads = seconds(time_limit), allowance(None, threads).threads
        self._terrain = _terrain_of(placement, terms)
        self._now = Situation(self._terrain)
        self._unserved = UnservedNodes(self._terrain, self._now)
        self._reviewed = True  # False after loading, until the running replacements are judged
        self._heads: dict[int, bytes] = {}
        self._lock = threading.RLock()

    def _limits(self, threads: int | None = None) -> Allowance:
        return allowance(self._time_limit, self._threads if threads is None else threads)

    @property
    def placement(self) -> Placement:
        return self._placement

    @property
    def partial(self) -> Partial:
        return self._terrain.terms.partial

    @property
    def spares(self) -> tuple[Name, ...] | None:
        return self._terrain.terms.spares

    @property
    def active(self) -> tuple[Name, ...]:
        """The running replacements, sorted."""
        with self._lock:
            return self._now.active.names()

    @property
    def failed(self) -> tuple[Name, ...]:
        """The nodes out of service that still route, resources or not, sorted."""
        with self._lock:
            return self._now.down.names()

    @property
    def dead(self) -> tuple[Name, ...]:
        with self._lock:
            return self._now.dead.names()

    @property
    def dead_links(self) -> tuple[tuple[Name, Name], ...]:
        with self._lock:
            return self._now.dead_links.names()

    @property
    def unserved(self) -> tuple[Name, ...]:
        """As in a plan: nodes that no host reaches, which only `partial` allows."""
        with self._lock:
            return self._unserved.current()[1].names()

    @property
    def unserved_count(self) -> int:
        with self._lock:
            return self._unserved.current()[0]

    @property
    def left_out_count(self) -> int | None:
        """As in a plan: living nodes that no resource ever reached. It is None in the plane."""
        with self._lock:
            count = self._terrain.left_out_count
            return count and count - len(self._now.dead_left_out)

    @property
    def optimal(self) -> bool:
        """Whether it is proved that no cheaper replacements could be running, in all clusters."""
        with self._lock:
            return self._record([], set(), self._limits()).optimal

    def plan(self) -> Plan:
        """The running replacements as a plan, with a lower bound that is proved afresh."""
        with self._lock:
            plan, doubtful = self._terrain.plan(self._now, self._limits())
            self._now.unproved &= doubtful
            self._reviewed = True
            return plan

    def fail(self, node: Name, *, dead: bool = False) -> Change:
        """Take a resource, a replacement or an idle node out of service. Unless `dead`, it routes.

        If a node would be left that no host reaches, then short of `partial` this raises
        `InfeasibleError` and does not record the event.
        """
        if not isinstance(dead, bool):
            raise InputTypeError(f"dead must be True or False, not {show(dead)}")
        return self.apply(dead=[node]) if dead else self.apply(fail=[node])

    def restore(self, node: Name) -> Change:
        """Bring a failed or dead node back. Like every event, this does nothing if repeated."""
        return self.apply(restore=[node])

    def cut(self, p: Name, q: Name) -> Change:
        """The link between two neighbours carries nothing from now on."""
        return self.apply(cut=[(p, q)])

    def mend(self, p: Name, q: Name) -> Change:
        return self.apply(mend=[(p, q)])

    def apply(
        self,
        *,
        fail: Iterable[Name] = (),
        dead: Iterable[Name] = (),
        restore: Iterable[Name] = (),
        cut: Iterable[Iterable[Name]] = (),
        mend: Iterable[Iterable[Name]] = (),
        threads: int | None = None,
    ) -> Change:
        """Take many events as one, such as the loss of a whole board: all of them, or none.

        A node that both fails and dies is dead. What goes out of service cannot also come back.
        `threads` stands in for the controller's own, for this event.
        """
        terrain, now = self._terrain, self._now
        dying = set(filter(terrain.has, terrain.read_nodes(dead, "dead", dead=True)))
        failing = set(filter(terrain.has, terrain.read_nodes(fail, "fail"))) - dying
        restored, mended = terrain.read_nodes(restore, "restore"), terrain.read_links(mend, "mend")
        cutting = {x for x in terrain.read_links(cut, "cut", dead=True) if x not in terrain.cuts}
        self._check_returns(restored, mended, failing | dying | cutting)
        with self._lock:
            limits = self._limits(threads)
            dying = {p for p in dying if p not in now.dead}
            failing = {p for p in failing if p not in now.dead and p not in now.down}
            restored = {p for p in restored if p in now.dead or p in now.down}
            links = [(x, x in cutting) for x in cutting | mended]
            links = [(x, is_cut) for x, is_cut in links if is_cut != (x in now.dead_links)]
            edits: list[Edit] = [(now.down, p, p in failing) for p in failing | dying | restored]
            edits += [(now.dead, p, p in dying) for p in dying | restored]
            edits += [(now.dead_links, link, is_cut) for link, is_cut in links]
            # Losing an idle node cannot spoil a smallest repair.
            serving = {p for p in failing if p in now.active or terrain.is_resource(p)}
            ends = [end for link, _ in links for end in link]
            return self._record(edits, serving.union(dying, restored, ends), limits)

    def _check_returns(self, nodes: set[Member], links: set[Member], going: set[Member]) -> None:
        terrain, network = self._terrain, self._placement.network
        for node in sorted(nodes):
            name = terrain.entry(node)[1]
            if not terrain.has(node):
                raise InputError(f"{show(name)} is not a node of {network}")
            if node in going:
                raise InputError(f"{show(name)} cannot both fail and be restored in one event")
        for link in sorted(links):
            name = self._now.link_entry(link)[1]
            if link in terrain.cuts:
                raise InputError(f"{show(name)} is not a link of {network}")
            if link in going:
                raise InputError(f"{show(name)} cannot be both cut and mended in one event")

    def _record(self, edits: list[Edit], changes: set[Member], limits: Allowance) -> Change:
        """Make the edits, and repair around the nodes that they change, or else do neither."""
        now, terrain = self._now, self._terrain
        before: set[Member] = set()
        after: set[Member] = set()
        self._unserved.note(changes)
        with now.transaction() as edit:
            edit(edits)
            if changes:
                spots = set().union(*now.chains(changes))
                before = now.active.near(spots | changes)
                found = terrain.upkeep(now.faults_at(spots), before, changes, limits)
                before, after = before - found.untouched, found.proved | found.unproved
                edit([(now.active, p, p in after) for p in before ^ after])
                edit([(now.unproved, p, p in found.unproved) for p in before | after])
            # A loaded state is judged in the time that the event has left, or else at a later one.
            reviewed = self._reviewed or not changes or time.monotonic() < limits.deadline
            if reviewed and not self._reviewed and now.unproved:
                doubtful = terrain.doubtful(now, limits)
                edit([(now.unproved, p, False) for p in now.unproved - doubtful])
            change = Change(
                self._shown(after - before), self._shown(before - after), not now.unproved
            )
        self._reviewed = reviewed
        return change

    def _shown(self, nodes: Iterable[Member]) -> tuple[Name, ...]:
        return tuple(name for _, name in sorted(map(self._terrain.entry, nodes)))

    def _installation(self) -> Installation:
        with self._lock:
            faults = {"failed": self.failed, "dead": self.dead, "dead_links": self.dead_links}
            terms: dict[str, Any] = terms_of(self._terrain.terms) | faults
            return Installation(self._placement, self.active, **terms)

    def to_json(self) -> str:
        head, tail = state_in_parts(self)
        return (head + tail).decode()

    def _version(self) -> int:
        terms, now = self._terrain.terms, self._now
        if has_terms(terms) or terms.unavailable or not stored.fits_version_3(self._placement):
            return 4
        return max(
            self._terrain.oldest_format, 2 if terms.partial or now.dead or now.dead_links else 1
        )

    def _head(self, version: int) -> bytes:
        """The start of the stored state, which no event changes."""
        if version not in self._heads:
            terms = self._terrain.terms
            fields = {"format": FORMATS[version - 1], **stored.placement_fields(self._placement)}
            fields |= term_fields(terms, "spares", *(LATEST_TERMS if version == 4 else ()))
            self._heads[version] = stored.dump(fields).removesuffix("\n}").encode()
        return self._heads[version]

    @classmethod
    def from_json(
        cls, text: str | bytes, *, time_limit: float | None = 30.0, threads: int | None = None
    ) -> "Controller":
        """Take up a stored state, having checked that its replacements serve every node."""
        time_limit, threads = seconds(time_limit), allowance(None, threads).threads
        with stored.reading(text, FORMATS, "a controller's state") as fields:
            if fields["format"] == FORMATS[0]:
                undamaged = {"partial": False, "dead": [], "dead_links": []}
                stored.refuse_later_keys(fields, *undamaged, *stored.NETWORK_KEYS_SINCE_2)
                fields |= undamaged
            placement = stored.read_placement(fields)
            terms = {}
            if fields["format"] == FORMATS[3]:
                terms = read_terms(fields, *LATEST_TERMS)
            else:
                stored.refuse_later_keys(fields, "unavailable", "demand", "times", "costs")
                if (fields["format"] == FORMATS[2]) != is_listed(placement.network):
                    raise InputError(
                        f"an earlier state has the format {FORMATS[2]} exactly if it is on a graph"
                    )
            controller = _resumed(
                placement,
                None if fields.get("spares", []) is None else stored.field(fields, "spares", list),
                time_limit,
                stored.field(fields, "failed", list),
                stored.field(fields, "active", list),
                terms["partial"] if terms else stored.field(fields, "partial", bool),
                stored.field(fields, "dead", list),
                stored.field(fields, "dead_links", list),
                threads,
                terms,
            )
            now = controller._now
            controller._terrain.check_service(now, fields)
            for stray in controller._shown(now.active.members - now.active.near(now.spots)):
                raise InputError(
                    f"the replacement {show(stray)} is near no failed resource or damage"
                )
        return controller

    def __getstate__(self) -> tuple[Any, ...]:
        with self._lock:
            released = self._placement, self.spares, self._time_limit, self.failed, self.active
            later = self.dead, self.dead_links, self._threads, terms_of(self._terrain.terms)
            return *released, self.partial, *later

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        vars(self).update(vars(_resumed(*state)))

    def __repr__(self) -> str:
        failed, active = len(self._now.down) + len(self._now.dead), len(self._now.active)
        return f"<Controller of {self._placement}: {failed} failed, {active} active>"


def state_in_parts(controller: Controller) -> tuple[bytes, bytes]:
    """`to_json`, as a head that stays the same and a tail, for a caller that saves every event."""
    with controller._lock:
        now, version = controller._now, controller._version()
        texts = {"failed": now.down.to_json(), "active": now.active.to_json()}
        if 1 < version < 4:
            texts["partial"] = json.dumps(bool(controller.partial))
        if version > 1:
            texts |= {"dead": now.dead.to_json(), "dead_links": now.dead_links.to_json()}
        tail = "".join(f',\n  "{key}": {text}' for key, text in texts.items())
        return controller._head(version), f"{tail}\n}}".encode()


def differing_terms(
    controller: Controller, given: Repairable, keywords: dict[str, Any]
) -> list[str]:
    """The terms that a controller begun with these arguments would have, and this one has not."""
    own = controller._terrain.terms
    unstated = {"placement": given, "times": None, "partial": UNSTATED}
    placement, question = repair_asked(unstated | keywords)
    asked = {key: term for key, term in terms_of(question).items() if key != "unavailable"}
    if keywords.get("times") is not None:
        asked["times"] = question.times
    if not (asked or question.unavailable):
        return []
    question = question_of(own, **asked, unavailable=(*own.unavailable, *question.unavailable))
    terms = question_of(_terrain_of(placement, question).terms, partial=bool(question.partial))
    own = question_of(own, partial=bool(own.partial))
    return [key for key in ("spares", *LATEST_TERMS) if getattr(terms, key) != getattr(own, key)]


def _terrain_of(placement: Placement, terms: Question) -> Terrain:
    return (ListedTerrain if is_by_listing(placement, terms) else HexagonTerrain)(placement, terms)


def unserved_as_json(controller: Controller) -> str:
    """`controller.unserved`, for a caller that writes thousands of them after every event."""
    with controller._lock:
        return controller._unserved.current()[1].to_json()


def _resumed(
    placement: Placement,
    spares: Iterable[Name] | None,
    time_limit: float,
    failed: Iterable[Name],
    active: Iterable[Name],
    partial: Partial = False,
    dead: Sequence[Name] = (),
    dead_links: Sequence[Sequence[Name]] = (),
    threads: int | None = None,
    terms: dict[str, Any] | None = None,
) -> Controller:
    """Pickles of version 0.1.0 call this by name, with five arguments."""
    controller = Controller.__new__(Controller)
    question = question_of(**(terms or {}) | {"spares": spares, "partial": partial})
    controller._begin(placement, question, time_limit, threads)
    now, read = controller._now, controller._terrain.read_nodes
    links = controller._terrain.read_links(dead_links, "dead_links", dead=True)
    with now.transaction() as edit:
        edit([(now.down, p, True) for p in read(failed, "failed")])
        edit([(now.active, p, True) for p in read(active, "active")])
        edit([(now.dead, p, True) for p in read(dead, "dead", dead=True)])
        edit([(now.dead_links, link, True) for link in links])
    now.unproved.update(now.active)
    controller._reviewed = False
    return controller
