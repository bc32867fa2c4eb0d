"""Checks that no repair of the same, least, size has less overlap. This lists nodes and hosts."""

import time
from collections.abc import Iterator
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from ejcore.certificate._arrays import (
    STEPS,
    Array,
    among,
    ball_size,
    components,
    groups,
    keys,
    places,
    unique,
)
from ejcore.certificate._limits import Clock, OutOfTime, TooLarge
from ejcore.certificate.hexagons._graph import MAX_PAIRS, StoredMesh, joined
from ejcore.certificate.hexagons._task import StoredTask

MAX_SIZE = 200  # of a cluster, which is the depth of its search
MOST_REMEMBERED = 1_000_000
# A search first gets a share of its time as a trial. After that it is given up if, at its pace so
# far, it would take many times the time allowed.
TRIAL_SHARE = 1 / 60
LEAST_TRIAL_SECONDS = 1.0
HOPELESS_FACTOR = 20


class NodeGroup(NamedTuple):
    """Nodes that no host serves together with any others. Each is a bit of these numbers."""

    balls: frozenset[int]  # what each allowed host serves
    landmarks: int  # a few nodes that are about as hard to serve as all
    weights: tuple[int, ...]  # the nodes whose weight has a 1 in each binary place
    size: int  # of the plan here
    overlap: int


def check_least_overlap(
    task: StoredTask, replacements: Array, witnesses: Array, weights: Array
) -> None:
    """The replacements must be known to be the fewest, so that each cluster's share is too.

    The witnesses and their weights only guide the search.
    """
    graph, order = task.graph, np.argsort(keys(witnesses))
    witnesses, weights = witnesses[order], weights[order]
    clusters: dict[NodeGroup, Array] = {}  # equal ones are searched once
    for nodes, serves, size, overlap in _overlapping(task, replacements):
        place = places(nodes, witnesses)
        landmarks = (place >= 0) | _are_corners(graph, nodes)
        own = np.where(place >= 0, weights[place], 0)
        digits = tuple(_bits(own >> digit & 1) for digit in range(int(own.max()).bit_length()))
        balls = frozenset(map(_bits, serves))
        clusters[NodeGroup(balls, _bits(landmarks), digits, size, overlap)] = nodes
    for cluster in sorted(clusters, key=lambda cluster: cluster.size):
        if _Search(cluster, graph.clock).finds_less():
            graph.refuse(
                clusters[cluster],
                "the overlap is said to be the least, but around {} as many replacements overlap "
                f"by less than {cluster.overlap}",
            )


def _overlapping(task: StoredTask, replacements: Array) -> Iterator[tuple[Array, Array, int, int]]:
    """Of each cluster with overlap: its nodes, which each host serves, its size and overlap."""
    graph = task.graph
    ball = min(ball_size(graph.radius), graph.order) if graph.is_finite else ball_size(graph.t)
    close = joined(graph.pairs(replacements, replacements, 4 * graph.t, whole=True))
    for group in groups(components(len(replacements), *close)):
        chosen = replacements[group]
        if len(chosen) * ball > MAX_PAIRS // 10:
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
        sizes = np.bincount(labels[len(nodes) + places(chosen, hosts)])
        for pairs in groups(labels[node]):
            graph.clock.check()
            own, servers = unique(node[pairs]), unique(host[pairs])
            if overlap := int((times[own] - 1).sum()):
                if len(own) * len(servers) > 8 * MAX_PAIRS or sizes[own[0]] > MAX_SIZE:
                    raise TooLarge
                serves = np.zeros((len(servers), len(own)), bool)
                serves[servers.searchsorted(host[pairs]), own.searchsorted(node[pairs])] = True
                yield nodes[own], serves, int(sizes[own[0]]), overlap


def _are_corners(graph: StoredMesh, nodes: Array) -> Array:
    return np.asarray(np.sum([among(graph.name(nodes + step), nodes) for step in STEPS], 0) <= 3)


def _bits(flags: Array) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


class _Search:
    """Depth first. A ball costs the nodes that it serves again, which only grow along a path."""

    def __init__(self, cluster: NodeGroup, clock: Clock) -> None:
        self._cluster, self._clock = cluster, clock
        self._start, self._allowed = time.thread_time(), clock.deadline - time.monotonic()
        self._done = 0.0  # the share of the search, if all branches at a fork were equal
        self._nodes = reduce(or_, cluster.balls)
        self._strongest: list[int] = []
        by_landmarks = {ball & cluster.landmarks for ball in cluster.balls}
        for served in sorted(by_landmarks, key=int.bit_count, reverse=True):
            self._clock.check()
            if all(served & ~larger for larger in self._strongest):
                self._strongest.append(served)
        self._capacity = max(map(self._weight, self._strongest))
        self._enough: dict[tuple[int, int], bool] = {}
        self._failed: dict[tuple[int, int], int] = {}

    def finds_less(self) -> bool:
        cluster = self._cluster
        return self._completes(self._nodes, cluster.size, cluster.overlap - 1, [*cluster.balls], 1)

    def _check_pace(self) -> None:
        self._clock.check()
        spent = time.thread_time() - self._start
        trial = max(self._allowed * TRIAL_SHARE, LEAST_TRIAL_SECONDS)
        if spent > trial and spent > self._done * self._allowed * HOPELESS_FACTOR:
            raise OutOfTime

    def _completes(self, bare: int, left: int, room: int, balls: list[int], share: float) -> bool:
        """Whether `left` of the balls serve the bare nodes, at a cost of at most `room`.

        This is that share of the whole search.
        """
        if not bare:
            return True
        if self._failed.get((bare, left), -1) >= room:
            return False
        self._check_pace()
        served, landmarks = self._nodes ^ bare, bare & self._cluster.landmarks
        if left == 1:
            return any(b & bare == bare and (b & served).bit_count() <= room for b in balls)
        balls = [
            ball
            for ball in balls
            if (ball & served).bit_count() <= room and self._suffice(landmarks & ~ball, left - 1)
        ]
        node = _rarest(bare, balls)
        choices, others = [b for b in balls if b & node], [b for b in balls if not b & node]
        done, share = self._done, share / max(len(choices), 1)
        while choices:
            ball = choices.pop()  # once tried, it is in no cover that is still to be found
            room_left = room - (ball & served).bit_count()
            if self._completes(bare & ~ball, left - 1, room_left, others + choices, share):
                return True
            self._done = done = done + share
        if len(self._failed) < MOST_REMEMBERED:
            self._failed[bare, left] = room
        return False

    def _suffice(self, landmarks: int, count: int) -> bool:
        """Whether so many balls can serve these landmarks."""
        if not landmarks or not count:
            return not landmarks
        if (known := self._enough.get((landmarks, count))) is None:
            self._check_pace()
            first = landmarks & -landmarks
            known = self._weight(landmarks) <= count * self._capacity and any(
                self._suffice(landmarks & ~s, count - 1) for s in self._strongest if s & first
            )
            if len(self._enough) >= MOST_REMEMBERED:
                self._enough.clear()
            self._enough[landmarks, count] = known
        return known

    def _weight(self, nodes: int) -> int:
        return sum(
            [(nodes & ones).bit_count() << i for i, ones in enumerate(self._cluster.weights)]
        )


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
