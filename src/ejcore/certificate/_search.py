"""An exhaustive search for a few sets that hold all witnesses, which go by their places in a proof.

The witnesses are served in order. A state says which of those ahead are served already, and partial
covers that agree on that merge. No set weighs more than a capacity, so a state's room, the capacity
of the sets not yet spent less the weight still to serve, cannot be negative on the way to a cover.
"""

from typing import NamedTuple

import numpy as np

from ejcore.certificate._arrays import BATCH, Array, batches, groups, spread, unique
from ejcore.certificate._limits import Clock, TooLarge

MAX_WORDS = 1 << 25  # of all states at a time
MOST_COMPARED = 2_000  # options, each with every other


class Family(NamedTuple):
    """Sets of witnesses, one after another, each in rising order."""

    starts: Array
    members: Array

    def loads(self, weights: Array) -> Array:
        return np.add.reduceat(weights[self.members], self.starts)

    def capacity(self, weights: Array) -> int:
        return int(self.loads(weights).max(initial=1))


def can_cover(size: int, family: Family, weights: Array, clock: Clock) -> bool:
    """Whether `size` of the sets hold every witness."""
    capacity = family.capacity(weights)
    room = size * capacity - int(weights.sum())
    if room >= 2**62 or capacity >= 2**53:
        raise TooLarge
    usable = capacity - family.loads(weights) <= room
    starts, stops = family.starts[usable], np.append(family.starts[1:], len(family.members))[usable]
    which, at = spread(starts, stops)
    holding = groups(family.members[at])
    if len(holding) < len(weights):
        return False
    slots = _slots([family.members[starts[which[places]]].min() for places in holding])
    words = int(slots.max()) // 64 + 1
    states, rooms = np.zeros((words, 1), np.uint64), np.array([room])
    for places, slot in zip(holding, slots.tolist(), strict=True):
        clock.check()
        word, bit = slot // 64, np.uint64(1 << slot % 64)
        is_bare = states[word] & bit == 0
        if is_bare.any():
            bare, served = np.flatnonzero(is_bare), np.flatnonzero(~is_bare)
            merged = _merged(states.take(bare, axis=1), rooms[bare])
            found = [(states.take(served, axis=1), rooms[served])]
            options = _Options(
                family.members, at[places], stops[which[places]], slots, weights, words
            )
            count = len(served)
            for part in batches(np.full(len(merged[1]), options.work), 4 * BATCH):
                clock.check()
                found.append(options.taken(merged[0][:, part], merged[1][part] - capacity))
                if (count := count + len(found[-1][1])) * (words + 1) > MAX_WORDS:
                    raise TooLarge
            if not count:
                return False
            states, rooms = (np.concatenate(parts, axis=-1) for parts in zip(*found, strict=True))
        states[word] &= ~bit
    return True


def _slots(earliest: list[int]) -> Array:
    """A bit for each witness, from the turn of the earliest that shares a set with it."""
    entering: list[list[int]] = [[] for _ in earliest]
    for witness, turn in enumerate(earliest):
        entering[turn].append(witness)
    slots, free, used = [0] * len(earliest), list[int](), 0
    for turn, witnesses in enumerate(entering):
        for witness in witnesses:
            slots[witness], used = (free.pop(), used) if free else (used, used + 1)
        free.append(slots[turn])
    return np.array(slots)


def _merged(states: Array, rooms: Array) -> tuple[Array, Array]:
    """Equal states as one, with the most room of any. A clash of hashes only leaves some apart."""
    if len(rooms) == 1:
        return states, rooms
    hashes = np.zeros(len(rooms), np.uint64)
    for word in states:
        hashes = (hashes ^ word ^ word >> np.uint64(29)) * np.uint64(0x9E3779B97F4A7C15)
        hashes ^= hashes >> np.uint64(32)
    order = np.argsort(hashes)
    states = states.take(order, axis=1)
    firsts = np.flatnonzero(np.append(True, (states[:, 1:] != states[:, :-1]).any(axis=0)))
    return states.take(firsts, axis=1), np.maximum.reduceat(rooms[order], firsts)


class _Options:
    """The sets that hold the next witness, from it onward, less those that lie in another.

    Products of matrices are taken in floating point, on whole numbers small enough to be exact.
    """

    def __init__(
        self, members: Array, starts: Array, stops: Array, slots: Array, weights: Array, words: int
    ) -> None:
        which, at = spread(starts, stops)
        if len(starts) * int((stops - starts).max()) > MAX_WORDS:
            raise TooLarge
        ahead = unique(members[at])
        holds = np.zeros((len(starts), len(ahead)), bool)
        holds[which, np.searchsorted(ahead, members[at])] = True
        holds = _maximal(holds)
        bits = np.zeros((len(holds), 64 * words), bool)
        bits[:, slots[ahead]] = holds
        self._bits = np.packbits(bits, axis=1, bitorder="little").view("<u8").T.astype(np.uint64)
        weighted = weights[ahead] > 0
        self._words, shifts = np.divmod(slots[ahead[weighted]], 64)
        self._masks = np.uint64(1) << shifts.astype(np.uint64)[:, None]
        self._weights = (holds[:, weighted] * weights[ahead[weighted]]).astype(np.float64)
        self.work = len(holds) * words + len(self._words)  # for each state

    def taken(self, states: Array, rooms: Array) -> tuple[Array, Array]:
        """Each state with each set, where the weight that this newly serves leaves room."""
        is_bare = (states[self._words] & self._masks == 0).astype(np.float64)
        rooms = rooms + (self._weights @ is_bare).astype(np.int64)
        option, state = np.nonzero(rooms >= 0)
        return states.take(state, axis=1) | self._bits.take(option, axis=1), rooms[option, state]


def _maximal(holds: Array) -> Array:
    """The rows that lie in no other, each once. Of very many, some others are left too."""
    holds = holds[np.argsort(-holds.sum(axis=1), kind="stable")]
    kept = holds[:0]
    for start in range(0, len(holds), MOST_COMPARED):
        rows, larger = holds[start : start + MOST_COMPARED], kept[:MOST_COMPARED]
        lacking = ~np.concatenate([larger, rows])
        inside = rows.astype(np.float32) @ lacking.T.astype(np.float32) == 0
        kept = np.concatenate(
            [kept, rows[inside.argmax(axis=1) == len(larger) + np.arange(len(rows))]]
        )
    return kept
