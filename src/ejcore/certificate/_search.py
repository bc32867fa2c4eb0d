"""An exhaustive search for a few sets that hold all witnesses, which go by their places in a proof.

The witnesses are the rows that a proof lists, and their weights are the duals of those rows. The
search goes depth first for a while, or to the end if a sweep would have no weights to prune by.

The sweep serves the witnesses in order. A state says which of those ahead are served already, and
partial covers that agree on that merge.

The capacity is the weight of the heaviest set. A state's room is the capacity times the sets that
it may still choose, less the weight that it has yet to serve. Choosing a set takes the set's
reduced cost out of the room, and a state whose room is negative cannot lead to a cover.

States and sets are columns of 64-bit words. Products of matrices are taken in floating point, on
whole numbers small enough to be exact.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

import numpy as np

from ejcore.certificate._arrays import BATCH, Array, groups, spread
from ejcore.certificate._depth_first import search_depth_first
from ejcore.certificate._limits import Clock, TooLarge

FIRST_EFFORT = 20e6  # in about nanoseconds, for going depth first before a sweep
MAX_WORDS = 1 << 25  # of all states at a time, and of all sets
EASY_WORDS = 1 << 16  # a search that needs no more is not worth preparing
MOST_COMPARED = 1_000  # sets, each with every other
ONE = np.uint64(1)


class Family(NamedTuple):
    """Sets of witnesses, one after another, each in rising order."""

    starts: Array
    members: Array

    @classmethod
    def of(cls, sets: list[list[int]]) -> "Family":
        starts = np.cumsum([0, *map(len, sets)])[:-1]
        return cls(starts, np.fromiter(chain.from_iterable(sets), np.int64))

    @property
    def stops(self) -> Array:
        return np.append(self.starts[1:], len(self.members))

    def reversed(self, count: int) -> "Family":
        """The same sets, with the witnesses numbered from the other end."""
        return Family((len(self.members) - self.stops)[::-1], count - 1 - self.members[::-1])

    def loads(self, weights: Array) -> Array:
        return np.add.reduceat(weights[self.members], self.starts)

    def capacity(self, weights: Array) -> int:
        return int(self.loads(weights).max(initial=1))


class _States(NamedTuple):
    served: Array
    rooms: Array

    def at(self, which: Array) -> "_States":
        return _States(self.served.take(which, axis=1), self.rooms[which])


def can_cover(size: int, family: Family, weights: Array, clock: Clock) -> bool:
    """Whether `size` of the sets hold every witness."""
    capacity = family.capacity(weights)
    room = size * capacity - int(weights.sum())
    if room < 0 or not len(weights):
        return room >= 0
    if room >= 2**62 or capacity >= 2**53:
        raise TooLarge
    if len(weights) * len(family.starts) <= 16 * MAX_WORDS:
        effort = FIRST_EFFORT if weights.any() else math.inf
        with suppress(TooLarge):
            return search_depth_first(size, *family, weights, clock, effort)
    return _sweep(family, weights, capacity, room, clock)


def _sweep(family: Family, weights: Array, capacity: int, room: int, clock: Clock) -> bool:
    count = len(weights)
    no_reserves = np.zeros(count, np.int64)
    with suppress(TooLarge):
        return _survives(family, weights, capacity, room, no_reserves, EASY_WORDS, clock, [])

    # Early states have the most room, and so are the most numerous. A search from the other end,
    # with half the room, finds how much of it the late witnesses are sure to use.
    rooms: list[int] = []
    backwards = family.reversed(count)
    with suppress(TooLarge):
        half = room // 2
        if _survives(
            backwards, weights[::-1], capacity, half, no_reserves, MAX_WORDS, clock, rooms
        ):
            return True
        rooms.append(-1)
    used = room // 2 - np.array(rooms or [room // 2])  # Serving the last k takes at least used[k].
    # No set that is chosen up to witness i serves any of the last beyond[i]. These need sets of
    # their own, and a state must keep that much room in reserve.
    reach = np.arange(count)
    np.maximum.at(reach, family.members[family.starts], family.members[family.stops - 1])
    beyond = count - 1 - np.maximum.accumulate(reach)
    reserves = used[np.minimum(beyond, len(used) - 1)]
    return _survives(family, weights, capacity, room, reserves, MAX_WORDS, clock, [])


def _survives(
    family: Family,
    weights: Array,
    capacity: int,
    room: int,
    reserves: Array,
    most_words: int,
    clock: Clock,
    rooms: list[int],
) -> bool:
    """Whether any state serves all witnesses. A set chosen for one must leave its reserve of room.

    Before each witness is served, the greatest room of any state is appended to `rooms`.
    """
    starts, members = family
    which, _ = spread(starts, family.stops)
    holding = [which[places] for places in groups(members)]
    if len(holding) < len(weights):
        return False

    entering: list[list[int]] = [[] for _ in holding]
    for witness, sets in enumerate(holding):
        clock.check()
        entering[members[starts[sets]].min()].append(witness)
    slots = _slots(entering)
    words, bits = slots // 64, ONE << (slots % 64).astype(np.uint64)
    width = int(words.max()) + 1
    if width * len(starts) > MAX_WORDS:
        raise TooLarge
    ahead = np.zeros((width, len(starts)), np.uint64)  # of each set, the witnesses not yet passed
    np.bitwise_or.at(ahead, (words[members], which), bits[members])

    slot_weights = np.zeros(64 * width)
    states = _States(np.zeros((width, 1), np.uint64), np.array([room]))
    turns = zip(entering, holding, words, bits, reserves.tolist(), strict=True)
    for entrants, sets, word, bit, reserve in turns:
        clock.check()
        rooms.append(int(states.rooms.max()))
        slot_weights[slots[entrants]] = weights[entrants]
        lacks_it = states.served[word] & bit == 0
        if lacks_it.any():
            found = [states.at(np.flatnonzero(~lacks_it))]
            lacking, count = _merged(states.at(np.flatnonzero(lacks_it))), len(found[0].rooms)
            options = ahead.take(sets, axis=1)
            for more in _successors(lacking, options, slot_weights, capacity, reserve):
                clock.check()
                found.append(more)
                if (count := count + len(more.rooms)) * (width + 1) > most_words:
                    raise TooLarge
            if not count:
                return False
            states = _States(*(np.concatenate(parts, -1) for parts in zip(*found, strict=True)))
        states.served[word] &= ~bit
        ahead[word, sets] &= ~bit
    return True


def _slots(entering: list[list[int]]) -> Array:
    """A bit for each witness, from the turn at which a set can first serve it until its own."""
    slots, free, used = [0] * len(entering), list[int](), 0
    for turn, witnesses in enumerate(entering):
        for witness in witnesses:
            slots[witness], used = (free.pop(), used) if free else (used, used + 1)
        free.append(slots[turn])
    return np.array(slots)


def _merged(states: _States) -> _States:
    """Equal states as one, with the most room of any. A clash of hashes only leaves some apart."""
    if len(states.rooms) == 1:
        return states
    hashes = np.zeros(len(states.rooms), np.uint64)
    for word in states.served:
        hashes = (hashes ^ word ^ word >> np.uint64(29)) * np.uint64(0x9E3779B97F4A7C15)
        hashes ^= hashes >> np.uint64(32)
    served, rooms = states.at(np.argsort(hashes))
    firsts = np.flatnonzero(np.append(True, (served[:, 1:] != served[:, :-1]).any(axis=0)))
    return _States(served.take(firsts, axis=1), np.maximum.reduceat(rooms, firsts))


def _successors(
    states: _States, sets: Array, weights: Array, capacity: int, reserve: int
) -> Iterator[_States]:
    """Each state with each of the sets, where that leaves the reserve of room."""
    union = np.bitwise_or.reduce(sets, axis=1).astype("<u8")
    slots = np.flatnonzero(np.unpackbits(union.view(np.uint8), bitorder="little"))
    if len(slots) * sets.shape[1] > 2 * MAX_WORDS:  # Each bit is about to take a word of its own.
        raise TooLarge
    weighted = slots[weights[slots] > 0]
    loads = (_flags(sets, weighted) * weights[weighted, None]).T

    def rooms_left(some: _States, loads: Array) -> Array:
        gains = loads @ (~_flags(some.served, weighted)).astype(np.float64)
        return np.asarray(some.rooms - capacity + gains.astype(np.int64))

    count, useful = len(states.rooms), np.arange(len(loads))
    if count < len(loads) and count * len(loads) <= 4 * BATCH:  # cheaper than comparing the sets
        useful = np.flatnonzero((rooms_left(states, loads) >= reserve).any(axis=1))
    if len(useful) > 1:
        useful = useful[_maximal(_flags(sets.take(useful, axis=1), slots).T)]
    sets, loads = sets.take(useful, axis=1), loads[useful]
    step = BATCH // (sets.size + len(weighted) + 1) + 1
    for start in range(0, count if len(useful) else 0, step):
        some = _States(states.served[:, start : start + step], states.rooms[start : start + step])
        rooms = rooms_left(some, loads)
        chosen, state = np.nonzero(rooms >= reserve)
        served = some.served.take(state, axis=1) | sets.take(chosen, axis=1)
        yield _States(served, rooms[chosen, state])


def _flags(columns: Array, slots: Array) -> Array:
    """A row for each of these bits."""
    return np.asarray(columns[slots // 64] & (ONE << (slots % 64).astype(np.uint64))[:, None] != 0)


def _maximal(rows: Array) -> Array:
    """The places of the rows that lie in no other, each once.

    Very many rows are not all compared, so then some that lie in others are kept as well.
    """
    order = np.argsort(-rows.sum(axis=1), kind="stable")
    kept = order[:0]
    for start in range(0, len(order), MOST_COMPARED):
        some = order[start : start + MOST_COMPARED]
        others = np.concatenate([kept[:MOST_COMPARED], some])
        inside = rows[some].astype(np.float32) @ (~rows[others]).T.astype(np.float32) == 0
        kept = np.concatenate([kept, some[others[inside.argmax(axis=1)] == some]])
    return kept
