"""A placement on a graph, as a controller sees it. Nodes go by their numbers."""

import time
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ejcore._kernels.breadth_first import BreadthFirst, components, hops_from
from ejcore._support import Allowance, show, turns
from ejcore.domains.graphs import Covering, Needs, read_repair, repair_needs
from ejcore.domains.hexagons import Unserved
from ejcore.errors import InputError
from ejcore.networks import (
    AlongLinks,
    Array,
    Graph,
    Listing,
    Name,
    Placement,
    Question,
    link_numbers_in,
    listed,
    numbers_in,
    question_of,
    resources_of,
)
from ejcore.results import Plan
from ejcore.tasks._repair_graph import graph_plan
from ejcore.tasks.controller._situation import Situation, Upkeep

SECONDS_TO_SAVE_MOVES = 1.0  # at most, in one event
SHARE_TO_SAVE_MOVES = 0.1  # of an event's time, which the search for the fewest must leave

Link = tuple[int, int]


class GraphIndex:
    def __init__(self, search: BreadthFirst, order: int, hops: int) -> None:
        self._search, self._hops = search, hops
        self._holds = np.zeros(order, bool)

    def add(self, node: int) -> None:
        self._holds[node] = True

    def discard(self, node: int) -> None:
        self._holds[node] = False

    def near(self, nodes: Iterable[int]) -> set[int]:
        around = self._search.within(list(nodes), self._hops)
        return set(around[self._holds[around]].tolist())


class GraphTerrain:
    missing: Collection[int] = ()
    cuts: Collection[Link] = ()
    oldest_format = 3

    def __init__(self, placement: Placement, graph: Graph) -> None:
        self._placement, self._graph, self._whole = placement, graph, listed(graph)
        self._t = min(placement.t, graph.order)
        self._search = BreadthFirst(self._whole.starts, self._whole.neighbours)
        self._resources = numbers_in(graph, resources_of(placement), "resources")
        self._is_resource = np.zeros(graph.order, bool)
        self._is_resource[self._resources] = True

    def read_nodes(self, nodes: Any, what: str, *, dead: bool = False) -> set[int]:
        return set(numbers_in(self._graph, nodes, what).tolist())

    def read_links(self, links: Any, what: str, *, dead: bool = False) -> set[Link]:
        return {(p, q) for p, q in link_numbers_in(self._graph, links, what).tolist()}

    def entry(self, node: int) -> tuple[int, Name]:
        return node, self._whole.names[node]

    def index(self, radii: int) -> GraphIndex:
        return GraphIndex(self._search, self._graph.order, radii * self._t)

    def has(self, node: int) -> bool:
        return True

    def is_resource(self, node: int) -> bool:
        return bool(self._is_resource[node])

    def is_left_out(self, node: int) -> bool:
        return bool(self._is_left_out[node])

    @cached_property
    def left_out_count(self) -> int | None:
        return int(self._is_left_out.sum())

    @cached_property
    def _is_left_out(self) -> Array:
        return np.asarray(AlongLinks(self._t, self._graph).times_served(self._resources, 1) == 0)

    def _question(self, faults: Question) -> tuple[Needs, Array]:
        """The repair of some chains, on the nodes near them alone, and the numbers of those."""
        ends = [end for link in faults.dead_links for end in link]
        spots: list[Any] = [*faults.failed, *faults.dead, *ends]
        # Only nodes within t hops of a spot lose service, and their hosts lie within t more.
        window, starts, neighbours = self._search.subgraph(spots, 2 * self._t)
        local = Listing(self._whole.named(window), starts, neighbours)
        question = repair_needs(
            AlongLinks(self._t, self._graph, local),
            np.flatnonzero(self._is_resource[window]),
            _places(window, faults.failed),
            _places(window, faults.dead),
            np.searchsorted(window, np.array(ends, np.int64)).reshape(-1, 2),
            _places(window, faults.unavailable),
            None if faults.spares is None else _places(window, faults.spares),
        )
        is_near = hops_from(starts, neighbours, _places(window, spots), self._t) >= 0
        return replace(question, demand=question.demand[is_near[question.demand]]), window

    def upkeep(
        self,
        faults: Question,
        running: set[int],
        changes: Collection[int],
        partial: bool,
        limits: Allowance,
    ) -> Upkeep:
        question, window = self._question(faults)
        # A change reaches t hops, and a cluster that it splits has ends 2t hops farther.
        near = _places(window, self._search.within(list(changes), 3 * self._t))
        cluster, hosts = _clusters(question), _places(window, running)
        is_touched = np.isin(cluster, cluster[np.intersect1d(near, question.demand)])
        untouched = set(window[hosts[(cluster[hosts] >= 0) & ~is_touched[hosts]]].tolist())

        demand = question.demand[is_touched[question.demand]]
        covering = Covering(replace(question, demand=demand, partial=partial))
        covering.check_feasible("repair")
        chosen, is_proved = _fewest_with_few_moves(covering, hosts, limits)
        found = set(window[chosen].tolist())
        return Upkeep(found, set(), untouched) if is_proved else Upkeep(set(), found, untouched)

    def unserved(self, faults: Question) -> Unserved:
        question, window = self._question(faults)
        names = window[_not_served(question, question.hosts)].tolist()
        return Unserved(names, len(names))

    def doubtful(self, now: Situation, limits: Allowance) -> set[int]:
        doubtful: set[int] = set()
        for chain, turn in turns(list(now.chains(now.unproved)), limits):
            if (running := now.active.near(chain)) & now.unproved:
                question, window = self._question(now.faults_at(chain))
                fewest = Covering(question).solve(turn, start=_places(window, running))
                if fewest.bound < len(running):
                    doubtful |= running
        return doubtful

    def plan(self, now: Situation, limits: Allowance) -> tuple[Plan, set[int]]:
        question, stated = self._whole_question(now)
        covering, hosts = Covering(question), np.array(sorted(now.active), np.int64)
        running = covering.solve(limits, start=hosts)._replace(added=hosts)
        plan = graph_plan(self._placement, stated, covering, running)
        return plan, set() if plan.optimal else set(now.active)

    def _whole_question(self, now: Situation) -> tuple[Needs, Question]:
        faults = now.faults()
        question = question_of(
            failed=self._whole.named(list(faults.failed)),
            unavailable=self._whole.named(list(faults.unavailable)),
            dead=now.dead.names(),
            dead_links=now.dead_links.names(),
            spares=None if now.spares is None else now.spares.names(),
        )
        return read_repair(self._placement, question)

    def check_service(self, now: Situation, fields: dict[str, Any]) -> None:
        question, _ = self._whole_question(now)
        hosts = np.array(sorted(now.active), np.int64)
        for name in self._whole.named(np.setdiff1d(hosts, question.hosts)):
            raise InputError(f"the replacement {show(name)} stands where none may")
        missed = _not_served(question, hosts)
        if fields["partial"]:
            missed = np.setdiff1d(missed, _not_served(question, question.hosts))
        for name in self._whole.named(missed):
            raise InputError(f"no replacement serves {show(name)}")


