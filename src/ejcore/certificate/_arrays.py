"""Nodes in bulk: (n, 2) arrays of whole numbers, on axes 60° apart."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

STEPS = np.array([(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)], np.int64)
NO_NODES = STEPS[:0]
BATCH = 1 << 20  # array entries worked on at a time, between looks at the clock


def hops(steps: Array) -> Array:
    x, y = steps[..., 0], steps[..., 1]
    return np.asarray((abs(x) + abs(y) + abs(x + y)) >> 1)


def ball_size(radius: int) -> int:
    return (radius + 1) ** 3 - radius**3


def keys(nodes: Array) -> Array:
    """One sortable value for each node. It is exact, as coordinates stay below 2**53."""
    if nodes.ndim == 1:  # They go by numbers already.
        return nodes
    return np.ascontiguousarray(nodes, np.float64).view(np.complex128)[..., 0]


def run_starts(values: Array) -> Array:
    """Which values differ from the one before."""
    starts = np.ones(len(values), bool)
    starts[1:] = values[1:] != values[:-1]
    return starts


def unique(values: Array) -> Array:
    values = np.sort(values, axis=None)
    return np.asarray(values[run_starts(values)])


def distinct(*nodes: Array) -> Array:
    """All these nodes, sorted, and each once."""
    together = np.concatenate(nodes)
    if len(together) < 2:
        return together
    return unique(keys(together)).view(np.float64).reshape(-1, 2).astype(np.int64)


def places(nodes: Array, listed: Array) -> Array:
    """Where each node stands in a sorted list, or −1."""
    if not len(listed):
        return np.full(len(nodes), -1)
    wanted, present = keys(nodes), keys(listed)
    found = present[:-1].searchsorted(wanted)
    return np.where(present[found] == wanted, found, -1)


def among(nodes: Array, listed: Array) -> Array:
    return places(nodes, listed) >= 0 if len(listed) else np.zeros(len(nodes), bool)


def spread(starts: Array, stops: Array) -> tuple[Array, Array]:
    """Every number of every range, as (which range, the number)."""
    lengths = stops - starts
    which = np.repeat(np.arange(len(starts), dtype=np.int64), lengths)
    return which, np.arange(len(which)) + (stops - np.cumsum(lengths, dtype=np.int64))[which]


def batches(costs: Array, most: int = BATCH) -> Iterator[slice]:
    """Runs of items that cost at most so much together, or single items that cost more."""
    spent, start = np.concatenate([[0], np.cumsum(costs, dtype=np.int64)]), 0
    while start < len(costs):
        stop = max(int(np.searchsorted(spent, spent[start] + most, "right")) - 1, start + 1)
        yield slice(start, stop)
        start = stop


def groups(labels: Array) -> list[Array]:
    """The places of each label that occurs, in rising order."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(run_starts(labels[order])))[1:]


def components(count: int, these: Array, those: Array) -> Array:
    """For each of `count` items, the least one that a chain of the given pairs joins it to."""
    labels = np.arange(count)
    while (labels[these] != labels[those]).any():
        a, b = labels[these], labels[those]
        np.minimum.at(labels, np.maximum(a, b), np.minimum(a, b))
        while (labels != labels[labels]).any():
            labels = labels[labels]
    return labels
