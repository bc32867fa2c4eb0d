"""Keeps a placement repaired while nodes and links fail and come back."""

import json
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, SupportsIndex

from ejcore._support import Allowance, allowance, seconds, show
from ejcore.errors import InputError, InputTypeError
from ejcore.networks import Graph, Name, Placement, as_placement
from ejcore.results import Plan, stored
from ejcore.tasks._repair import check_partial
from ejcore.tasks.controller._graph_terrain import GraphTerrain
from ejcore.tasks.controller._hexagon_terrain import HexagonTerrain
from ejcore.tasks.controller._roster import Member
from ejcore.tasks.controller._situation import Edit, Situation, Terrain
from ejcore.tasks.controller._unserved import UnservedNodes

FORMATS = "ejcore-controller/1", "ejcore-controller/2", "ejcore-controller/3"


@dataclass(frozen=True)
class Change:
    """What to do about an event. Activate before releasing, so that service never lapses."""

    activate: tuple[Name, ...]
    release: tuple[Name, ...]
    optimal: bool = True  # the controller's own `optimal`, after the event


class Controller:
    """After every event, the fewest replacements serve every node, and few of them have moved.

    An event solves only the clusters that it touches. If it raises, or is interrupted, the state
    is as it was. `spares`, `partial`, `threads` and `time_limit`, which applies to each event, are
    as for `repair`. A network that is damaged from the start may need replacements at once.
    """

    def __init__(
        self,
        placement: Placement | SupportsIndex,
        *,
        spares: Iterable[Name] | None = None,
        partial: bool = False,
        time_limit: float | None = 30.0,
        threads: int | None = None,
    ) -> None:
        self._begin(as_placement(placement), spares, partial, time_limit, threads)
        self._record([], set(self._now.spots), self._limits())

    def _begin(
        self, placement: Placement, spares: Any, partial: bool, time_limit: Any, threads: Any
    ) -> None:
        check_partial(partial)
        self._placement, self._partial = placement, partial
        self._time_limit, self._threads = seconds(time_limit), allowance(None, threads).threads
        self._terrain: Terrain
        if isinstance(placement.network, Graph):
            self._terrain = GraphTerrain(placement, placement.network)
        else:
            self._terrain = HexagonTerrain(placement)
        allowed = None if spares is None else self._terrain.read_nodes(spares, "spares")
        self._now = Situation(self._terrain, allowed)
        self._unserved = UnservedNodes(self._terrain, self._now, partial)
        self._reviewed = True  # False after loading, until the running replacements are judged
        self._lock = threading.RLock()

    def _limits(self, threads: int | None = None) -> Allowance:
        return allowance(self._time_limit, self._threads if threads is None else threads)

    @property
    def placement(self) -> Placement:
        return self._placement

    @property
    def partial(self) -> bool:
        return self._partial

    @property
    def spares(self) -> tuple[Name, ...] | None:
        with self._lock:
            return None if self._now.spares is None else self._now.spares.names()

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
        """Whether it is proved that no fewer replacements could be running, in all clusters."""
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
                found = terrain.upkeep(now.faults_at(spots), before, changes, self._partial, limits)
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

    def to_json(self) -> str:
        # The parts are kept as text, as `ejcore watch` stores the state after every event.
        with self._lock:
            now = self._now
            is_plain = not (self._partial or now.dead or now.dead_links)
            version = max(self._terrain.oldest_format, 1 if is_plain else 2)
            texts = {"format": json.dumps(FORMATS[version - 1]), **self._constant_texts}
            texts |= {"failed": now.down.to_json(), "active": now.active.to_json()}
            if version > 1:
                texts["partial"] = json.dumps(self._partial)
                texts |= {"dead": now.dead.to_json(), "dead_links": now.dead_links.to_json()}
        return "{\n" + ",\n".join(f'  "{key}": {text}' for key, text in texts.items()) + "\n}"

    @cached_property
    def _constant_texts(self) -> dict[str, str]:
        fields = {**stored.placement_fields(self._placement), "spares": self.spares}
        return {key: json.dumps(value) for key, value in fields.items()}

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
            if (fields["format"] == FORMATS[2]) != isinstance(placement.network, Graph):
                raise InputError(f"a state has the format {FORMATS[2]} exactly if it is on a graph")
            controller = _resumed(
                placement,
                None if fields.get("spares", []) is None else stored.field(fields, "spares", list),
                time_limit,
                stored.field(fields, "failed", list),
                stored.field(fields, "active", list),
                stored.field(fields, "partial", bool),
                stored.field(fields, "dead", list),
                stored.field(fields, "dead_links", list),
                threads,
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
            return *released, self._partial, self.dead, self.dead_links, self._threads

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        vars(self).update(vars(_resumed(*state)))

    def __repr__(self) -> str:
        failed, active = len(self._now.down) + len(self._now.dead), len(self._now.active)
        return f"<Controller of {self._placement}: {failed} failed, {active} active>"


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
    partial: bool = False,
    dead: Sequence[Name] = (),
    dead_links: Sequence[Sequence[Name]] = (),
    threads: int | None = None,
) -> Controller:
    """Pickles of version 0.1.0 call this by name, with five arguments."""
    controller = Controller.__new__(Controller)
    controller._begin(placement, spares, partial, time_limit, threads)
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
