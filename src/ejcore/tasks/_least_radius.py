"""The least radius at which so many new sites serve the demand."""

import time
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple, SupportsIndex

import numpy as np

from ejcore._kernels.breadth_first import components
from ejcore._support import Allowance, allowance, checks, show
from ejcore.domains.graphs import Covering, Question, WithinHops, named, read_question
from ejcore.errors import InfeasibleError, InputError, LimitError
from ejcore.networks import Array, Graph, Name, Network, Placement, as_network, listed
from ejcore.results import Placed
from ejcore.setcover import Solution
from ejcore.tasks._deploy import Report, answer, check_progress, deployment
from ejcore.tasks._place import lattice_start

SHARE_OF_A_TRIAL = 1 / 4  # of the time that is left, until the least radius is in sight
LEAST_SECONDS_FOR_SIZE = 2.0


def least_radius(
    network: Any,
    count: SupportsIndex,
    *,
    existing: Iterable[Name] = (),
    demand: Iterable[Name] | None = None,
    times: SupportsIndex = 1,
    partial: bool = False,
    unavailable: Iterable[Name] = (),
    spares: Iterable[Name] | None = None,
    costs: None = None,
    budget: None = None,
    weights: None = None,
    time_limit: float | None = 30.0,
    threads: int | None = None,
    progress: Report | None = None,
) -> Placed:
    """A placement of the least radius t ≥ 1 at which `count` new sites serve the demand.

    The result is `optimal` if it is proved that t − 1 would take more. With `partial`, the nodes
    that no radius could serve are left out. `progress` gets the bound on t and the best t so far.
    The other arguments are as for `place`, but `count` takes the place of costs and a budget.
    """
    limits, started = allowance(time_limit, threads), time.monotonic()
    check_progress(progress)
    network, count = as_network(network), checks.at_least(count, 0, "count")
    if not (costs is None and budget is None and weights is None):
        raise InputError(
            "a least radius is for a count of sites, and takes no costs, budget or weights"
        )
    question, stated = read_question(
        WithinHops(1, network),
        unavailable=unavailable,
        spares=spares,
        existing=existing,
        demand=demand,
        times=times,
        partial=partial,
    )
    search = _Search(question, network, count, limits, progress)
    t, covering, found = search.run()
    if found.bound < found.value:  # fewer sites may do, which is worth as much time again
        seconds = max(time.monotonic() - started, LEAST_SECONDS_FOR_SIZE)
        fewer = answer(covering, search.within(seconds), None, covering.sites_of(found.chosen))
        found = fewer if fewer.value <= found.value else found
    sites, figures = deployment(covering, found)
    optimal = search.bound == t
    figures |= {"optimal": optimal, "stopped": None if optimal else search.stopped}
    radius: dict[str, Any] = {
        "count": count,
        "radius_bound": search.bound,
        "radius_proof": search.proof,
    }
    return Placed(Placement.custom(t, sites, network), **stated, **figures, **radius, _listed=True)


class _Success(NamedTuple):
    t: int
    covering: Covering
    found: Solution


class _Search:
    """Doubles the radius until the sites are enough, and then bisects."""

    def __init__(
        self,
        question: Question,
        network: Network | Graph,
        count: int,
        limits: Allowance,
        progress: Report | None,
    ) -> None:
        self._question, self._network, self._count = question, network, count
        self._limits, self._progress = limits, progress
        self._never_served = len(_never_served(question, network, count))
        self._best: _Success | None = None
        self.bound = 1  # no lesser radius will do
        self.proof: tuple[Any, ...] = ()
        self.stopped = "time"

    def within(self, seconds: float) -> Allowance:
        deadline = min(self._limits.deadline, time.monotonic() + seconds)
        return self._limits._replace(deadline=deadline)

    def _seconds_left(self) -> float:
        return self._limits.deadline - time.monotonic()

    def run(self) -> _Success:
        low, high = 0, None  # radii that were found too small, and enough or too large to list
        refusal = None
        while high is None or (high - low > 1 and (not self._best or self._seconds_left() > 0)):
            t = max(2 * low, 1) if high is None else (low + high) // 2
            try:
                is_enough = self._try(t, self._seconds_left() * SHARE_OF_A_TRIAL)
            except LimitError as error:
                is_enough, refusal = True, error
            low, high = (low, t) if is_enough else (t, high)
        if not self._best:
            assert refusal, "only a refusal ends the search without a success"
            raise refusal
        while self.bound < self._best.t and self._seconds_left() > 0:
            if not self._try(self._best.t - 1, self._seconds_left()):
                break
        return self._best

    def _try(self, t: int, seconds: float) -> bool:
        """Whether few enough sites were found. If it is proved that none are, the bound rises."""
        self._report()
        covering = Covering(replace(self._question, reach=WithinHops(t, self._network)))
        if len(covering.unservable) > self._never_served:
            self.bound, self.proof = t + 1, ()
            return False
        start = lattice_start(t, self._network, covering.question)
        enough = min(self._count, len(covering.columns))
        found = answer(covering, self.within(seconds), self._report, start, enough)
        if found.value <= self._count:
            self._best = _Success(t, covering, found)
        elif found.bound > self._count:
            self.bound, self.proof = t + 1, found.steps
        else:
            self.stopped = found.stopped or "time"
        return found.value <= self._count

    def _report(self, *_: object) -> None:
        if self._progress:
            self._progress(self.bound, self._best.t if self._best else None)


def _never_served(question: Question, network: Network | Graph, count: int) -> Array:
    """The demand that no radius serves. Raises `InfeasibleError` if no radius answers at all."""
    names, starts, neighbours = listed(network)
    parts = components(starts, neighbours)
    size = int(parts.max()) + 1
    needs = question.times - np.bincount(parts[question.existing], minlength=size)
    is_short = np.bincount(parts[question.hosts], minlength=size) < needs
    never = question.demand[is_short[parts[question.demand]]]
    if len(never) and not question.partial:
        sites = "no site" if question.times == 1 else f"fewer than {question.times:,} sites"
        why = f"the parts of the network that hold {_some(named(names, never))} have {sites}"
        advice = "that may host; partial=True (--partial) serves the rest"
        raise InfeasibleError(named(names, never), None, "radius", f"{why} {advice}")
    needy = question.demand[((needs > 0) & ~is_short)[parts[question.demand]]]
    needy_parts, firsts = np.unique(parts[needy], return_index=True)
    if (least := int(needs[needy_parts].sum())) > count:
        examples = _some(named(names, needy[np.sort(firsts)]))
        where = f"{len(firsts):,} separate parts" if len(firsts) > 1 else "the part"
        why = (
            f"the demand lies in {where} of the network around {examples}, and needs {least:,} "
            f"new site{'s' * (least > 1)} at any radius, but the count is {count:,}"
        )
        raise InfeasibleError(named(names, needy), None, "radius", why)
    return np.asarray(never)


def _some(names: tuple[Name, ...]) -> str:
    return ", ".join(map(show, names[:6])) + f" and {len(names) - 6:,} more" * (len(names) > 6)
