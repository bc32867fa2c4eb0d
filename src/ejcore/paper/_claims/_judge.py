"""What a claim is, and how its verdict follows from computed values."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from ejcore.errors import EJError
from ejcore.networks import Placement
from ejcore.paper._claims._for_all import Faults, always_needs
from ejcore.results import LatticeName, placement_on

HOLDS = "holds"
PAPER_ONLY = "holds only on the paper's lattice"
CORRECTED = "corrected"
FAILS = "fails"  # neither the paper's value nor the recorded correction came out

NOT_RESOURCES = "not resources"

PAPER: tuple[LatticeName, ...] = ("paper",)
BOTH: tuple[LatticeName, ...] = ("paper", "perfect")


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
    radii: Sequence[int]
    stated: Any
    compute: Callable[[Placement], Any]
    lattices: tuple[LatticeName, ...] = ("perfect",)
    recorded: str = HOLDS
    instead: Any = NOT_RESOURCES  # the value on a lattice where the paper's does not hold
    combine: Callable[[list[Any]], Any] | None = None  # makes one value of all the radii's
    faults: Sequence[Faults] = ()  # if `stated` is the repair number of each, to prove for all t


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
        always_needs(claim.stated, faults, lattice, claim.radii)
        for faults, lattice in product(claim.faults, holding)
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
    try:
        values = [claim.compute(placement_on(lattice, t)) for t in claim.radii]
    except EJError as error:  # such as a cover that is none
        return dict.fromkeys([None] if claim.combine else claim.radii, f"error: {error}")
    if claim.combine:
        return {None: claim.combine(values)}
    return dict(zip(claim.radii, values, strict=True))


def _at(value: Any, t: int | None) -> Any:
    return value(t) if callable(value) else value


def _typical(radii: list[int | None]) -> int | None:
    """The largest radius whose values are still short enough to read."""
    return max((t for t in radii if t and t <= 20), default=radii[0])
