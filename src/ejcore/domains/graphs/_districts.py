"""Improves a cover that is too large to list, by covering one district of it afresh at a time."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ejcore._support import Allowance
from ejcore.domains.graphs._covering import Solvable
from ejcore.domains.graphs._needs import Needs
from ejcore.networks import Array

FIRST_SITES = 8  # in a district; each pass over the cover has half as many again
MOST_SITES = 64
SECONDS_PER_ELEMENT = 1e-5  # that a district's search may take
LEAST_SECONDS = 0.01


class Districts:
    def __init__(self, needs: Needs, wanted: Array, solver: Callable[[Needs], Solvable]) -> None:
        """`wanted` is by element: how many of the hosts it must get."""
        self._reach, self._solver = needs.reach, solver
        self._lacking = wanted.astype(np.int64)  # negative where there are sites to spare
        self._needs = replace(needs, existing=needs.existing[:0], times=self._lacking)
        self._is_free, self._is_chosen = np.zeros((2, len(needs.reach.sites)), bool)
        self._is_free[needs.hosts] = True

    def improved(self, added: Array, limits: Allowance) -> Array:
        for site in added.tolist():
            if time.monotonic() >= limits.deadline:
                return added
            self._set(site, is_chosen=True)
        size = FIRST_SITES
        while time.monotonic() < limits.deadline:
            is_due = self._is_chosen.copy()
            for site in np.flatnonzero(is_due).tolist():
                if is_due[site] and self._is_chosen[site] and time.monotonic() < limits.deadline:
                    is_due[district := self._around(site, size)] = False
                    self._cover_afresh(district, limits)
            size = min(size + size // 2, MOST_SITES)
        return np.flatnonzero(self._is_chosen)

    def _set(self, site: int, *, is_chosen: bool) -> None:
        self._is_chosen[site], self._is_free[site] = is_chosen, not is_chosen
        self._lacking[self._reach.served_by([site])] += -1 if is_chosen else 1

    def _around(self, site: int, size: int) -> Array:
        """Chosen sites that a short chain of shared elements links to this one."""
        found = [site]
        for member in found:  # which grows
            near = self._reach.serving(self._reach.served_by([member]))
            found += [other for other in near[self._is_chosen[near]].tolist() if other not in found]
            if len(found) >= size:
                break
        return np.array(sorted(found[:size]), np.int64)

    def _cover_afresh(self, district: Array, limits: Allowance) -> None:
        """An equally good cover is taken too, which lets the sites drift."""
        for site in district.tolist():
            self._set(site, is_chosen=False)
        demand = np.sort(self._reach.served_by(district))
        demand = demand[self._lacking[demand] > 0]
        hosts = np.sort(self._reach.serving(demand))
        needs = replace(self._needs, demand=demand, hosts=hosts[self._is_free[hosts]])
        deadline = time.monotonic() + LEAST_SECONDS + SECONDS_PER_ELEMENT * len(demand)
        found = self._solver(needs).solve(Allowance(min(deadline, limits.deadline), 1)).added
        for site in min(found, district, key=needs.cost_of).tolist():
            self._set(site, is_chosen=True)
