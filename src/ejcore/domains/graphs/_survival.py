"""A cover that keeps its demand served after any one fault.

Each element of the demand has a row, as in any cover. Where nodes may die, that row asks for one
site more, since any one of them may be the fault. A node that needs one site and is a site itself
cannot outlive it, so there its own entry counts double. These rows make the relaxation strong.

A fault may also cut other sites off. A *threat* is an element and a fault, and its row has the
hosts that still serve the element then. The threats follow the elements, in the order in which they
were found.
"""

import math
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from ejcore._support import Allowance, counted, show
from ejcore.domains.graphs._amounts import scaled
from ejcore.domains.graphs._covering import AmountProgress, Answer, Covering
from ejcore.domains.graphs._needs import Needs, named
from ejcore.errors import InfeasibleError
from ejcore.networks import Array, Reach, distinct, kept_entries, places_of
from ejcore.setcover import Model

Threat = tuple[int, int, int]  # the two ends of a link or a node twice, and an element

# Where the balls are small, all threats are listed at once, up to so many entries of the cover and
# of their own rows. Elsewhere few of them matter, and only those that some cover falls to get rows.
LARGEST_SMALL_BALL = 64
MOST_ENTRIES_TO_EXAMINE = 300_000
MOST_THREAT_ENTRIES = 4_000_000
FIRST_SECONDS = 0.5  # of a search that may yet lack rows; each one that runs out doubles it


