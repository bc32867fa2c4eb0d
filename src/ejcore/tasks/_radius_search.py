"""Searches for the least radius at which a count of new sites is enough."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ejcore._kernels.breadth_first import BreadthFirst, hops_from
from ejcore._support import Allowance, ball_size
from ejcore.domains.graphs import AmountProgress, Answer, Covering, Needs
from ejcore.domains.hexagons import even_spreads
from ejcore.errors import LimitError
from ejcore.networks import Array, Graph, Network, distinct, listed, mesh_of, numbers_in, reach_of
from ejcore.setcover import MAX_ENTRIES
from ejcore.tasks._deploy import lattice_start

SHARE_OF_A_TRIAL = 1 / 4  # of the time that is left, until the least radius is in sight
# A few large balls are pinned down by a few nodes, so rows are generated for them. Many small
# balls need nearly every row, and get the whole matrix.
MOST_ENTRIES_PER_SITE = 200_000
MOST_FURTHER_ROWS = 8  # that one round adds once the count is exceeded
MOST_GUESSING_WORK = 10**8  # sites times nodes
MOST_SPREAD_SITES = 10_000
SAMPLE = 16  # nodes, whose balls show how large the matrix would be
NO_SITES = np.zeros(0, np.int64)


class Success(NamedTuple):
    t: int
    added: Array
    whole: tuple[Covering, Answer] | None  # if the whole matrix was solved


class RadiusSearch:
    """Doubles the radius until the sites are enough, and then bisects.

    Some radius must serve all of the demand with `count` sites.
    """

    def __init__(
        self,
        needs: Needs,
        network: Network | Graph,
        count: int,
        limits: Allowance,
        progress: AmountProgress | None,
    ) -> None:
        self._needs, self._network, self._count = needs, network, count
        self._links = listed(network).starts, listed(network).neighbours
        self._limits, self._progress = limits, progress
        self._balls = BreadthFirst(*self._links)
        self._rows = needs.demand[:0]  # generated so far, and kept from one radius to the next
        self._best: Success | None = None
        self.bound = 1  # no lesser radius will do
        self.proof: tuple[Any, ...] = ()
        self.witnesses: Array | None = None  # the demand that the proof speaks of, if not all
        self.stopped = "time"

    def within(self, seconds: float) -> Allowance:
        deadline = min(self._limits.deadline, time.monotonic() + seconds)
        return self._limits._replace(deadline=deadline)

    def _seconds_left(self) -> float:
        return self._limits.deadline - time.monotonic()

    def run(self) -> Success:
        if isinstance(self._network, Network):
            self._bound_by_counting()
            self._spread_evenly(self._network)
        # Guesses give a fair answer at once, unless there are many sites to place one by one.
        if self._count * len(self._needs.reach.sites) <= MOST_GUESSING_WORK:
            self._bound_by_far_nodes()
            self._narrow(self._guess, math.inf)
        best = self._narrow(self._try_briefly, self._limits.deadline)
        while self.bound < best.t and self._seconds_left() > 0 and self._try(best.t - 1):
            best = self._best or best
        if not best.whole and self._seconds_left() > 0 and self._is_small(best.t):
            self._try(best.t)  # for a bound on the number of sites too
        return self._best or best

    def _bound_by_counting(self) -> None:
        """No site on hexagons serves more than a ball. The checker needs no steps to see this."""
        needs = self._needs
        sites, services = self._count + len(needs.existing), needs.times[needs.demand].sum()
        while sites * ball_size(self.bound) < services:
            self.bound += 1

    def _bound_by_far_nodes(self) -> None:
        """Nodes more than 2t apart share no site. Taking the farthest each time finds such nodes.

        The bound is about half of the least radius, or better (Gonzalez, 1985).
        """
        needs, far = self._needs, []
        # As unsigned numbers, the −1 of a node that no path reaches is the farthest of all.
        hops = hops_from(*self._links, needs.existing)[needs.demand].astype(np.uint32)
        apart = len(needs.reach.sites)
        for _ in range(self._count // needs.most_times + 1):
            if (apart := min(apart, int(hops.max(initial=0)))) <= 2 * self.bound:
                return
            far.append(needs.demand[hops.argmax()])
            from_there = hops_from(*self._links, far[-1:])[needs.demand]
            hops = np.minimum(hops, from_there.astype(np.uint32))
        t = (apart - 1) // 2
        witnesses = replace(self._at(t), demand=np.sort(np.array(far, np.int64)))
        self._solve(t, Covering(witnesses), self._limits)

    def _spread_evenly(self, network: Network) -> None:
        """On a wrapped network, a rounded lattice is better than a search would soon find."""
        needs, mesh = self._needs, mesh_of(network)
        if needs.most_times > 1 or self.bound == 1 or self._count > MOST_SPREAD_SITES:
            return
        for nodes in even_spreads(self._count, mesh):
            added = numbers_in(network, mesh.shown(nodes), "a lattice", absent=True)
            added = np.intersect1d(added, needs.hosts)
            hops = hops_from(*self._links, np.union1d(needs.existing, added))[needs.demand]
            t = max(int(hops.max()), 1)
            if hops.min() >= 0 and not (self._best and self._best.t <= t):
                self._accept(t, self._at(t), added)

    def _narrow(self, is_enough: Callable[[int], bool], deadline: float) -> Success:
        low = self.bound - 1  # the greatest radius that was tried in vain
        while not self._best or (self._best.t - low > 1 and time.monotonic() < deadline):
            t = (low + self._best.t) // 2 if self._best else max(2 * low, 1)
            if not is_enough(t):
                low = t
        return self._best

    def _at(self, t: int) -> Needs:
        return replace(self._needs, reach=reach_of(self._network, t))

    def _guess(self, t: int) -> bool:
        needs = self._at(t)
        lattice = lattice_start(needs)
        if lattice is not None and 0 < len(lattice) <= self._count:
            start = np.intersect1d(lattice, needs.hosts)
            if self._accept(t, needs, self._completed(t, needs, start)[0]):
                return True
        return self._accept(t, needs, self._completed(t, needs, NO_SITES)[0])

    def _try_briefly(self, t: int) -> bool:
        return self._try(t, self.within(self._seconds_left() * SHARE_OF_A_TRIAL))

    def _try(self, t: int, limits: Allowance | None = None) -> bool:
        """Whether few enough sites were found. If it is proved that none are, the bound rises."""
        self._report()
        needs, limits = self._at(t), limits or self._limits
        if not self._is_small(t):
            return self._generate_rows(t, needs, limits)
        try:
            covering = Covering(needs)
        except LimitError:  # the sample has missed a hub
            return self._generate_rows(t, needs, limits)
        if found := self._solve(t, covering, limits, lattice_start(needs)):
            self._best = Success(t, found.added, (covering, found))
        return found is not None

    def _is_small(self, t: int) -> bool:
        """Whether a sample shows the whole matrix to be worth building."""
        needs = self._at(t)
        sample = needs.demand[:: len(needs.demand) // SAMPLE + 1]
        entries = len(needs.reach.matrix(sample, needs.hosts)[1]) * len(needs.demand)
        return entries <= len(sample) * min(MOST_ENTRIES_PER_SITE * self._count, MAX_ENTRIES // 2)

    def _solve(
        self, t: int, covering: Covering, limits: Allowance, start: Array | None = None
    ) -> Answer | None:
        """A solution with few enough sites, if one is found."""
        steps: tuple[Any, ...] = ()
        if not len(covering.unservable):
            enough = min(self._count, len(covering.columns))
            found = covering.solve(limits, self._report, start=start, enough=enough)
            if found.value <= self._count:
                return found
            if found.bound <= self._count:
                self.stopped = found.stopped or "time"
                return None
            steps = found.steps
        demand = covering.needs.demand
        self.bound, self.proof = t + 1, steps
        self.witnesses = None if demand is self._needs.demand else demand
        return None

    def _generate_rows(self, t: int, needs: Needs, limits: Allowance) -> bool:
        """Serve some of the demand exactly, and add to it the nodes that this leaves out."""
        added = NO_SITES
        while True:
            added, missed = self._completed(t, needs, added)
            if self._accept(t, needs, added):
                return True
            if time.monotonic() >= limits.deadline:
                return False
            self._rows = distinct(np.concatenate([self._rows, missed]))
            try:
                covering = Covering(replace(needs, demand=self._rows))
            except LimitError:
                self._rows, self.stopped = self._rows[:0], "limit"
                return False
            if not (found := self._solve(t, covering, limits)):
                return False
            added = found.added

    def _completed(self, t: int, needs: Needs, added: Array) -> tuple[Array, Array]:
        """Give each node that is short its nearest hosts, starting farthest from the sites.

        Returns the sites, which may be too many or still fall short, and those nodes.
        """
        sites = np.concatenate([needs.existing, added])
        served = needs.reach.times_served(sites, needs.most_times)
        is_free = np.zeros(len(served), bool)
        is_free[needs.hosts] = True
        is_free[added] = False
        short = needs.demand[served[needs.demand] < needs.times[needs.demand]]
        hops = hops_from(*self._links, sites)[short].astype(np.uint32)  # no path is the farthest
        chosen, missed = added.tolist(), []
        for node in short[np.argsort(hops, kind="stable")[::-1]].tolist():
            if (need := needs.times[node] - served[node]) > 0:
                missed.append(node)
                near = self._balls.within([node], t)
                hosts = near[is_free[near]][:need].tolist()
                for host in hosts:
                    served[near if host == node else self._balls.within([host], t)] += 1
                is_free[hosts] = False
                chosen += hosts
                if len(hosts) < need or len(chosen) >= self._count + MOST_FURTHER_ROWS:
                    break
        return np.array(sorted(chosen), np.int64), np.array(missed, np.int64)

    def _accept(self, t: int, needs: Needs, added: Array) -> bool:
        """Keep these sites as the best, less any needless ones, if they meet the needs."""
        if len(added) > self._count:
            return False
        sites = np.concatenate([needs.existing, added])
        surplus = np.full(len(needs.reach.elements), len(sites))
        served = needs.reach.times_served(sites, needs.most_times + 1)
        surplus[needs.demand] = served[needs.demand] - needs.times[needs.demand]
        if surplus.min() < 0:
            return False
        kept = []
        for site in added.tolist():
            if surplus[near := self._balls.within([site], t)].min() > 0:
                surplus[near] -= 1
            else:
                kept.append(site)
        self._best = Success(t, np.array(kept, np.int64), None)
        return True

    def _report(self, *_: object) -> None:
        if self._progress:
            self._progress(self.bound, self._best.t if self._best else None)
