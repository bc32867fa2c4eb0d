"""Keeps a placement repaired while nodes fail and come back."""

import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, SupportsIndex

from ejcore import _stored
from ejcore._geometry import Cluster, Nearby, clusters, hops
from ejcore._support import Allowance, Node, NodeLike, allowance, checks, seconds
from ejcore.certificate._service import check_service, limited_steps
from ejcore.certificate._site import Site, Wrong
from ejcore.errors import InputError
from ejcore.placement import Placement, as_placement, layout_of
from ejcore.solver import _schedule
from ejcore.solver._repair import start_search
from ejcore.solver.containers._points import relative
from ejcore.solver.overlap._least_overlap import keep_running
from ejcore.solver.problem._clusters import near_cells, shape_of

FORMAT = "ejcore-controller/1"


@dataclass(frozen=True)
class Change:
    """What to do about an event. Activate before releasing, so that service never lapses."""

    activate: tuple[Node, ...]
    release: tuple[Node, ...]
    optimal: bool = True  # the clusters that the event touched are proved to need no fewer


class Controller:
    """After every event, the fewest replacements serve every node, and few of them have moved.

    An event solves only the clusters that it touches. If it raises, or is interrupted, the state
    is as it was. `spares` and `time_limit`, which applies to each event, are as for `repair`.
    """

    def __init__(
        self,
        placement: Placement | SupportsIndex,
        *,
        spares: Iterable[NodeLike] | None = None,
        time_limit: float | None = 30.0,
    ) -> None:
        self._placement = as_placement(placement)
        self._time_limit = seconds(time_limit)
        t, periods = layout_of(self._placement).reach, layout_of(self._placement).mesh.periods
        self._failed = Nearby((), 4 * t, periods)  # resources
        self._unavailable = Nearby((), 2 * t, periods)  # other nodes
        self._active = Nearby((), 2 * t, periods)
        self._spares = None
        if spares is not None:
            self._spares = Nearby(
                layout_of(self._placement).mesh.read(spares, "spares"), 2 * t, periods
            )
        self._lock = threading.RLock()

    @property
    def placement(self) -> Placement:
        return self._placement

    @property
    def active(self) -> tuple[Node, ...]:
        """The running replacements, sorted."""
        with self._lock:
            return tuple(sorted(self._active))

    @property
    def failed(self) -> tuple[Node, ...]:
        """The nodes out of service, resources or not, sorted."""
        with self._lock:
            return tuple(sorted([*self._failed, *self._unavailable]))

    def fail(self, node: NodeLike) -> Change:
        """Take a resource, a replacement or an idle node out of service. It still routes.

        If no repair would exist, this raises `InfeasibleError` and does not record the failure.
        """
        return self._handle(node, down=True)

    def restore(self, node: NodeLike) -> Change:
        """Bring a node back into service. Like `fail`, this does nothing if repeated."""
        return self._handle(node, down=False)

    def _handle(self, node: NodeLike, down: bool) -> Change:
        p = layout_of(self._placement).mesh.name(
            checks.node(node, limit=checks.MAX_HOST_COORDINATE)
        )
        is_resource = layout_of(self._placement).holds(p)
        if is_resource:
            checks.node(p, "a resource")  # the wider limit is only for hosts
        out_of_service = self._failed if is_resource else self._unavailable
        with self._lock:
            if (p in out_of_service) == down:
                return Change((), ())
            change = Change((), ())
            try:
                _mark(out_of_service, [p], down)
                # Losing an idle node cannot spoil a smallest repair.
                if is_resource or not down or p in self._active:
                    change = self._solve_around(p, is_resource)
                _mark(self._active, change.activate, True)
                _mark(self._active, change.release, False)
                return change
            except BaseException:
                _mark(out_of_service, [p], not down)
                _mark(self._active, change.activate, False)
                _mark(self._active, change.release, True)
                raise

    def _solve_around(self, p: Node, is_resource: bool) -> Change:
        placement, limits = self._placement, allowance(self._time_limit)
        if is_resource:
            touched = {cell for cell, _ in self._failed.around(p)}
            before = {host for host, _ in self._active.around(p)}
        else:
            touched = {cell for cell, image in self._failed.around(p) if self._in_reach(p, image)}
            before = set()
        after: set[Node] = set()
        optimal = True
        for cluster in clusters(sorted(touched), self._failed.around):
            running = near_cells(self._active, cluster)
            before.update(map(layout_of(placement).mesh.name, running))
            cover, proved = self._solve(cluster, running, limits)
            after.update(map(layout_of(placement).mesh.name, cover))
            optimal &= proved
        return Change(tuple(sorted(after - before)), tuple(sorted(before - after)), optimal)

    def _in_reach(self, host: Node, cell: Node) -> bool:
        return hops(host[0] - cell[0], host[1] - cell[1]) <= 2 * layout_of(self._placement).reach

    def _solve(
        self, cluster: Cluster, running: set[Node], limits: Allowance
    ) -> tuple[list[Node], bool]:
        unavailable = near_cells(self._unavailable, cluster)
        spares = None if self._spares is None else near_cells(self._spares, cluster)
        origin, shape = shape_of(layout_of(self._placement), cluster, unavailable, spares)
        search = start_search(self._placement, shape, origin)
        search.start_from(relative(running - unavailable, origin))
        _schedule.run([search], limits)
        proved = search.finish()
        keep_running(search, lambda: time.monotonic() >= limits.deadline)
        return [(x + origin[0], y + origin[1]) for x, y in search.cover()], proved

    def to_json(self) -> str:
        with self._lock:
            return _stored.dump(
                {
                    "format": FORMAT,
                    **_stored.placement_fields(self._placement),
                    "spares": None if self._spares is None else sorted(self._spares),
                    "failed": self.failed,
                    "active": self.active,
                }
            )

    @classmethod
    def from_json(cls, text: str | bytes, *, time_limit: float | None = 30.0) -> "Controller":
        """Take up a stored state, having checked that its replacements serve every node."""
        time_limit = seconds(time_limit)
        with _stored.reading(text, [FORMAT], "a controller's state") as fields:
            placement = _stored.read_placement(fields)
            spares = _stored.optional_node_list(fields, "spares")
            down = set(map(layout_of(placement).mesh.name, _stored.node_list(fields, "failed")))
            active = list(map(layout_of(placement).mesh.name, _stored.node_list(fields, "active")))
            resources = set(filter(layout_of(placement).holds, down))
            site = Site(placement, resources, down - resources, spares)
            try:
                check_service(site, active)
            except Wrong as wrong:
                raise InputError(str(wrong)) from None
            running = site.index(active, 2 * site.t)
            with limited_steps(site, "checking") as steps:
                near = {host for cell in resources for host, _ in steps.around(running, cell)}
            if strays := set(active) - near:
                raise InputError(f"the replacement {min(strays)} is near no failed resource")
        return _resumed(placement, spares, time_limit, sorted(down), active)

    def __reduce__(self) -> tuple[Any, ...]:
        with self._lock:
            spares = None if self._spares is None else list(self._spares)
            return _resumed, (self._placement, spares, self._time_limit, self.failed, self.active)

    def __repr__(self) -> str:
        failed, active = len(self.failed), len(self.active)
        return f"<Controller of {self._placement}: {failed} failed, {active} active>"


def _resumed(
    placement: Placement,
    spares: Iterable[Node] | None,
    time_limit: float,
    failed: Iterable[Node],
    active: Iterable[Node],
) -> Controller:
    controller = Controller(placement, spares=spares, time_limit=time_limit)
    for node in failed:
        (controller._failed if layout_of(placement).holds(node) else controller._unavailable).add(
            node
        )
    _mark(controller._active, active, True)
    return controller


def _mark(index: Nearby, nodes: Iterable[Node], present: bool) -> None:
    for node in nodes:
        if present:
            index.add(node)
        else:
            index.discard(node)
