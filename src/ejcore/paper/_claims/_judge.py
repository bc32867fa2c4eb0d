"""What a claim is, and how its verdict follows from computed values."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from ejcore._geometry import cross
from ejcore._support import Node
from ejcore.errors import EJError
from ejcore.networks import Placement
from ejcore.paper._every_radius import prove_least_overlap, prove_shape
from ejcore.paper._lattices import resources_at
from ejcore.results import LatticeName, Objective, placement_on

HOLDS = "holds"
PAPER_ONLY = "holds only on the paper's lattice"
CORRECTED = "corrected"
FAILS = "fails"  # neither the paper's value nor the recorded correction came out

NOT_RESOURCES = "not resources"

PAPER: tuple[LatticeName, ...] = ("paper",)
BOTH: tuple[LatticeName, ...] = ("paper", "perfect")

Compute = Callable[[Placement], Any]
Faults = Callable[[int], Sequence[Node]]  # each coordinate is linear in t


def listed(least: int = 1) -> tuple[int, ...]:
    """The radii for a check that lists nodes."""
    return tuple(range(least, 21))


def unlisted(least: int = 1) -> tuple[int, ...]:
    return (*listed(least), 1_000_000)


@dataclass(frozen=True)
class Claim:
    """`stated` and `instead` are values or functions of t. `compute` never sees them."""

    source: str
    text: str
    compute: Compute
    stated: Any
    radii: Sequence[int] = unlisted()
    lattices: tuple[LatticeName, ...] = ("perfect",)
    recorded: str = HOLDS
    instead: Any = NOT_RESOURCES  # the value on a lattice where the paper's does not hold
    combine: Callable[[list[Any]], Any] | None = None  # makes one value of all the radii's
    about: Faults = lambda t: ()  # the claim says nothing on a lattice where these cannot fail
    faults: Sequence[
        Faults
    ] = ()  # if `stated` is the least `objective` of each, to prove for all t
    objective: Objective = "size"  # for an overlap, `stated` is a quadratic


class Claims(list[Claim]):
    def add(self, source: str, text: str, **fields: Any) -> Callable[[Compute], Compute]:
        """A decorator for the function that computes what the paper states."""

        def register(compute: Compute) -> Compute:
            self.append(Claim(source, text, compute, **fields))
            return compute

        return register


@dataclass(frozen=True)
class Finding:
    """One claim, recomputed. The values are those at radius `at`, or over all radii if None."""

    source: str  # where the paper says it
    claim: str
    paper: Any
    computed: dict[str, Any]  # by lattice
    at: int | None
    radii: tuple[int, ...]
    verdict: str
    recorded: str  # the verdict that ejcore expects
    proved_since: int | None = None  # the paper's value is proved for every t from this one on


def judge(claim: Claim) -> Finding:
    values = {lattice: _values(claim, lattice) for lattice in claim.lattices}
    radii = list(values[claim.lattices[0]])

    def departures(lattice: LatticeName, expected: Any) -> list[int | None]:
        return [t for t in radii if values[lattice][t] != _at(expected, t)]

    refuting = [lattice for lattice in claim.lattices if departures(lattice, claim.stated)]
    expected = claim.stated if claim.recorded == HOLDS else claim.instead
    unforeseen = [t for lattice in refuting for t in departures(lattice, expected)]
    if unforeseen:
        verdict = FAILS
    elif not refuting:
        verdict = HOLDS
    elif "paper" in claim.lattices and "paper" not in refuting:
        verdict = PAPER_ONLY
    else:
        verdict = CORRECTED
    at = unforeseen[0] if unforeseen else _typical(radii)
    holding = [lattice for lattice in claim.lattices if lattice not in refuting]
    proofs = [
        _always_holds(claim, faults, lattice) for faults, lattice in product(claim.faults, holding)
    ]
    return Finding(
        claim.source,
        claim.text,
        paper=_at(claim.stated, at),
        computed={lattice: values[lattice][at] for lattice in claim.lattices},
        at=at,
        radii=tuple(claim.radii),
        verdict=verdict,
        recorded=claim.recorded,
        proved_since=claim.radii[0] if proofs and all(proofs) else None,
    )


def _values(claim: Claim, lattice: LatticeName) -> dict[int | None, Any]:
    def value(on: Placement) -> Any:
        return claim.compute(on) if all(p in on for p in claim.about(on.t)) else NOT_RESOURCES

    try:
        values = [value(placement_on(lattice, t)) for t in claim.radii]
    except EJError as error:  # such as a cover that is none
        return dict.fromkeys([None] if claim.combine else claim.radii, f"error: {error}")
    if claim.combine:
        return {None: claim.combine(values)}
    return dict(zip(claim.radii, values, strict=True))


def _always_holds(claim: Claim, faults: Faults, lattice: LatticeName) -> bool:
    """Whether the stated value is proved of the faults, from the least of the claim's radii on."""
    radii = claim.radii
    u, v = resources_at(lattice, radii[-1], [(1, 0), (0, 1)])
    cells = [(cross(p, v) // cross(u, v), cross(u, p) // cross(u, v)) for p in faults(radii[-1])]
    if len(radii) < 2 or any(resources_at(lattice, t, cells) != list(faults(t)) for t in radii):
        return False
    prove = prove_least_overlap if claim.objective == "overlap" else prove_shape
    try:
        rule, plans = prove(tuple(cells), lattice)
    except EJError:
        return False
    # Quadratics that agree at three radii are the same.
    last = max(rule.since, radii[0]) + 2
    plans += tuple(map(rule.at, range(rule.since, last + 1)))
    return all(
        getattr(plan, claim.objective) == _at(claim.stated, plan.t) and plan.optimal
        for plan in plans
        if plan.t >= radii[0]
    )


def _at(value: Any, t: int | None) -> Any:
    return value(t) if callable(value) else value


def _typical(radii: list[int | None]) -> int | None:
    """The largest radius whose values are still short enough to read."""
    return max((t for t in radii if t and t <= 20), default=radii[0])
