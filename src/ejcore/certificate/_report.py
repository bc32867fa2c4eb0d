"""The checks that every kind of result shares, and the verdict as it builds up."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ejcore._support import show
from ejcore.certificate._arrays import Array, unique
from ejcore.certificate._limits import Clock, OutOfTime, TooMuchWork, Wrong

UNSERVED_LISTED = 10_000

Fields = dict[str, Any]


class Report:
    """A stored result, and what has been found about it. A false claim raises `Wrong`.

    The clock is for the checks that decide `valid`. Proofs have until the deadline.
    """

    def __init__(self, noun: str, fields: Fields, clock: Clock, deadline: float) -> None:
        self.noun, self.clock, self._deadline = noun, clock, deadline
        self.fields: Fields = {"unserved": [], "unserved_count": 0, **fields}
        self.proved: float = 0  # of the lower bound
        self.findings: list[str] = []
        self.open_claims: list[str] = []

    def compare(self, **found: object) -> None:
        """Each of these figures must be as the result states it."""
        for key, value in found.items():
            stated = self.fields[key]
            if (exact(stated, key) if isinstance(value, Fraction) else stated) != value:
                raise Wrong(f"the {self.noun} gives its {key} as {show(stated)}, not {said(value)}")

    def compare_repair(self, size: int, served: Counter[int]) -> None:
        """`served` counts the nodes of the failed region by the times that they are served."""
        figures = {times: nodes for times, nodes in sorted(served.items()) if times}
        self.compare(
            size=size,
            overlap=sum((times - 1) * nodes for times, nodes in figures.items()),
            multiplicities={str(times): nodes for times, nodes in figures.items()},
        )
        but = f" but for {served[0]:,} that no allowed host reaches" if served[0] else ""
        overlap = self.fields["overlap"]
        self.findings.append(f"every failed node is served{but}, with overlap {overlap}")

    def compare_unserved(self, count: int, listed: Array) -> None:
        self.compare(unserved_count=count)
        due = min(count, UNSERVED_LISTED)
        if not len(listed) == len(unique(listed)) == due:
            raise Wrong(f"the {self.noun} must list {due} of its unserved nodes, each once")

    def check_order(self, lesser: str, greater: str, *, is_objective: bool = True) -> None:
        """The keys name a figure and its bound. An optimal result's objective meets the bound."""
        low, high = exact(self.fields[lesser], lesser), exact(self.fields[greater], greater)
        if low > high:
            raise Wrong(
                f"the {self.noun} gives its {lesser} as {said(low)}, which exceeds its {greater} "
                f"of {said(high)}"
            )
        if low < high and is_objective and self.fields["optimal"]:
            raise Wrong(
                f"the {self.noun} is called optimal, but gives its {lesser} as {said(low)} and its "
                f"{greater} as {said(high)}"
            )

    @contextmanager
    def rechecking(self, claim: str) -> Iterator[None]:
        """The block checks a proof. If that is too much work, the claim is left open."""
        self.clock.deadline = self._deadline
        try:
            yield
        except TooMuchWork as error:
            limit = "time limit" if isinstance(error, OutOfTime) else "checker's size limits"
            self.open_claims.append(f"{claim} is too much work to confirm within the {limit}")

    def state_bound(self, answer: str, hosts: str) -> None:
        size = self.fields["size"]
        hosts = hosts.removesuffix("s") if size == 1 else hosts
        self.findings.append(
            f"no {answer} has fewer than {size} {hosts}"
            if self.proved == size
            else f"the {self.noun} has {size} {hosts}, and at least {self.proved} are needed"
        )

    def recheck_overlap(self, check: Callable[[], None]) -> None:
        """Run the check if a plan claims the least overlap, which rests on the least size."""
        fields = self.fields
        if not (fields["objective"] == "overlap" and fields["optimal"] and fields["overlap"]):
            return
        if self.open_claims:
            self.open_claims.append("that the overlap is the least is not rechecked")
            return
        with self.rechecking("that the overlap is the least"):
            check()
            self.findings.append("none of that size has less overlap")


def exact(value: Any, what: str) -> Fraction:
    return Fraction(*ratio(value, what))


def ratio(value: Any, what: str) -> tuple[int, int]:
    """A stored number means the decimal that it prints as."""
    if type(value) not in (int, float) or not 0 <= value < math.inf:
        raise Wrong(f"{what} must be a finite number of at least 0, not {show(value)}")
    return (value, 1) if type(value) is int else Decimal(repr(value)).as_integer_ratio()


def said(value: object) -> str:
    if isinstance(value, Fraction):
        return str(value if value.denominator == 1 else float(value))
    return show(value)
