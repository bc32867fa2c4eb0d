"""Thins a rule's witnesses out, so that its proof is short to read and quick to check."""

import time
from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from ejcore._geometry import STEPS, hops
from ejcore._support import Node
from ejcore.certificate.rules import TooMuchWork
from ejcore.results import LatticeName, Point, Rule, nodes_at, placement_on
from ejcore.tasks._min_cover import min_cover


def few_witnesses(
    cover: Rule, witnesses: Sequence[Point], late: int, deadline: float
) -> tuple[Point, ...]:
    """A few witnesses that need as many hosts as the cover has, or none if all fall short.

    They are tested at radius `late`, and at the least radius at which they can suffice.
    """
    witnesses = [witness for witness in witnesses if _in_region(cover, witness, late)]
    suffices_late = _bound_test(cover, witnesses, late, deadline)
    if not suffices_late(witnesses):
        return ()
    for since in range(cover.since, late + 1):
        kept = [witness for witness in witnesses if _in_region(cover, witness, since)]
        suffices_early = _bound_test(cover, kept, since, deadline)
        if suffices_early(kept) and suffices_late(kept):
            break
    halfway = (time.monotonic() + deadline) / 2
    for witness in kept[::-1]:
        others = [other for other in kept if other != witness]
        if time.monotonic() < halfway and suffices_late(others) and suffices_early(others):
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


def _bound_test(
    cover: Rule, witnesses: Sequence[Point], t: int, deadline: float
) -> Callable[[Sequence[Point]], bool]:
    """Tells whether some of these witnesses need as many hosts at radius t as the cover has."""
    hosts = _best_hosts(cover.lattice, nodes_at(witnesses, t), t) if witnesses else []

    def suffices(some: Sequence[Point]) -> bool:
        if (left := deadline - time.monotonic()) < 0:
            raise TooMuchWork
        found = min_cover(t, nodes_at(some, t), hosts, time_limit=left)
        return bool(found.lower_bound >= cover.size)

    return suffices


def _best_hosts(lattice: LatticeName, nodes: list[Node], t: int) -> list[Node]:
    """A host for each largest set of the nodes that one serves, found where balls' edges cross."""
    placement = placement_on(lattice, t)
    centres = {
        centre
        for (x, y), (u, v) in product(nodes, nodes)
        if hops(x - u, y - v) <= 2 * t
        for centre in ((x - t, v - t), (x - t, u + v - x), (u + v - y - 2 * t, y + t))
    }
    centres |= {(x + dx, y + dy) for x, y in centres if (x, y) in placement for dx, dy in STEPS}
    hosts = sorted(centre for centre in centres if centre not in placement)
    dx, dy = np.moveaxis(np.array(hosts)[:, None] - np.array(nodes), 2, 0)
    serves = np.packbits((abs(dx) <= t) & (abs(dy) <= t) & (abs(dx + dy) <= t), axis=1)
    host_of = {int.from_bytes(row, "big"): host for row, host in zip(serves, hosts, strict=True)}
    largest: list[int] = []
    for served in sorted(host_of, key=int.bit_count, reverse=True):
        if all(served & ~other for other in largest):
            largest.append(served)
    return [host_of[served] for served in largest]
