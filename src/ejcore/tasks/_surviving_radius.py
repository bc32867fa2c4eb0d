"""The least radius at which a count of new sites survives any one fault."""

import time
from dataclasses import replace

from ejcore._support import Allowance, counted
from ejcore.domains.graphs import AmountProgress, Answer, Needs, Survival, named
from ejcore.errors import InfeasibleError, InputError
from ejcore.networks import reach_of

SHARE_OF_A_TRIAL = 1 / 4  # of the time that is left, until the least radius is in sight


class SurvivingRadius:
    """Doubles the radius until the sites are enough, and then bisects."""

    def __init__(
        self, needs: Needs, count: int, limits: Allowance, progress: AmountProgress | None
    ) -> None:
        if needs.partial:
            raise InputError(
                "a least radius cannot have both survive (--survive) and partial, since the faults "
                "that are passed over would change with the radius"
            )
        self._needs, self._count = replace(needs, costs=None), count
        self._limits, self._progress = limits, progress
        self.t: int | None = None  # the least radius that is known to do, with these sites
        self.added = needs.hosts[:0]
        self.bound = 1  # no lesser radius will do
        self.proof = Answer(self.added, 0, 0, None, ())  # of that
        self.stopped = "time"

    def run(self) -> int:
        widest, low = len(self._needs.reach.sites), 0
        while self.t is None or (self.t - low > 1 and self._seconds_left() > 0):
            t = min(max(2 * low, 1), widest) if self.t is None else (low + self.t) // 2
            is_last = self.t is None and t == widest
            if not self._try(t, 1 if is_last else SHARE_OF_A_TRIAL):
                low = t
                if is_last:
                    raise self._no_radius(t)
        while self.bound < self.t and self._seconds_left() > 0 and self._try(self.t - 1, 1):
            pass
        return self.t

    def _seconds_left(self) -> float:
        return self._limits.deadline - time.monotonic()

    def _at(self, t: int) -> Survival:
        return Survival(replace(self._needs, reach=reach_of(self._needs.reach.network, t)))

    def _try(self, t: int, share: float) -> bool:
        """Whether few enough sites were found. If it is proved that none are, the bound rises."""
        if self._progress:
            self._progress(self.bound, self.t)
        if not (covering := self._at(t)).is_feasible:
            self.bound, self.proof = (
                t + 1,
                self.proof._replace(steps=(), threats=covering.fatal[:1]),
            )
            return False
        turn = self._limits._replace(deadline=time.monotonic() + share * self._seconds_left())
        found = covering.solve(turn, enough=self._count)
        if found.value <= self._count:
            self.t, self.added = t, found.added
        elif found.bound > self._count:
            self.bound, self.proof = t + 1, found
        else:
            self.stopped = found.stopped or "time"
        return found.value <= self._count

    def _no_radius(self, widest: int) -> Exception:
        self._at(widest).check_feasible("radius")
        sites = counted(self._count, "new site")
        if self.bound <= widest:
            return InputError(f"the time limit ran out before any radius was found for {sites}")
        why = f"at no radius do {sites} keep the demand served after every fault"
        return InfeasibleError(
            named(self._needs.reach.elements, self._needs.demand), None, "radius", why
        )
