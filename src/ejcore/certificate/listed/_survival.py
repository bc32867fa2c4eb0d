"""Checks that the service survives any one fault, by a search of each damaged network.

A fault is a pair of numbers: the ends of a link, the lesser first, or a dead node twice.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from heapq import heappop, heappush
from typing import Any

import numpy as np

from ejcore._support import show
from ejcore.certificate._arrays import Array
from ejcore.certificate._limits import TooLarge, Wrong
from ejcore.certificate.listed._question import Asked, Rows
from ejcore.certificate.listed._reach import MAX_PAIRS

Fault = tuple[int, int]
Arcs = dict[int, list[tuple[int, int]]]  # by node: each neighbour, and the length of the way there
NO_FAULT = -1, -1


class Survivors:
    """Who serves whom after one fault."""

    def __init__(self, asked: Asked, survive: str) -> None:
        self._asked, self._reach, self._survive = asked, asked.reach, survive
        self._is_site = asked.hosts | asked.existing
        self._ahead: Arcs = defaultdict(list)
        self._behind: Arcs = defaultdict(list)
        arcs = self._reach.arcs()
        self._has_links = arcs is not None
        for tail, head, length in zip(*(part.tolist() for part in arcs or ()), strict=True):
            self._ahead[tail].append((head, length))
            self._behind[head].append((tail, length))
        self._exposed: set[int] = set()  # the elements to which some fault is fatal

    @cached_property
    def _servers(self) -> dict[int, list[int]]:
        """By element, the possible sites that serve it with no fault."""
        servers = defaultdict(list)
        for elements, sites in self._reach.pairs(self._asked.demand, self._is_site):
            for element, site in zip(elements.tolist(), sites.tolist(), strict=True):
                servers[element].append(site)
        return servers

    def check(self, chosen: Array) -> int:
        """Raise `Wrong` unless the sites survive all that any could. Count the threats left."""
        asked, lost = self._asked, Counter[tuple[Fault, int]]()
        sites = np.flatnonzero(chosen).tolist()
        if self._has_links and asked.times.max(initial=1) == 1:  # all the sites count as one
            lost.update(self._losses(sites))
            served = np.minimum(self._reach.times_served(asked.demand, chosen, 1), 1)
        else:
            for site in sites:
                lost.update(self._losses([site]) if self._has_links else self._own_losses(site))
            served = self._reach.times_served(asked.demand, chosen, len(chosen) + 1)
        is_guarded, excused = asked.demand & (served >= asked.times), 0
        for (fault, element), count in lost.items():
            left, due = served[element] - count, asked.times[element]
            if is_guarded[element] and left < due:
                possible = len(self._sites_after(fault, element)) if asked.partial else due
                if possible >= due or (asked.partial == "most" and left < possible):
                    names = [show(self._reach.sites[end]) for end in fault]
                    dead = names[0] if fault[0] == fault[1] else f"the link ({', '.join(names)})"
                    name = show(self._reach.elements[element])
                    raise Wrong(f"if {dead} dies, too few sites serve {name}")
                self._exposed.add(element)
                excused += 1
        return excused

    def rows(self, threats: list[Any]) -> Rows:
        """A row for each element of the demand, and then one for each threat.

        Where nodes die, any site may. So an element needs one more than its `times`, unless it
        needs just one and is that site itself, whose entry is then 2. That holds only if no fault
        is fatal to the element, which `check` has found out.
        """
        asked, reach = self._asked, self._reach
        ends = [reach.sites.numbers([threat[i] for threat in threats], "threats") for i in (0, 1)]
        elements = reach.elements.numbers([threat[2] for threat in threats], "threats")
        cases = [(NO_FAULT, element) for element in np.flatnonzero(asked.demand).tolist()]
        for end, other_end, element in zip(
            *(part.tolist() for part in (*ends, elements)), strict=True
        ):
            is_own_death = reach.sites is reach.elements and end == other_end == element
            if is_own_death or not (asked.demand[element] and self._is_feared((end, other_end))):
                raise Wrong("the proof counts a fault that the question does not ask to survive")
            cases.append(((end, other_end), element))
        entries: list[tuple[int, int, int]] = []
        needs: list[int] = []
        is_feasible = True
        for fault, element in cases:
            row, need = self._row(fault, element)
            is_feasible &= len(row) >= asked.times[element]
            need -= sum(value for site, value in row.items() if asked.existing[site])
            if need > 0:
                entries += [(len(needs), s, row[s]) for s in sorted(row) if not asked.existing[s]]
                needs.append(need)
            if len(entries) > MAX_PAIRS:
                raise TooLarge
        owners, sites, values = np.array(entries, np.int64).reshape(-1, 3).T
        rows = Rows(owners, sites, np.array(needs, np.int64), len(asked.hosts), reach.clock, values)
        rows.is_feasible = is_feasible
        return rows

    def _row(self, fault: Fault, element: int) -> tuple[dict[int, int], int]:
        row, need = dict.fromkeys(self._sites_after(fault, element), 1), self._asked.times[element]
        if len(row) < need:
            return row, len(row) if self._asked.partial == "most" else 0
        if fault != NO_FAULT or self._survive == "links" or element in self._exposed:
            return row, int(need)
        if need == 1 and self._reach.sites is self._reach.elements and element in row:
            row[element] = 2
        return row, int(need) + 1

    def _is_feared(self, fault: Fault) -> bool:
        if fault[0] == fault[1]:
            return self._survive != "links"
        return self._has_links and self._survive != "nodes"

    def _sites_after(self, fault: Fault, element: int) -> list[int]:
        self._reach.clock.check()
        if fault == NO_FAULT or not self._has_links:
            return [site for site in self._servers[element] if (site, site) != fault]
        reached = self._search(self._behind, [(0, element, element)], fault)
        return [node for node in reached if self._is_site[node]]

    def _own_losses(self, site: int) -> Iterator[tuple[Fault, int]]:
        """Where nothing is routed, only a site's own death cuts elements off from it."""
        self._reach.clock.check()
        is_it = np.arange(len(self._is_site)) == site
        for elements, _ in self._reach.pairs(self._asked.demand, is_it):
            is_own = (elements == site) & (self._reach.sites is self._reach.elements)
            yield from (((site, site), element) for element in elements[~is_own].tolist())

    def _losses(self, sites: list[int]) -> Iterator[tuple[Fault, int]]:
        """Each fault, with each element that it cuts off from all these sites.

        A fault can lengthen only the paths that lead through it in a forest of shortest paths.
        """
        tree = self._search(self._ahead, [(0, site, site) for site in sites], NO_FAULT)
        below, sources = {node: [node] for node in tree}, set(sites)
        for node, (_, parent) in reversed(tree.items()):
            self._reach.clock.check()
            part = set(nodes := below.pop(node))
            ways_in = [(0, site, site) for site in part & sources] + [
                (tree[tail][0] + length, head, tail)
                for head in nodes
                for tail, length in self._behind[head]
                if tail in tree and tail not in part
            ]
            for fault in {(node, node), (min(node, parent), max(node, parent))}:
                if self._is_feared(fault):
                    kept = self._search(self._ahead, sorted(ways_in), fault, part)
                    yield from ((fault, p) for p in nodes if p not in kept and (p, p) != fault)
            if node != parent:
                below[parent] += nodes

    def _search(
        self,
        arcs: Arcs,
        heap: list[tuple[int, int, int]],
        fault: Fault,
        part: set[int] | None = None,
    ) -> dict[int, tuple[int, int]]:
        """Dijkstra's method. Each node within the radius gets its distance and the node before."""
        found: dict[int, tuple[int, int]] = {}
        while heap and heap[0][0] <= self._reach.radius:
            distance, node, before = heappop(heap)
            if node not in found and fault not in ((node, node), (node, before), (before, node)):
                found[node] = distance, before
                for other, length in arcs[node]:
                    if other not in found and (part is None or other in part):
                        heappush(heap, (distance + length, other, node))
        return found
