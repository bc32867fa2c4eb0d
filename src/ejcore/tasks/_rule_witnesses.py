"""Thins a rule's witnesses out, so that its proof is short to read and quick to check."""

import time
from collections.abc import Sequence

from ejcore._geometry import hops
from ejcore._support import allowance
from ejcore.certificate.rules import TooMuchWork
from ejcore.domains.hexagons import ClusterSearch, HexagonProblem
from ejcore.networks import layout_of
from ejcore.results import Point, Rule, nodes_at, placement_on
from ejcore.setcover import Crew


def few_witnesses(
    cover: Rule, witnesses: Sequence[Point], late: int, deadline: float
) -> tuple[Point, ...]:
    """A few witnesses that need as many hosts as the cover has, or none if all fall short.

    They are tested at radius `late`, and at the least radius at which they can suffice.
    """

    def suffice(some: Sequence[Point], *radii: int) -> bool:
        return all(_hosts_needed(cover, some, t, deadline) >= cover.size for t in radii)

    witnesses = [witness for witness in witnesses if _in_region(cover, witness, late)]
    if not suffice(witnesses, late):
        return ()
    for since in range(cover.since, late + 1):
        kept = [witness for witness in witnesses if _in_region(cover, witness, since)]
        if suffice(kept, since, late):
            break
    halfway = (time.monotonic() + deadline) / 2
    for witness in kept[::-1]:
        others = [other for other in kept if other != witness]
        if time.monotonic() < halfway and suffice(others, late, since):
            kept = others
    return _in_sweep_order(kept, late)


def _in_sweep_order(witnesses: list[Point], t: int) -> tuple[Point, ...]:
    """Along the axis on which they spread most, so that a checker has few in play at a time."""
    axes = zip(*[(x, y, x + y) for x, y in nodes_at(witnesses, t)], strict=True)
    along = max(axes, key=lambda values: max(values) - min(values))
    return tuple(witness for _, witness in sorted(zip(along, witnesses, strict=True)))


def _in_region(cover: Rule, witness: Point, t: int) -> bool:
    ((x, y),) = nodes_at([witness], t)
    return any(hops(x - cx, y - cy) <= t for cx, cy in nodes_at(cover.failed, t))


def _hosts_needed(cover: Rule, witnesses: Sequence[Point], t: int, deadline: float) -> int:
    """A lower bound on the hosts that serve these witnesses at radius t."""
    if (left := deadline - time.monotonic()) < 0:
        raise TooMuchWork
    resources = layout_of(placement_on(cover.lattice, t)).resources_near(nodes_at(cover.failed, t))
    groups = [[node] for node in sorted(set(nodes_at(witnesses, t)))]
    search = ClusterSearch(HexagonProblem.of_nodes(t, groups, resources, False))
    Crew(allowance(left, 1)).run([search])
    return search.lower_bound