class Survival(Covering):
    def __init__(self, needs: Needs) -> None:
        super().__init__(needs)
        self._is_site = np.zeros(len(needs.reach.sites), bool)
        self._is_site[needs.hosts] = self._is_site[needs.existing] = True
        self._is_existing = places_of(needs.existing, len(self._is_site)) >= 0
        starts, sites = needs.reach.matrix(needs.demand, np.flatnonzero(self._is_site))
        self._servers = starts, np.flatnonzero(self._is_site)[sites]
        # An element that is short with no fault has nothing to survive with.
        self._is_guarded = np.zeros(len(needs.reach.elements), bool)
        self._is_guarded[needs.demand] = np.diff(starts) >= needs.times[needs.demand]
        # Some fault is fatal to an exposed element whatever is chosen, so it gets no extra site.
        self._is_exposed = np.zeros_like(self._is_guarded)
        self._rows_of: dict[Threat, Array] = {}  # each with the sites that still serve
        self._fatal: list[Threat] = []

        hosts = distinct(self._servers[1])
        self._hosts = hosts[~self._is_existing[hosts]]
        self._costs, self.cost_unit = scaled(needs.costs, self._hosts, "costs")
        self._build()
        self._first = self._made_to_survive(self._at_once())

    def check_feasible(self, result: str) -> None:
        super().check_feasible(result)
        if self.needs.partial or not self._fatal:
            return
        reach, (end, other_end, element) = self.needs.reach, min(self._fatal)
        ends = list(map(show, named(reach.sites, np.array([end, other_end]))))
        fault = f"the link from {ends[0]} to {ends[1]}" if end != other_end else ends[0]
        have, times = len(self._rows_of[end, other_end, element]), self.needs.times[element]
        sites = (
            f"only {counted(have, 'possible site')} of {times:,}" if have else "no possible site"
        )
        others = f", and {len(self._fatal) - 1:,} more such pairs exist" * (len(self._fatal) > 1)
        why = (
            f"if {fault} dies, {show(reach.elements[element])} has {sites} in reach{others}; "
            "partial=True (--partial) passes over the faults that no choice survives"
        )
        exposed = named(reach.elements, np.flatnonzero(self._is_exposed))
        raise InfeasibleError(exposed, len(exposed), result, why)

    @property
    def fatal(self) -> tuple[Threat, ...]:
        """The threats that no choice survives."""
        return tuple(self._fatal)

    @property
    def is_feasible(self) -> bool:
        return super().is_feasible and not self._fatal

    def solve(
        self,
        limits: Allowance,
        progress: AmountProgress | None = None,
        *,
        start: Array | None = None,
        enough: int | None = None,
        prices: Array | None = None,
    ) -> Answer:
        """Each search has only some of the rows, so its bound holds, but its cover may not."""
        assert prices is None, "the columns change from one search to the next"
        best = self._first
        if start is not None:
            best = min(best, self._made_to_survive(self._at_once(start)), key=self._value_of)
        proof = Answer(best, 0, 0, None, ())
        most = min(MOST_ENTRIES_TO_EXAMINE, LARGEST_SMALL_BALL * len(self.needs.demand))
        is_complete = self.list_all_threats(most, MOST_THREAT_ENTRIES)
        seconds = math.inf if is_complete else FIRST_SECONDS

        def report(bound: float, _: object) -> None:
            if progress:
                value = self.objective(self._value_of(best))
                progress(max(bound, self.objective(proof.bound)), value)

        while True:
            turn = limits.within(seconds)
            threats = tuple(self._rows_of)
            found = super().solve(
                turn, progress if is_complete else report, start=best, enough=enough
            )
            if found.bound >= proof.bound:
                proof = found._replace(threats=threats)
            best = min(self._made_to_survive(found.added), best, key=self._value_of)
            value, is_stuck = self._value_of(best), found.stopped in ("memory", "limit")
            if value == proof.bound:
                return proof._replace(added=best, value=value, stopped=None)
            is_decided = enough is not None and not proof.bound <= enough < value
            if is_decided or is_stuck or time.monotonic() >= limits.deadline:
                return proof._replace(added=best, value=value, stopped=found.stopped or "time")
            seconds *= 2 if found.stopped else 1

    def list_all_threats(self, most_examined: int, most_entries: int) -> bool:
        """Give a row to each threat that no other row implies, unless there are too many."""
        needs, (starts, sites) = self.needs, self._servers
        if len(sites) > most_examined:
            return False
        threats, losses = self._threats_to(distinct(sites))
        end, other_end, element = threats.T
        # The element's own row allows for the loss of a site that carries no other's service.
        is_alone = (end == other_end) & self._is_site[end] & (losses == 1)
        threats = threats[~is_alone | self._is_exposed[element]]
        if np.diff(starts)[needs.demand.searchsorted(threats[:, 2])].sum() > most_entries:
            return False
        self._add(threats)
        return True

    def _value_of(self, added: Array) -> int:
        return int(self._costs[self._hosts.searchsorted(added)].sum())

    def _at_once(self, start: Array | None = None) -> Array:
        return super().solve(Allowance(0.0, 1), start=start).added

    def _made_to_survive(self, added: Array) -> Array:
        """Give rows to the threats that these sites fall to, and add sites until there are none."""
        while self._add(self._falls_to(np.concatenate([self.needs.existing, added]))):
            # More sites never hurt, so keeping all of these brings this to an end.
            added = np.union1d(added, self._at_once(added))
        return added

    def _falls_to(self, sites: Array) -> Array:
        """The threats after which these sites serve an element too seldom."""
        reach, times = self.needs.reach, self.needs.times
        if self.needs.most_times > 1:
            threats, losses = self._threats_to(sites)
            elements = threats[:, 2]
            return np.asarray(threats[reach.counts(sites, elements) - losses < times[elements]])
        # One search from all the sites then does, which is far quicker than one from each.
        outage = reach.outage(np.sort(sites), self._is_guarded, self._is_site)
        found = [
            (min(fault), max(fault), element)
            for fault in outage.suspects()
            for element in outage.strike(*fault)
        ]
        return self._feared(*np.array(found, np.int64).reshape(-1, 3).T)[0]

    def _threats_to(self, sites: Array) -> tuple[Array, Array]:
        """A row for each threat that cuts some of these sites off, and how many it does."""
        return self._feared(*self.needs.reach.cut_offs(sites))

    def _feared(self, end: Array, other_end: Array, element: Array) -> tuple[Array, Array]:
        """Those of the threats that count, sorted and each once, and how often each was given."""
        is_link = end != other_end
        # A link dies with its far end, so it matters by itself only where some fault is fatal.
        is_feared = {
            "nodes": ~is_link,
            "links": is_link,
            "both": ~is_link | self._is_exposed[element],
        }[self.needs.survive or "both"]
        is_feared &= self._is_guarded[element]
        threats = np.stack([part[is_feared] for part in (end, other_end, element)], axis=1)
        threats = threats[np.lexsort(threats.T[::-1])]
        is_first = np.ones(len(threats), bool)
        is_first[1:] = (threats[1:] != threats[:-1]).any(axis=1)
        return threats[is_first], np.diff(np.flatnonzero(is_first), append=len(threats))

    def _add(self, threats: Array) -> bool:
        """Whether any of them was new."""
        fresh = [threat for threat in map(tuple, threats.tolist()) if threat not in self._rows_of]
        by_element: defaultdict[int, list[tuple[Threat, Array]]] = defaultdict(list)
        for (end, other_end), group in groupby(fresh, key=lambda threat: threat[:2]):
            elements = [element for _, _, element in group]
            starts, sites = _after(self.needs.reach, end, other_end).servers(elements)
            starts, sites = kept_entries(starts, sites, self._is_site[sites])
            for element, first, last in zip(elements, starts, starts[1:], strict=False):
                by_element[element].append(((end, other_end, element), sites[first:last]))
                if last - first < self.needs.times[element]:
                    self._fatal.append((end, other_end, element))
                    self._is_exposed[element] = True
        for element, rows in by_element.items():
            self._rows_of.update(rows if self._is_exposed[element] else _tightest(rows))
        if fresh:
            self._build()
        return bool(fresh)

    def _build(self) -> None:
        """Make the model from the rows so far."""
        needs, (starts, sites) = self.needs, self._servers
        threatened = np.array([element for _, _, element in self._rows_of], np.int64)
        elements = np.concatenate([needs.demand, threatened])
        sizes = np.array([*np.diff(starts), *map(len, self._rows_of.values())], np.int64)
        sites = np.concatenate([sites, *self._rows_of.values()])
        rows, wanted = np.repeat(np.arange(len(elements)), sizes), needs.times[elements]

        has_margin = np.arange(len(elements)) < len(needs.demand) * (needs.survive != "links")
        has_margin &= ~self._is_exposed[elements]
        is_double = (has_margin & (wanted == 1))[rows] & (sites == elements[rows])
        is_double &= needs.reach.sites_are_elements
        has_margin &= np.bincount(rows, 1 + is_double, len(elements)) > wanted
        values = 1 + (is_double & has_margin[rows])
        wanted = np.where(sizes < wanted, sizes * (needs.partial == "most"), wanted + has_margin)

        is_existing = self._is_existing[sites]
        wanted -= np.bincount(rows, values * is_existing, len(elements)).astype(np.int64)
        is_entry = ~is_existing & (wanted > 0)[rows]
        sites, values, is_row = sites[is_entry], values[is_entry], wanted > 0
        self.rows, self.columns = elements[is_row], distinct(sites)
        self.model = Model(
            np.concatenate(
                [[0], np.cumsum(np.bincount(rows[is_entry], None, len(wanted))[is_row])]
            ),
            self.columns.searchsorted(sites),
            len(self.columns),
            wanted[is_row],
            self._costs[self._hosts.searchsorted(self.columns)],
            values=values if values.max(initial=1) > 1 else None,
        )
        self.costs = self.model.costs


def _tightest(rows: list[tuple[Threat, Array]]) -> Iterator[tuple[Threat, Array]]:
    """Of one element's threats, those whose rows no other row implies."""
    kept: list[set[int]] = []
    for threat, sites in sorted(rows, key=lambda row: len(row[1])):
        own = set(sites.tolist())
        if not any(other <= own for other in kept):
            kept.append(own)
            yield threat, sites


def _after(reach: Reach, end: int, other_end: int) -> Reach:
    return reach.damaged([end]) if end == other_end else reach.damaged((), [end, other_end])
