"""Checks the evidence for a lower bound on a hexagonal network.

A proof lists some nodes that need service, its witnesses, and says how many hosts they take. Their
weights are duals of the linear relaxation. If those do not show the whole bound, then the proof's
steps do, or else an exhaustive search.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ejcore._support import show
from ejcore.certificate._arrays import (
    NO_NODES,
    Array,
    ball_size,
    batches,
    distinct,
    groups,
    run_starts,
    unique,
)
from ejcore.certificate._limits import TooLarge, Wrong
from ejcore.certificate._search import Family, can_cover
from ejcore.certificate.hexagons._graph import MAX_PAIRS, joined
from ejcore.certificate.hexagons._task import StoredTask
from ejcore.certificate.steps import bound_of_sets
from ejcore.errors import LimitError

MAX_WEIGHT = 10**18
WEIGHT_BITS = 24  # greater weights are scaled down, so that their sums fit in 64 bits
MAX_WITNESSES = 20_000_000


class Evidence:
    """Proofs, with a copy for each offset. `proved` grows as their bounds are confirmed."""

    def __init__(self, task: StoredTask, proofs: Sequence[dict[str, Any]]) -> None:
        self._task, graph = task, task.graph
        for proof in proofs:
            _check_form(proof)
        self.claimed: int = sum(proof["bound"] * len(proof["offsets"]) for proof in proofs)
        proofs = sorted(proofs, key=lambda proof: len(proof["witnesses"]))
        total = sum(len(proof["witnesses"]) * len(proof["offsets"]) for proof in proofs)
        if total > MAX_WITNESSES:
            raise LimitError(f"{total:,} witnesses are past the limit of {MAX_WITNESSES:,}")
        moved = [
            graph.steps(proof["offsets"], "offsets")[:, None]
            + graph.steps(proof["witnesses"], "witnesses")
            for proof in proofs
        ]
        self.witnesses = graph.name(np.concatenate([NO_NODES, *(m.reshape(-1, 2) for m in moved)]))
        # By copy:
        self._proof = np.repeat(np.arange(len(proofs)), [len(m) for m in moved] or 0)
        self._sizes = np.array([m.shape[1] for m in moved], np.int64)[self._proof]
        self._starts = np.concatenate([[0], np.cumsum(self._sizes)])
        self._bounds = np.array([proof["bound"] for proof in proofs], np.int64)[self._proof]
        self._steps = [proof.get("later_steps", proof.get("steps")) for proof in proofs]
        # By witness:
        self._copy = np.repeat(np.arange(len(self._sizes)), self._sizes)
        scaled = [np.tile(_scaled(proof["weights"]), len(proof["offsets"])) for proof in proofs]
        self.weights = np.concatenate([NO_NODES[:, 0], *scaled])
        self.proved = 0

    def check_witnesses(self, hosts: Array) -> None:
        """Make the checks that take no search. The hosts are known to serve all that they can."""
        graph, witnesses = self._task.graph, self.witnesses
        region = "the network" if self._task.from_nothing else "the failed region"
        strays = witnesses[~self._task.needs_service(witnesses)]
        graph.refuse(strays, f"the witness {{}} is not in {region}")
        times = graph.times_reached(witnesses, hosts)
        graph.refuse(witnesses[times == 0], "the witness {} is out of every allowed host's reach")
        self._check_apart()
        self._check_unbeaten(hosts, times)

    def _check_unbeaten(self, hosts: Array, times: Array) -> None:
        """A bound is false if the result's own hosts beat it, perhaps with one of them left out."""
        graph, witnesses, copy = self._task.graph, self.witnesses, self._copy
        serving, is_needed = np.full(len(hosts), -1), np.zeros(len(hosts), bool)
        for witness, host in graph.pairs(witnesses, hosts, graph.t):
            serving[host] = copy[witness]
            is_needed[host[times[witness] == 1]] = True
        used = np.bincount(serving[serving >= 0], minlength=len(self._sizes))
        used[unique(serving[(serving >= 0) & ~is_needed])] -= 1
        for beaten in np.flatnonzero(used < self._bounds):
            raise self._false_bound(int(beaten))

    def _check_apart(self) -> None:
        """Bounds add up only if no ball holds witnesses of two of them."""
        graph, witnesses, copy = self._task.graph, self.witnesses, self._copy
        rest = self._starts[max(len(self._sizes) - 1, 0)]  # Every pair has a witness before this.
        if not rest:
            return
        close = np.zeros(len(witnesses), bool)
        for i, j in graph.pairs(witnesses[:rest], witnesses, 2 * graph.t, whole=True):
            differ = copy[i] != copy[j]
            close[i[differ]] = close[j[differ]] = True
        witnesses, copy = witnesses[close], copy[close]
        for i, j in graph.pairs(witnesses, witnesses, 2 * graph.t):
            shared = witnesses[i[copy[i] != copy[j]]]
            graph.refuse(shared, "the witness {} could share a ball with another proof's")

    def _false_bound(self, copy: int) -> Wrong:
        [witness] = self._task.graph.shown(self.witnesses[self._starts[[copy]]])
        return Wrong(
            f"the witnesses around {witness} are said to need {self._bounds[copy]} "
            f"{self._task.host_noun}s, but fewer serve them"
        )

    def prove(self) -> None:
        """Confirm what the weights show of every bound, and then search, smallest proof first."""
        # Copies of one proof whose hosts serve the same sets are searched only once.
        firsts: dict[tuple[int, bytes, bytes], tuple[int, Family, int]] = {}
        alike: Counter[int] = Counter()
        for copy, family in self._families():
            key = self._proof[copy], family.starts.tobytes(), family.members.tobytes()
            if key not in firsts:
                weights = self._weights_of(copy)
                by_weight = -(-int(weights.sum()) // family.capacity(weights))
                firsts[key] = copy, family, min(max(by_weight, 1), int(self._bounds[copy]))
            first, _, by_weight = firsts[key]
            alike[first] += 1
            self.proved += by_weight
        for copy, family, by_weight in firsts.values():
            bound, clock = int(self._bounds[copy]), self._task.graph.clock
            if by_weight < bound:
                with suppress(TooLarge):
                    if steps := self._steps[self._proof[copy]]:
                        if bound_of_sets(family, int(self._sizes[copy]), steps, clock) < bound:
                            raise Wrong(f"the steps of a proof do not show its bound of {bound}")
                    elif can_cover(bound - 1, family, self._weights_of(copy), clock):
                        raise self._false_bound(copy)
                    self.proved += (bound - by_weight) * alike[copy]
        if self.proved < self.claimed:
            raise TooLarge

    def _weights_of(self, copy: int) -> Array:
        return self.weights[self._starts[copy] : self._starts[copy + 1]]

    def _families(self) -> Iterator[tuple[int, Family]]:
        """Each copy that is not too large, with the sets of its witnesses that one host serves."""
        graph, sizes = self._task.graph, self._sizes
        most_pairs = sizes * np.minimum(sizes**2, min(ball_size(graph.radius), MAX_PAIRS))
        for part in batches(most_pairs):
            first = self._starts[part.start]
            witnesses = self.witnesses[first : self._starts[part.stop]]
            try:
                hosts = self._task.strongest_hosts(distinct(witnesses))
                witness, host = joined(graph.pairs(witnesses, hosts, graph.t))
            except TooLarge:
                continue
            order = np.argsort(host * len(witnesses) + witness)
            witness, host = first + witness[order], host[order]
            for pairs in groups(self._copy[witness]):
                copy = int(self._copy[witness[pairs[0]]])
                starts = np.flatnonzero(run_starts(host[pairs]))
                yield copy, Family(starts, witness[pairs] - self._starts[copy])


def _check_form(proof: dict[str, Any]) -> None:
    count, weights = len(proof["witnesses"]), proof["weights"]
    if not 0 < proof["bound"] <= count:
        raise Wrong(f"{count} witnesses cannot prove a bound of {show(proof['bound'])}")
    # Two images of one node may both be listed. They are served together, so do no harm.
    if len(set(map(tuple, proof["witnesses"]))) < count:
        raise Wrong("a proof lists a witness twice")
    if len(weights) != count or not all(0 <= weight <= MAX_WEIGHT for weight in weights):
        raise Wrong(f"each witness must have one weight, from 0 to {MAX_WEIGHT:,}")


def _scaled(weights: list[int]) -> Array:
    return np.array(weights, np.int64) >> max(max(weights).bit_length() - WEIGHT_BITS, 0)
