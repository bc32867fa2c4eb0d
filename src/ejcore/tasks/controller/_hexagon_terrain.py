"""A hexagonal placement, as a controller sees it. Nodes go by their names in the mesh."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from functools import cached_property
from typing import Any

from ejcore import _geometry
from ejcore._geometry import Link, Nearby
from ejcore._support import (
    MAX_COORDINATE,
    MAX_HOST_COORDINATE,
    Allowance,
    Node,
    ball_size,
    checks,
    turns,
)
from ejcore.certificate import check_service
from ejcore.domains.hexagons import Unserved, check_takes_damage, split, translates
from ejcore.errors import InfeasibleError
from ejcore.networks import Placement, Question, layout_of, question_of
from ejcore.overlap import keep_running
from ejcore.results import MAX_UNSERVED_LISTED, Plan, overlap_of, stored
from ejcore.setcover import Crew
from ejcore.tasks._all_clusters import Searches
from ejcore.tasks._repair import with_absent_as_dead
from ejcore.tasks.controller._situation import Situation, Upkeep

NODES_AT_A_TIME = 2_000_000  # near the damage, that a review lists; half of what one search may


class HexagonTerrain:
    def __init__(self, placement: Placement, question: Question) -> None:
        self._placement, self._layout = placement, layout_of(placement)
        self._mesh = self._layout.mesh
        if not self._mesh.is_whole:
            check_takes_damage(self._layout)
        self.missing: Collection[Node] = self._mesh.missing
        self.cuts: Collection[Link] = self._mesh.cuts
        self.oldest_format = 1 if stored.fits_version_1(placement) else 2
        spares = None if question.spares is None else self._mesh.read(question.spares, "spares")
        self.spares: set[Node] | None = spares
        self.unavailable: Collection[Node] = self._mesh.read(question.unavailable, "unavailable")
        self.terms = question_of(
            unavailable=self._mesh.shown(self.unavailable),
            spares=None if spares is None else self._mesh.shown(spares),
            partial=question.partial,
        )

    def read_nodes(self, nodes: Any, what: str, *, dead: bool = False) -> set[Node]:
        names = self._mesh.read(nodes, what, MAX_COORDINATE if dead else MAX_HOST_COORDINATE)
        if dead and names:
            check_takes_damage(self._layout)
        for p in names:
            if max(map(abs, p)) > MAX_COORDINATE and self.is_resource(p):
                checks.node(p, "a resource")  # the wider limit is only for hosts
        return names

    def read_links(self, links: Any, what: str, *, dead: bool = False) -> set[Link]:
        names = self._mesh.read_links(links, what)
        if dead and names:
            check_takes_damage(self._layout)
        return names

    def entry(self, node: Node) -> tuple[Node, Node]:
        shown = node if self._mesh.axes == 60 else self._mesh.outward(node)
        return shown, shown

    element_entry = entry

    def index(self, radii: int) -> Nearby:
        return Nearby((), radii * self._layout.reach, self._mesh.periods)

    def has(self, node: Node) -> bool:
        return self._mesh.has(node)

    def is_resource(self, node: Node) -> bool:
        return self._layout.holds(node)

    def is_left_out(self, node: Node) -> bool:
        return self._layout.kind == "custom" and _geometry.is_left_out(self._layout, node)

    @cached_property
    def left_out_count(self) -> int | None:
        return _geometry.left_out_count(self._layout)

    def upkeep(
        self,
        faults: Question,
        running: set[Node],
        changes: Collection[Node],
        limits: Allowance,
    ) -> Upkeep:
        crew, mesh = Crew(limits), self._mesh
        parts, unserved = split(self._layout, faults, running, sorted(changes))
        if unserved.count and not self.terms.partial:
            raise InfeasibleError(mesh.shown(unserved.names), unserved.count, "repair")
        found = Upkeep(set(), set(), set())
        searches = Searches([part for part in parts if part.touched], crew, self._layout)
        searches.run()
        for search, origins in searches.copies.items():
            keep_running(search, crew)
            hosts = map(mesh.name, translates([(search.cover(), origins)]))
            (found.proved if search.proved else found.unproved).update(hosts)
        for part in parts:
            if not part.touched:
                found.untouched.update(map(mesh.name, part.problem.running_hosts()))
        crew.log_counts()
        return found

    def unserved(self, faults: Question) -> Unserved:
        return split(self._layout, faults)[1]

    def doubtful(self, now: Situation, limits: Allowance) -> set[Node]:
        return self.plan(now, limits)[1]

    def plan(self, now: Situation, limits: Allowance) -> tuple[Plan, set[Node]]:
        plans, doubtful = [], set(now.active)
        whole, active = question_of(now.faults(), partial=self.terms.partial), now.active.members
        for (faults, running), turn in turns(self._batches(now), limits):
            parts, unserved = split(self._layout, faults, running)
            searches = Searches(parts, Crew(turn), self._layout)
            stopped = searches.run()
            for search, origins in searches.copies.items():
                if search.return_to_running():
                    hosts = translates([(search.cover(), origins)])
                    doubtful.difference_update(map(self._mesh.name, hosts))
            stopped = (stopped or "time") if running & doubtful else None
            plans.append(searches.plan(self._placement, whole, unserved, "size", stopped, active))
        return _joined(plans), doubtful

    def _batches(self, now: Situation) -> list[tuple[Question, set[Node]]]:
        """The faults and their replacements, in parts whose damage can be listed at once.

        Each event lists only the chains that it touches, so all of them together can be too many.
        """
        most = NODES_AT_A_TIME // ball_size(2 * self._layout.reach)
        is_damaged = now.dead or now.dead_links or not self._mesh.is_whole
        if not is_damaged or len(now.spots) <= max(most, 1):
            return [(with_absent_as_dead(self._placement, now.faults()), now.active.members)]
        batches: list[set[Node]] = []
        for chain in now.chains(now.spots):
            if not batches or len(batches[-1]) + len(chain) > most:
                batches.append(set())
            batches[-1] |= chain
        return [(now.faults_at(spots), now.active.near(spots)) for spots in batches]

    def check_service(self, now: Situation, fields: dict[str, Any]) -> None:
        faults, shown = now.faults(), self._mesh.shown
        down = {"failed": shown(faults.failed), "unavailable": shown(faults.unavailable)}
        check_service(fields | down | {"replacements": fields["active"]})


def _joined(plans: list[Plan]) -> Plan:
    """Each of the plans has all the faults and replacements, but the figures of one batch."""
    served = sum((Counter(plan.multiplicities) for plan in plans), Counter())
    unserved = sorted(node for plan in plans for node in plan.unserved)
    stopped = next((plan.stopped for plan in plans if plan.stopped), None)
    return replace(
        plans[0],
        lower_bound=sum(plan.lower_bound for plan in plans),
        optimal=stopped is None,
        stopped=stopped,
        overlap=overlap_of(served),
        multiplicities=dict(sorted(served.items())),
        proofs=tuple(proof for plan in plans for proof in plan.proofs),
        unserved=tuple(unserved[:MAX_UNSERVED_LISTED]),
        unserved_count=sum(plan.unserved_count for plan in plans),
    )
