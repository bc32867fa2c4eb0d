"""Keeps a placement repaired while nodes and links fail and come back."""

import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, SupportsIndex

from ejcore._geometry import Link
from ejcore._support import MAX_HOST_COORDINATE, Node, NodeLike, checks, seconds, show
from ejcore.certificate import check_service
from ejcore.domains.hexagons import check_takes_damage
from ejcore.errors import InputError, InputTypeError
from ejcore.networks import Placement, as_placement, layout_of
from ejcore.results import Plan, stored
from ejcore.tasks._repair import check_partial
from ejcore.tasks._situation import Edit, Situation
from ejcore.tasks._upkeep import review, unserved_nodes, upkeep

FORMATS = "ejcore-controller/1", "ejcore-controller/2"


@dataclass(frozen=True)
class Change:
    """What to do about an event. Activate before releasing, so that service never lapses."""

    activate: tuple[Node, ...]
    release: tuple[Node, ...]
    optimal: bool = True  # the controller's own `optimal`, after the event


class Controller:
    """After every event, the fewest replacements serve every node, and few of them have moved.

    An event solves only the clusters that it touches. If it raises, or is interrupted, the state
    is as it was. `spares`, `partial` and `time_limit`, which applies to each event, are as for
    `repair`. Damage that the network has from the start can make some replacements active at once.
    """

    def __init__(
        self,
        placement: Placement | SupportsIndex,
        *,
        spares: Iterable[NodeLike] | None = None,
        partial: bool = False,
        time_limit: float | None = 30.0,
    ) -> None:
        self._begin(as_placement(placement), spares, partial, time_limit)
        if not self._mesh.is_whole:
            self._apply([], self._now.built_in_damage())

    def _begin(
        self, placement: Placement, spares: Any, partial: bool, time_limit: float | None
    ) -> None:
        check_partial(partial)
        self._placement, self._layout = placement, layout_of(placement)
        self._partial, self._time_limit, self._mesh = (
            partial,
            seconds(time_limit),
            self._layout.mesh,
        )
        if not self._mesh.is_whole:
            check_takes_damage(self._layout)
        allowed = None if spares is None else self._mesh.read(spares, "spares")
        self._now = Situation(self._layout, allowed)
        self._reviewed = True  # whether the hosts that are not proved the fewest are known
        self._lock = threading.RLock()

    @property
    def placement(self) -> Placement:
        return self._placement

    @property
    def partial(self) -> bool:
        return self._partial

    @property
    def spares(self) -> tuple[Node, ...] | None:
        return None if self._now.spares is None else self._mesh.shown(self._now.spares)

    @property
    def active(self) -> tuple[Node, ...]:
        """The running replacements, sorted."""
        with self._lock:
            return self._mesh.shown(self._now.active)

    @property
    def failed(self) -> tuple[Node, ...]:
        """The nodes out of service that still route, resources or not, sorted."""
        with self._lock:
            return self._mesh.shown([*self._now.failed, *self._now.unavailable])

    @property
    def dead(self) -> tuple[Node, ...]:
        with self._lock:
            return self._mesh.shown(self._now.dead)

    @property
    def dead_links(self) -> tuple[Link, ...]:
        with self._lock:
            return self._mesh.shown_links(self._now.dead_links)

    @property
    def unserved(self) -> tuple[Node, ...]:
        """As in a plan: nodes that no host reaches, which only `partial` allows."""
        with self._lock:
            return self._mesh.shown(self._unserved()[0])

    @property
    def unserved_count(self) -> int:
        with self._lock:
            return self._unserved()[1]

    def _unserved(self) -> tuple[list[Node], int]:
        if self._now.unserved is None:
            faults = self._now.faults()
            self._now.unserved = (
                unserved_nodes(self._placement, faults) if self._partial else ([], 0)
            )
        return self._now.unserved

    @property
    def optimal(self) -> bool:
        """Whether it is proved that no fewer replacements could be running, in all clusters."""
        with self._lock:
            self._review()
            return not self._now.unproved

    def _review(self) -> None:
        if not self._reviewed:
            self.plan()

    def plan(self) -> Plan:
        """The running replacements as a plan, with a lower bound that is proved afresh."""
        with self._lock:
            now = self._now
            plan, doubtful = review(
                self._placement, now.faults(), set(now.active), self._time_limit
            )
            now.unproved = now.unproved & doubtful if self._reviewed else doubtful
            self._reviewed = True
            return plan

    def fail(self, node: NodeLike, *, dead: bool = False) -> Change:
        """Take a resource, a replacement or an idle node out of service. Unless `dead`, it routes.

        If a node would be left that no host reaches, then short of `partial` this raises
        `InfeasibleError` and does not record the event.
        """
        if not isinstance(dead, bool):
            raise InputTypeError(f"dead must be True or False, not {show(dead)}")
        if dead:
            check_takes_damage(self._layout)
        p = self._name(checks.node(node, "a dead node") if dead else node)
        with self._lock:
            now = self._now
            if p in now.dead or not self._mesh.has(p):
                return self._apply([], [])
            if dead:
                return self._apply([(now.down(p), p, False), (now.dead, p, True)], [p])
            # Losing an idle node cannot spoil a smallest repair.
            matters = p not in now.down(p) and (self._layout.holds(p) or p in now.active)
            return self._apply([(now.down(p), p, True)], [p] * matters)

    def restore(self, node: NodeLike) -> Change:
        """Bring a failed or dead node back. Like every event, this does nothing if repeated."""
        p = self._name(node)
        if not self._mesh.has(p):
            raise InputError(f"{self._mesh.outward(p)} is not a node of {self._mesh}")
        with self._lock:
            now = self._now
            edits: list[Edit] = [(now.down(p), p, False), (now.dead, p, False)]
            return self._apply(edits, [p] * (p in now.down(p) or p in now.dead))

    def cut(self, p: NodeLike, q: NodeLike) -> Change:
        """The link between two neighbours carries nothing from now on."""
        check_takes_damage(self._layout)
        return self._set_link(p, q, dead=True)

    def mend(self, p: NodeLike, q: NodeLike) -> Change:
        return self._set_link(p, q, dead=False)

    def _set_link(self, p: NodeLike, q: NodeLike, dead: bool) -> Change:
        (link,) = self._mesh.read_links([(p, q)], "the event")
        if link in self._mesh.cuts and not dead:
            raise InputError(f"{self._mesh.shown_links([link])[0]} is not a link of {self._mesh}")
        with self._lock:
            links, dead = self._now.dead_links, dead and link not in self._mesh.cuts
            return self._apply([(links, link, dead)], link if (link in links) != dead else ())

    def _name(self, node: NodeLike) -> Node:
        (p,) = self._mesh.read([checks.node(node, limit=MAX_HOST_COORDINATE)], "the event")
        if self._layout.holds(p):
            checks.node(p, "a resource")  # the wider limit is only for hosts
        return p

    def _apply(self, edits: list[Edit], changes: Sequence[Node]) -> Change:
        """Record an event, and repair around the nodes that it changes, or else do neither."""
        now, shown = self._now, self._mesh.shown
        self._review()
        with now.transaction() as edit:
            edit(edits)
            before: set[Node] = set()
            after: set[Node] = set()
            if changes:
                faults, before = now.around(changes)
                found = upkeep(
                    self._layout, faults, before, changes, self._partial, self._time_limit
                )
                before, after = before - found.untouched, found.proved | found.unproved
                edit([(now.active, p, p in after) for p in before ^ after])
                edit([(now.unproved, p, p in found.unproved) for p in before | after])
            return Change(shown(after - before), shown(before - after), not now.unproved)

    def _fields(self) -> dict[str, Any]:
        with self._lock:
            fields = {"spares": self.spares, "failed": self.failed, "active": self.active}
            later = {"partial": self._partial, "dead": self.dead, "dead_links": self.dead_links}
        if any(later.values()) or not stored.fits_version_1(self._placement):
            return {
                "format": FORMATS[1],
                **stored.placement_fields(self._placement),
                **fields,
                **later,
            }
        return {"format": FORMATS[0], **stored.placement_fields(self._placement), **fields}

    def to_json(self) -> str:
        return stored.dump(self._fields())

    @classmethod
    def from_json(cls, text: str | bytes, *, time_limit: float | None = 30.0) -> "Controller":
        """Take up a stored state, having checked that its replacements serve every node."""
        time_limit = seconds(time_limit)
        with stored.reading(text, FORMATS, "a controller's state") as fields:
            if fields["format"] == FORMATS[0]:
                undamaged = {"partial": False, "dead": [], "dead_links": []}
                stored.refuse_later_keys(fields, *undamaged, *stored.NETWORK_KEYS_SINCE_2)
                fields |= undamaged
            controller = _resumed(
                stored.read_placement(fields),
                stored.optional_node_list(fields, "spares"),
                time_limit,
                stored.node_list(fields, "failed"),
                active := stored.node_list(fields, "active"),
                stored.field(fields, "partial", bool),
                stored.node_list(fields, "dead"),
                stored.link_list(fields, "dead_links"),
            )
            now, shown = controller._now, controller._mesh.shown
            down = {"failed": shown(now.failed), "unavailable": shown(now.unavailable)}
            check_service(fields | down | {"replacements": active})
            if strays := shown(now.strays()):
                raise InputError(
                    f"the replacement {strays[0]} is near no failed resource or damage"
                )
        return controller

    def __getstate__(self) -> tuple[Any, ...]:
        with self._lock:
            released = self._placement, self.spares, self._time_limit, self.failed, self.active
            return *released, self._partial, self.dead, self.dead_links

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        vars(self).update(vars(_resumed(*state)))

    def __repr__(self) -> str:
        failed, active = len(self.failed) + len(self.dead), len(self.active)
        return f"<Controller of {self._placement}: {failed} failed, {active} active>"


def _resumed(
    placement: Placement,
    spares: Iterable[Node] | None,
    time_limit: float,
    failed: Iterable[Node],
    active: Iterable[Node],
    partial: bool = False,
    dead: Sequence[Node] = (),
    dead_links: Sequence[Link] = (),
) -> Controller:
    """Pickles of version 0.1.0 call this by name, with five arguments."""
    controller = Controller.__new__(Controller)
    controller._begin(placement, spares, partial, time_limit)
    now, mesh = controller._now, controller._mesh
    if dead or dead_links:
        check_takes_damage(controller._layout)
    with now.transaction() as edit:
        edit([(now.down(p), p, True) for p in mesh.read(failed, "failed")])
        edit([(now.active, p, True) for p in mesh.read(active, "active")])
        edit([(now.dead, p, True) for p in mesh.read(dead, "dead")])
        edit([(now.dead_links, link, True) for link in mesh.read_links(dead_links, "dead_links")])
    controller._reviewed = False
    return controller
