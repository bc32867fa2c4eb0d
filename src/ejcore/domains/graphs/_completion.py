"""Makes any sites into a cover with a search or two for each, and no list of who serves whom."""

import math
import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ejcore.domains.graphs._needs import Needs
from ejcore.networks import FAR, Array

HORIZON = 3  # in radii: elements that lie farther than this from the sites count as equally far
FIRST_PICKS = 8  # each by a pass over all that are short, which is quicker than sorting them
WINDOW = 1024  # of the sorted ones, which are looked at together
MOST_PAIRS_TO_THIN = 10**7  # of a site and an element, in a cover whose needless sites are sought
FEW_SITES = 64
FEW_HOSTS = 2000  # whose balls are then counted all at once


class Completed(NamedTuple):
    added: Array
    missed: Array  # for which sites were added; they lie well apart
    is_cover: bool


class Completion:
    """Gives the worst served element its nearest hosts, and so on until none is short."""

    def __init__(self, needs: Needs) -> None:
        self._needs, self._reach = needs, needs.reach
        lacking = needs.lacking(needs.demand)
        self.rows = needs.demand[lacking > 0]
        # By element: the hosts that it needs, or once it proves unservable, those that it gets.
        self.wanted = np.zeros(len(needs.reach.elements), np.int32)
        self.wanted[needs.demand] = lacking
        self.unservable: dict[int, int] = {}  # each with the sites in its reach, as they are found
        self._is_host = np.zeros(len(needs.reach.sites), bool)
        self._is_host[needs.hosts] = True

    def completed(
        self, added: Array, most: float = math.inf, deadline: float = math.inf
    ) -> Completed:
        """This gives up at `most` sites, at the deadline, or at an element that must go short."""
        reach, is_free = self._reach, self._is_host.copy()
        is_free[added] = False
        lacking, short, distances = self._shortfalls(added)
        known = np.full(len(lacking) * bool(len(short)), FAR)
        missed: list[int] = []
        chosen, is_cover = added.tolist(), True
        for element in _worst_first(short, distances, lacking):
            if missed and (len(chosen) >= most or time.monotonic() >= deadline):
                is_cover = False
                break
            hosts = self._best_hosts(element, is_free, int(lacking[element]))
            if len(hosts) < lacking[element]:
                self._find_unservable(element, len(hosts), lacking)
                if most < math.inf and not self._needs.partial:
                    is_cover = False
                    break
                if not self.wanted[element]:
                    continue
            missed.append(element)
            for host in hosts.tolist():
                is_once = self._needs.most_times == 1
                served = reach.newly_served_by(host, known) if is_once else reach.served_by([host])
                lacking[served] -= 1
                chosen.append(host)
            is_free[hosts] = False
        return Completed(np.array(sorted(chosen), np.int64), np.array(missed, np.int64), is_cover)

    def _shortfalls(self, added: Array) -> tuple[Array, Array, Array]:
        """By element, the hosts that it lacks; those that lack any; and how far off they are."""
        needs, reach, rows = self._needs, self._reach, self.rows
        sites = np.concatenate([needs.existing, added])
        distances = reach.at(HORIZON * reach.radius).distances(sites, rows)
        lacking = np.zeros(len(self.wanted), np.int32)
        if needs.most_times == 1:
            places = np.flatnonzero(distances > reach.radius)
            lacking[rows[places]] = self.wanted[rows[places]]
        else:
            lacking[rows] = self.wanted[rows] - reach.counts(added, rows)
            places = np.flatnonzero(lacking[rows] > 0)
        return lacking, rows[places], distances[places]

    def _best_hosts(self, element: int, is_free: Array, count: int) -> Array:
        if (costs := self._needs.costs) is None:
            return self._reach.nearest_sites(element, is_free, count)
        hosts = self._reach.serving([element])
        return np.array(sorted(hosts[is_free[hosts]].tolist(), key=costs.__getitem__)[:count], int)

    def _find_unservable(self, element: int, free_hosts: int, lacking: Array) -> None:
        """One has turned up. Find all the others too, if that takes less than a search each."""
        needs = self._needs
        if needs.most_times == 1 or len(needs.hosts) <= FEW_HOSTS:
            shortfalls = needs.lacking(self.rows, needs.hosts)
            elements, shortfalls = self.rows[shortfalls > 0], shortfalls[shortfalls > 0]
        else:
            elements, shortfalls = np.array([element]), lacking[[element]] - free_hosts
        in_reach = needs.times[elements] - shortfalls
        self.unservable.update(zip(elements.tolist(), in_reach.tolist(), strict=True))
        waived = shortfalls if needs.partial == "most" else self.wanted[elements]
        lacking[elements] -= waived
        self.wanted[elements] -= waived

    def without_needless(self, added: Array, deadline: float = math.inf) -> Array:
        """A cover, less the sites that no element would miss. The dearest go first."""
        reach, costs, kept = self._reach, self._needs.costs, []
        sample = added[:: len(added) // FIRST_PICKS + 1] if len(added) > FEW_SITES else added[:0]
        pairs = sum(len(reach.served_by([site])) for site in sample) * len(added)
        if time.monotonic() >= deadline or pairs > MOST_PAIRS_TO_THIN * len(sample):
            return added
        surplus = np.where(self.wanted > 0, -self.wanted, len(added)).astype(np.int32)
        balls = {site: reach.served_by([site]) for site in added.tolist()}
        for near in balls.values():
            surplus[near] += 1
        for site in sorted(balls, key=lambda site: -costs[site] if costs else 0):
            if surplus[near := balls[site]].all():
                surplus[near] -= 1
            else:
                kept.append(site)
        return np.array(sorted(kept), np.int64)


def _worst_first(short: Array, distances: Array, lacking: Array) -> Iterator[int]:
    """Those that are still short when their turn comes. The caller lowers `lacking` meanwhile."""
    for _ in range(FIRST_PICKS):
        is_short = lacking[short] > 0
        short, distances = short[is_short], distances[is_short]
        if not len(short):
            return
        yield int(short[distances.argmax()])
    short = short[np.argsort(-distances, kind="stable")]
    for start in range(0, len(short), WINDOW):
        window = short[start : start + WINDOW]
        while len(window := window[lacking[window] > 0]):
            yield int(window[0])
