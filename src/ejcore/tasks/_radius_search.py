"""Searches for the least radius at which a count of new sites is enough. Radii are whole units."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ejcore._support import Allowance, ball_size, counted
from ejcore.domains.graphs import (
    AmountProgress,
    Answer,
    Completion,
    Covering,
    Generation,
    Needs,
    Solvable,
    Survival,
    covering_of,
    named,
)
from ejcore.domains.hexagons import even_spreads
from ejcore.errors import InfeasibleError, InputError, LimitError
from ejcore.networks import FAR, Array, Network, mesh_of
from ejcore.tasks._deploy import lattice_start

SHARE_OF_A_TRIAL = 1 / 4  # of the time that is left, until the least radius is in sight
MOST_GUESSING_WORK = 10**8  # sites times elements
WORK_THAT_IS_FREE = 10**6  # of the same; so little guessing is done even when the time is up
GUESSED_SHARE = 16  # guesses narrow the radius down to this part of itself
NEAR_SHARE = 8  # radii are near one another if they differ by less than this part
FEW_SITES = 16  # for which the engine narrows the radius sooner than guesses do
MOST_SPREAD_SITES = 10_000
NONE = np.zeros(0, np.int64)


class Success(NamedTuple):
    radius: int
    added: Array
    solved: tuple[Solvable, Answer] | None = None  # if the engine found it, at this very radius
    generated: Array = NONE


class RadiusSearch:
    """Finds some radius at which the sites are enough, and then bisects."""

    def __init__(
        self, needs: Needs, count: int, limits: Allowance, progress: AmountProgress | None
    ) -> None:
        self._needs, self._reach, self._count = needs, needs.reach, count
        self._limits, self._progress = limits, progress
        self._work = count * len(needs.reach.elements)  # of one guess, at the most
        self._generated = NONE  # the rows, which are kept from one radius to the next
        self._wide = FAR  # the least radius at which the balls were found to be wide
        self._best: Success | None = None
        self._least = 0 if needs.reach.has_lengths else 1
        self.bound = self._least  # no lesser radius will do
        self.proof = Answer(NONE, 0, 0, None, ())  # of that
        self.witnesses: Array | None = None  # the demand that the proof speaks of, if not all
        self.stopped = "time"

    def _seconds_left(self) -> float:
        return self._limits.deadline - time.monotonic()

    @property
    def _guessing_deadline(self) -> float:
        is_free = not self._best or self._work <= WORK_THAT_IS_FREE
        return math.inf if is_free else self._limits.deadline

    def run(self) -> Success:
        if not self._needs.survive:
            self._guess_well()
        self._narrow(self._try_briefly, lambda radius: self._seconds_left() > 0 and 1)
        if not self._best:
            raise self._no_radius()
        while self.bound < self._best.radius and self._seconds_left() > 0:
            if not self._try(self._best.radius - 1, self._limits):
                break
        return self._best._replace(generated=self._generated)

    def _guess_well(self) -> None:
        """Guesses give a fair answer at once, unless there are many sites to place one by one."""
        if isinstance(network := self._reach.network, Network):
            self._bound_by_counting()
            self._spread_evenly(network)
        if self._needs.most_times == 1:
            hosts = self._needs.hosts
            self._offer(
                hosts[:: -(-len(hosts) // self._count)] if self._count and len(hosts) else NONE
            )
        if self._work <= MOST_GUESSING_WORK:
            self._spread_apart()
        is_quick = self._count <= FEW_SITES and self._seconds_left() > 1
        if not self._best or (self._work <= MOST_GUESSING_WORK and not is_quick):
            self._narrow(
                self._guess,
                lambda radius: (
                    time.monotonic() < self._guessing_deadline
                    and (radius // GUESSED_SHARE * self._reach.has_lengths or 1)
                ),
            )

    def _narrow(self, is_enough: Callable[[int], bool], precision: Callable[[int], int]) -> None:
        """Go on while the gap is over the `precision` of the best radius, and that is not 0."""
        widest, low = self._reach.widest, self.bound - 1  # the greatest that was tried in vain
        while not self._best and low < widest:
            radius = min(max(2 * low, widest // len(self._reach.sites), 1), widest)
            low = low if is_enough(radius) else radius
        has_failed = False
        while self._best and 0 < precision(self._best.radius) < self._best.radius - low:
            radius = (low + self._best.radius) // 2
            # Most radii are no distance that occurs, so the best so far may well be the least.
            gap = self._best.radius - low
            if has_failed and precision(radius) == 1 and NEAR_SHARE * gap < self._best.radius:
                radius = self._best.radius - 1
            has_failed = not is_enough(radius)
            low = radius if has_failed else low

    def _bound_by_counting(self) -> None:
        """No site on hexagons serves more than a ball. The checker needs no steps to see this."""
        needs = self._needs
        sites, services = self._count + len(needs.existing), needs.times[needs.demand].sum()
        while sites * ball_size(self.bound) < services:
            self.bound += 1

    def _spread_evenly(self, network: Network) -> None:
        """On a wrapped network, a rounded lattice is better than a search would soon find."""
        needs, mesh = self._needs, mesh_of(network)
        if needs.most_times == 1 and self.bound > 1 and self._count <= MOST_SPREAD_SITES:
            for nodes in even_spreads(self._count, mesh):
                added = self._reach.read_sites(mesh.shown(nodes), "a lattice", absent=True)
                self._offer(np.intersect1d(added, needs.hosts))

    def _spread_apart(self) -> None:
        """Each time, give the element that is farthest from the sites its nearest host.

        That comes within about twice the least radius, and those elements show as much, since two
        that are more than 2t apart share no site (Gonzalez, 1985).
        """
        needs, reach = self._needs, self._reach.at(self._reach.widest)
        is_free = np.zeros(len(reach.sites), bool)
        is_free[needs.hosts] = True
        distances, far, added = reach.distances(needs.existing, needs.demand), [], []
        apart = reach.widest
        for turn in range(self._count // needs.most_times + 1):
            apart = min(apart, int(distances.max(initial=0)))
            if apart <= 2 * self.bound or time.monotonic() >= self._guessing_deadline:
                return
            far.append(int(needs.demand[distances.argmax()]))
            if turn < self._count // needs.most_times:
                added += reach.nearest_sites(far[-1], is_free, 1).tolist()
                nearer = reach.at(apart).distances(added[-1:], needs.demand)
                distances, is_free[added] = np.minimum(distances, nearer), False
        self._generated = np.unique(far)
        if needs.most_times == 1:
            self._offer(np.array(sorted(added), np.int64))
        radius = (apart - 1) // 2
        witnesses = replace(self._at(radius), demand=self._generated)
        try:
            self._solve(radius, Covering(witnesses), self._limits)
        except LimitError:
            return

    def _at(self, radius: int) -> Needs:
        return replace(self._needs, reach=self._reach.at(radius), partial=False)

    def _offer(self, added: Array) -> None:
        """Keep any sites, if each element needs one and they are the best so far."""
        radius = self._radius_of(added, self._reach.widest)
        if radius < (self._best.radius if self._best else FAR):
            self._best = Success(radius, added)

    def _radius_of(self, added: Array, radius: int) -> int:
        """The least at which these sites do. Where that is hard to find, the one that is given."""
        needs, reach = self._needs, self._reach.at(radius)
        sites = np.union1d(needs.existing, added)
        if needs.survive or (needs.most_times > 1 and not reach.has_lengths):
            return radius
        if needs.most_times == 1:
            return int(reach.distances(sites, needs.demand).max(initial=self._least))
        try:
            _, elements, distances, _ = reach.routes(sites)
        except LimitError:
            return radius
        order = np.lexsort([distances, elements])
        lasts = elements[order].searchsorted(needs.demand) + needs.times[needs.demand] - 1
        return int(distances[order[lasts]].max(initial=0))

    def _guess(self, radius: int) -> bool:
        needs = self._at(radius)
        completion, starts, lattice = Completion(needs), [NONE], lattice_start(needs)
        if lattice is not None and 0 < len(lattice) <= self._count:
            starts.insert(0, np.intersect1d(lattice, needs.hosts))
        for start in starts:
            found = completion.completed(start, self._count, self._guessing_deadline)
            if found.is_cover and len(found.added) <= self._count:
                added = completion.without_needless(found.added, self._limits.deadline)
                self._best = Success(self._radius_of(added, radius), added)
                return True
        return False

    def _try_briefly(self, radius: int) -> bool:
        is_last = radius == self._reach.widest
        share = 1 if is_last else SHARE_OF_A_TRIAL
        return self._try(radius, self._limits.share(share))

    def _try(self, radius: int, limits: Allowance) -> bool:
        """Whether few enough sites were found. If it is proved that none are, the bound rises."""
        self._report()
        needs, is_wide = self._at(radius), radius > self._wide - self._wide // NEAR_SHARE
        covering = (Generation if is_wide else covering_of)(needs, self._generated)
        found = self._solve(radius, covering, limits, lattice_start(needs))
        if isinstance(covering, Generation):
            self._generated = np.union1d(self._generated, covering.generated)
            self._wide = self._wide if is_wide else radius
        if found:
            least = self._radius_of(found.added, radius)
            self._best = Success(least, found.added, (covering, found) if least == radius else None)
        return found is not None

    def _solve(
        self, radius: int, covering: Solvable, limits: Allowance, start: Array | None = None
    ) -> Answer | None:
        """An answer with few enough sites, if one is found."""
        found, demand = Answer(NONE, 0, 0, None, ()), covering.needs.demand
        if covering.is_feasible:
            enough = min(self._count, len(covering.columns))
            found = covering.solve(limits, self._report, start=start, enough=enough)
        if covering.is_feasible:  # Where rows are generated, that is only known by now.
            if found.value <= min(self._count, len(covering.columns)):
                return found
            if found.bound <= self._count:
                self.stopped = found.stopped or "time"
                return None
        elif isinstance(covering, Survival):
            found = found._replace(threats=covering.fatal[:1])
        else:
            found, demand = found._replace(steps=()), covering.unservable[:1]
        if radius >= self.bound:
            self.bound, self.proof = radius + 1, found
            self.witnesses = None if demand is self._needs.demand else demand
        return None

    def _no_radius(self) -> Exception:
        needs, sites = self._at(self._reach.widest), counted(self._count, "new site")
        if self.bound <= self._reach.widest:
            return InputError(f"the time limit ran out before any radius was found for {sites}")
        covering_of(needs).check_feasible("radius")
        aim = "keep the demand served after every fault" if needs.survive else "serve the demand"
        why = f"at no radius do {sites} {aim}"
        return InfeasibleError(named(needs.reach.elements, needs.demand), None, "radius", why)

    def _report(self, *_: object) -> None:
        if self._progress:
            length = self._reach.scale.length
            self._progress(length(self.bound), length(self._best.radius) if self._best else None)
