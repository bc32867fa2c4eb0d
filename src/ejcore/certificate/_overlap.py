"""Checks that no repair of the same, least, size has less overlap. This lists nodes and hosts."""

from collections.abc import Iterator
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from ejcore.certificate._arrays import Array, among, ball_size, components, groups, places, unique
from ejcore.certificate._graph import joined
from ejcore.certificate._limits import Clock, TooLarge, Wrong
from ejcore.certificate._task import Task

MAX_PAIRS = 30_000_000  # of a node and a host that serves it, among replacements that lie close
MOST_REMEMBERED = 2_000_000


class Cluster(NamedTuple):
    """Nodes that no host serves together with any others. Each is a bit of these numbers."""

    balls: frozenset[int]  # what each allowed host serves
    witnesses: int
    size: int  # of the plan here
    overlap: int


def check_least_overlap(task: Task, replacements: Array, witnesses: Array) -> None:
    """The replacements must be known to be the fewest, so that each cluster's share is too."""
    clusters = dict(_clusters(task, replacements, witnesses))
    for cluster in sorted(clusters, key=lambda cluster: cluster.size):
        if _Search(cluster, task.graph.clock).finds_less():
            raise Wrong(
                f"the overlap is said to be the least, but around {clusters[cluster]} as many "
                f"replacements overlap by less than {cluster.overlap}"
            )


def _clusters(
    task: Task, replacements: Array, witnesses: Array
) -> Iterator[tuple[Cluster, tuple[int, ...]]]:
    """Each cluster that has overlap, and a node of it."""
    graph = task.graph
    ball = min(
        ball_size(graph.radius), graph.order if graph.periods or graph.patch is not None else 2**62
    )
    close = joined(graph.pairs(replacements, replacements, 4 * graph.t, whole=True))
    for group in groups(components(len(replacements), *close)):
        chosen = replacements[group]
        if len(chosen) * ball > MAX_PAIRS:
            raise TooLarge
        nodes = graph.with_balls(chosen)
        nodes = nodes[task.needs_service(nodes)]
        times = graph.times_reached(nodes, chosen)
        nodes, times = nodes[times > 0], times[times > 0]
        if (times == 1).all():
            continue
        if len(nodes) * ball > MAX_PAIRS:
            raise TooLarge
        hosts = task.allowed(graph.with_balls(nodes))
        node, host = joined(graph.pairs(nodes, hosts, graph.t))
        labels = components(len(nodes) + len(hosts), node, len(nodes) + host)
        is_witness = among(nodes, witnesses)
        chosen_labels = labels[len(nodes) + places(chosen, hosts)]
        for pairs in groups(labels[node]):
            own, servers = unique(node[pairs]), unique(host[pairs])
            if overlap := int((times[own] - 1).sum()):
                if len(own) * len(servers) > 8 * MAX_PAIRS:
                    raise TooLarge
                serves = np.zeros((len(servers), len(own)), bool)
                serves[np.searchsorted(servers, host[pairs]), np.searchsorted(own, node[pairs])] = (
                    True
                )
                size = int((chosen_labels == labels[own[0]]).sum())
                cluster = Cluster(
                    frozenset(map(_bits, serves)), _bits(is_witness[own]), size, overlap
                )
                yield cluster, graph.shown(nodes[own[0]])


def _bits(flags: Array) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


class _Search:
    """Depth first. A ball costs the nodes that it serves again, which only grow along a path."""

    def __init__(self, cluster: Cluster, clock: Clock) -> None:
        self._cluster, self._clock = cluster, clock
        self._nodes = reduce(or_, cluster.balls)
        self._strongest: list[int] = []
        for served in sorted(
            {ball & cluster.witnesses for ball in cluster.balls}, key=int.bit_count, reverse=True
        ):
            if all(served & ~larger for larger in self._strongest):
                self._strongest.append(served)
        self._enough: dict[tuple[int, int], bool] = {}
        self._failed: dict[tuple[int, int], int] = {}

    def finds_less(self) -> bool:
        balls, _, size, overlap = self._cluster
        return self._completes(self._nodes, size, overlap - 1, sorted(balls))

    def _completes(self, bare: int, left: int, room: int, balls: list[int]) -> bool:
        """Whether `left` of the balls serve the bare nodes, at a cost of at most `room`."""
        if not bare:
            return True
        if self._failed.get((bare, left), -1) >= room:
            return False
        self._clock.check()
        served, witnesses = self._nodes ^ bare, bare & self._cluster.witnesses
        if left == 1:
            return any(
                ball & bare == bare and (ball & served).bit_count() <= room for ball in balls
            )
        balls = [
            ball
            for ball in balls
            if (ball & served).bit_count() <= room and self._suffice(witnesses & ~ball, left - 1)
        ]
        node = _rarest(bare, balls)
        choices, balls = [b for b in balls if b & node], [b for b in balls if not b & node]
        while choices:
            ball = choices.pop()  # once tried, it is in no cover that is still to be found
            if self._completes(
                bare & ~ball, left - 1, room - (ball & served).bit_count(), balls + choices
            ):
                return True
        if len(self._failed) < MOST_REMEMBERED:
            self._failed[bare, left] = room
        return False

    def _suffice(self, witnesses: int, count: int) -> bool:
        """Whether so many balls can serve these witnesses."""
        if not witnesses or not count:
            return not witnesses
        if (known := self._enough.get((witnesses, count))) is None:
            self._clock.check()
            first = witnesses & -witnesses
            known = any(
                self._suffice(witnesses & ~s, count - 1) for s in self._strongest if s & first
            )
            if len(self._enough) < MOST_REMEMBERED:
                self._enough[witnesses, count] = known
        return known


def _rarest(nodes: int, balls: list[int]) -> int:
    """One of the nodes that the fewest balls hold."""
    digits = [0] * len(balls).bit_length()  # of each node's count, in binary
    for carry in balls:
        place = 0
        while carry:
            digits[place], carry = digits[place] ^ carry, digits[place] & carry
            place += 1
    for digit in reversed(digits):
        nodes = nodes & ~digit or nodes
    return nodes & -nodes