def _places(window: Array, nodes: Iterable[Any]) -> Array:
    """The places of those that lie in the window."""
    wanted = np.sort(np.fromiter(nodes, np.int64))
    places = window.searchsorted(wanted)
    return np.asarray(places[places < window.searchsorted(wanted, "right")])


def _clusters(question: Needs) -> Array:
    """By node, its cluster or −1. No path from a host to a node that it serves leaves a cluster."""
    reach = question.reach
    assert isinstance(reach, AlongLinks)
    living = reach.listing.damaged(*reach.harm)
    search = BreadthFirst(living.starts, living.neighbours)
    nodes, starts, neighbours = search.subgraph(question.demand, reach.t)
    cluster = np.full(len(reach.sites), -1)
    cluster[nodes] = components(starts, neighbours)
    return cluster


def _not_served(question: Needs, hosts: Array) -> Array:
    is_missed = question.reach.times_served(hosts, 1)[question.demand] == 0
    return np.asarray(question.demand[is_missed])


def _fewest_with_few_moves(
    covering: Covering, running: Array, limits: Allowance
) -> tuple[Array, bool]:
    """A cover, as many of whose hosts as can be are running, and whether none is smaller."""
    question, running = covering.needs, np.intersect1d(running, covering.columns)
    began = time.monotonic()
    most = began + (limits.deadline - began) * (1 - SHARE_TO_SAVE_MOVES)
    fewest = covering.solve(limits._replace(deadline=most), start=running)
    hosts, unservable = fewest.added, len(covering.unservable)
    if len(running) == len(hosts) and len(_not_served(question, running)) == unservable:
        hosts = running  # In a hard cluster, the search below might not find them again.
    if len(np.intersect1d(hosts, running)) < min(len(hosts), len(running)):
        # Each host has a price that no number of saved moves makes up for, and a new one pays more.
        prices = len(hosts) + 1 + ~np.isin(covering.columns, running)
        deadline = min(limits.deadline, time.monotonic() + SECONDS_TO_SAVE_MOVES)
        cheapest = covering.solve(limits._replace(deadline=deadline), start=hosts, prices=prices)
        hosts = min(cheapest.added, hosts, key=len)
    return hosts, len(hosts) <= fewest.bound
