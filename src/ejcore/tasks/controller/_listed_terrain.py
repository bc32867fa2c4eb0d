"""A placement whose nodes or sets are listed, as a controller sees it. Nodes go by number."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ejcore._support import Allowance, show, turns
from ejcore.domains.graphs import Needs, Obligation, Solvable, covering_of, links_in, named
from ejcore.domains.hexagons import Unserved
from ejcore.errors import InputError
from ejcore.networks import Array, Name, Placement, Question, Reach, question_of
from ejcore.results import Plan
from ejcore.setcover import MAX_TOTAL
from ejcore.tasks._repair_listed import listed_plan
from ejcore.tasks.controller._situation import Situation, Upkeep

SECONDS_TO_SAVE_MOVES = 1.0  # at most, in one event
SHARE_TO_SAVE_MOVES = 0.1  # of an event's time, which the search for the cheapest must leave

Link = tuple[int, int]


class ListedIndex:
    """Two radii lead from a site to those that serve anything that it serves."""

    def __init__(self, reach: Reach, radii: int) -> None:
        self._reach, self._radii = reach, radii
        self._holds = np.zeros(len(reach.sites), bool)

    def add(self, node: int) -> None:
        self._holds[node] = True

    def discard(self, node: int) -> None:
        self._holds[node] = False

    def near(self, nodes: Iterable[int]) -> set[int]:
        around = given = _numbers(nodes)
        for _ in range(self._radii // 2):
            around = self._reach.serving(self._reach.served_by(around))
        around = np.concatenate([given, around])  # a site may serve nothing
        return set(around[self._holds[around]].tolist())


class ListedTerrain:
    missing: Collection[int] = ()
    cuts: Collection[Link] = ()
    # The obligation knows which sites may host.
    spares: set[int] | None = None
    unavailable: Collection[int] = ()
    oldest_format = 3

    def __init__(self, placement: Placement, question: Question) -> None:
        self._placement, self._owed = placement, Obligation(placement, question)
        self._whole, self.terms = self._owed.whole, self._owed.terms
        self.left_out_count: int | None = int(self._owed.is_left_out.sum())

    def read_nodes(self, nodes: Any, what: str, *, dead: bool = False) -> set[int]:
        return set(self._whole.read_sites(nodes, what, absent=what in ("fail", "dead")).tolist())

    def read_links(self, links: Any, what: str, *, dead: bool = False) -> set[Link]:
        found = links_in(self._whole, links, what) if dead else self._whole.read_links(links, what)
        return {(p, q) for p, q in found.tolist()}

    def entry(self, node: int) -> tuple[int, Name]:
        return node, self._whole.sites[node]

    def element_entry(self, element: int) -> tuple[int, Name]:
        return element, self._whole.elements[element]

    def index(self, radii: int) -> ListedIndex:
        return ListedIndex(self._whole, radii)

    def has(self, node: int) -> bool:
        return True

    def is_resource(self, node: int) -> bool:
        return bool(self._owed.is_resource[node])

    def is_left_out(self, node: int) -> bool:
        return self._whole.sites_are_elements and bool(self._owed.is_left_out[node])

    def _needs(self, faults: Question) -> Needs:
        down = faults.failed, faults.dead, faults.dead_links, faults.unavailable
        return self._owed.needs_after(*down)

    def upkeep(
        self, faults: Question, running: set[int], changes: Collection[int], limits: Allowance
    ) -> Upkeep:
        needs, whole = self._needs(faults), self._whole
        # A cluster that a change splits has its ends among the hosts of what the change reaches.
        near = whole.served_by(whole.serving(whole.served_by(list(changes))))
        touched = _clusters_of(needs, np.intersect1d(near, needs.demand))
        elsewhere = needs.reach.serving(np.setdiff1d(needs.demand, touched, assume_unique=True))
        untouched = running.intersection(elsewhere.tolist())

        covering = covering_of(replace(needs, demand=touched))
        covering.check_feasible("repair")
        chosen, is_proved = _cheapest_with_few_moves(covering, _numbers(running), limits)
        found = set(chosen.tolist())
        return Upkeep(found, set(), untouched) if is_proved else Upkeep(set(), found, untouched)

    def unserved(self, faults: Question) -> Unserved:
        needs = self._needs(faults)
        elements = needs.left_short(needs.hosts).tolist()
        return Unserved(elements, len(elements))

    def doubtful(self, now: Situation, limits: Allowance) -> set[int]:
        doubtful: set[int] = set()
        for chain, turn in turns(list(now.chains(now.unproved)), limits):
            if (running := now.active.near(chain)) & now.unproved:
                covering, hosts = covering_of(self._needs(now.faults_at(chain))), _numbers(running)
                bound = covering.solve(turn, start=hosts).bound * covering.cost_unit
                if bound < covering.needs.cost_of(hosts):
                    doubtful |= running
        return doubtful

    def plan(self, now: Situation, limits: Allowance) -> tuple[Plan, set[int]]:
        faults, sites, hosts = now.faults(), self._whole.sites, _numbers(now.active)
        barred = self._whole.read_sites(self.terms.unavailable, "unavailable")
        stated = question_of(
            self.terms,
            failed=named(sites, _numbers(faults.failed)),
            unavailable=named(sites, np.union1d(barred, _numbers(faults.unavailable))),
            dead=now.dead.names(),
            dead_links=now.dead_links.names(),
        )
        covering = covering_of(self._needs(faults))
        running = covering.solve(limits, start=hosts)._replace(added=hosts)
        plan = listed_plan(self._placement, stated, covering, running)
        return plan, set() if plan.optimal else set(now.active)

    def check_service(self, now: Situation, fields: dict[str, Any]) -> None:
        needs, hosts = self._needs(now.faults()), _numbers(now.active)
        for host in hosts.tolist():
            if host in now.down or host in now.dead or not self._owed.may_host(host):
                raise InputError(
                    f"the replacement {show(self.entry(host)[1])} stands where none may"
                )
        lacking = needs.lacking(needs.demand, hosts)
        excused = needs.lacking(needs.demand, needs.hosts) if needs.partial else 0
        for name in named(self._whole.elements, needs.demand[lacking > excused][:1]):
            lacks = "no replacement serves" if needs.most_times == 1 else "too few sites serve"
            raise InputError(f"{lacks} {show(name)}")


def _numbers(nodes: Iterable[int]) -> Array:
    return np.sort(np.fromiter(nodes, np.int64))


def _clusters_of(needs: Needs, elements: Array) -> Array:
    """These elements of the demand, and all that a chain of shared hosts links to them."""
    found = fresh = elements
    while len(fresh) and len(found) < len(needs.demand):
        hosts = np.intersect1d(needs.reach.serving(fresh), needs.hosts, assume_unique=True)
        served = np.intersect1d(needs.reach.served_by(hosts), needs.demand, assume_unique=True)
        fresh = np.setdiff1d(served, found, assume_unique=True)
        found = np.union1d(found, fresh)
    return found


def _cheapest_with_few_moves(
    covering: Solvable, running: Array, limits: Allowance
) -> tuple[Array, bool]:
    """A cover, as many of whose hosts as can be are running, and whether none is cheaper."""
    needs, running = covering.needs, np.intersect1d(running, covering.columns)
    cheapest = covering.solve(limits.share(1 - SHARE_TO_SAVE_MOVES), start=running)
    hosts, costs = cheapest.added, covering.costs
    if needs.cost_of(running) == needs.cost_of(hosts) and np.array_equal(
        needs.lacking(covering.rows, running), needs.lacking(covering.rows, hosts)
    ):
        hosts = running  # In a hard cluster, the search below might not find them again.
    started = len(np.setdiff1d(hosts, running))
    # Each unit of cost has a price that no saved moves make up for, and a new host pays one more.
    may_save = started and len(hosts) - started < len(running)
    if may_save and (started + 1) * int(costs.sum()) + len(costs) <= MAX_TOTAL:
        prices = (started + 1) * costs + ~np.isin(covering.columns, running)
        steadier = covering.solve(limits.within(SECONDS_TO_SAVE_MOVES), start=hosts, prices=prices)
        hosts = min(steadier.added, hosts, key=needs.cost_of)
    return hosts, needs.cost_of(hosts) <= cheapest.bound * covering.cost_unit
