"""Checks the evidence for a lower bound. Witnesses go by their places in a proof's list."""

from collections.abc import Sequence

from ejcore._geometry import STEPS, Nearby, hops
from ejcore._support import Node
from ejcore.certificate._site import OutOfSteps, Site, Steps, Wrong
from ejcore.plan import Proof

MOST_STATES = 1_000_000  # that a search may hold

Served = tuple[int, ...]  # the witnesses that one host serves, in rising order


def proved_bound(site: Site, proofs: Sequence[Proof], deadline: float) -> int:
    """The sum of the proofs' bounds, or as much of it as is confirmed in time."""
    steps = Steps(10**18, deadline)
    spares = None
    if site.spares is not None:
        spares = site.index([p for p in site.spares if not site.why_no_host(p)], site.t)
    taken = site.index((), 2 * site.t)
    proved, unfinished = 0, []
    try:
        for proof in sorted(proofs, key=lambda proof: len(proof.witnesses)):
            for dx, dy in proof.offsets:
                witnesses = [(x + dx, y + dy) for x, y in proof.witnesses]
                _check_witnesses(site, witnesses, taken, steps)
                sets = _servable_sets(site, witnesses, spares, steps)
                capacity = max([1, *(sum([proof.weights[i] for i in served]) for served in sets)])
                by_weight = min(-(-sum(proof.weights) // capacity), proof.bound)
                proved += by_weight
                if by_weight < proof.bound:
                    unfinished.append(
                        (proof, witnesses[0], _maximal(sets, steps), capacity, by_weight)
                    )
        for proof, witness, maximal, capacity, by_weight in unfinished:
            fewer = _can_cover(proof.bound - 1, maximal, proof.weights, capacity, steps)
            if fewer:
                raise Wrong(
                    f"the witnesses around {site.name(witness)} are said to need "
                    f"{proof.bound} replacements, but fewer serve them"
                )
            if fewer is not None:
                proved += proof.bound - by_weight
    except OutOfSteps:
        pass
    return proved


def _check_witnesses(site: Site, witnesses: list[Node], taken: Nearby, steps: Steps) -> None:
    """Bounds add up only if no ball can serve witnesses of two of them."""
    if len(set(witnesses)) < len(witnesses):
        raise Wrong("a proof lists a witness twice")
    for witness in witnesses:
        if not site.needs_service(witness, steps):
            raise Wrong(f"the witness {site.name(witness)} is not in the failed region")
        if steps.around(taken, witness):
            raise Wrong(f"the witness {site.name(witness)} could share a ball with another proof's")
    for witness in witnesses:
        taken.add(witness)


def _servable_sets(
    site: Site, witnesses: list[Node], spares: Nearby | None, steps: Steps
) -> set[Served]:
    """Sets of witnesses that one host serves, among them a superset of every such set."""
    t, index = site.t, site.index(witnesses, 2 * site.t)
    places = {witness: i for i, witness in enumerate(witnesses)}
    sets: set[Served] = set()
    tried: set[Node] = set()
    for witness in witnesses:
        near = sorted([(places[other], x, y) for other, (x, y) in steps.around(index, witness)])
        if spares is None:
            hosts = _hosts_at(site, _crossings(witness, near, t), witness, steps)
        else:
            hosts = {p for _, p in steps.around(spares, witness)}
        for cx, cy in hosts - tried:
            steps.take(2 + len(near) // 4)
            served = {
                i
                for i, x, y in near
                if -t <= x - cx <= t and -t <= y - cy <= t and -t <= x + y - cx - cy <= t
            }
            sets.add(tuple(sorted(served)))
        tried |= hosts
    return sets


def _crossings(witness: Node, near: list[tuple[int, int, int]], t: int) -> list[Node]:
    """The centres that serve a set of witnesses form a hexagon. From any of them go down in x,
    then down in y, then up along the edge of least x + y. That ends at a corner where the edges
    of two witnesses' balls cross in one of these three ways."""
    wx, wy = witness
    return [
        *[(wx - t, y - t) for _, _, y in near if t <= y - wy <= 2 * t],
        *[(wx - t, x + y - wx) for _, x, y in near if 0 <= x + y - wx - wy <= t],
        *[(x + y - wy - 2 * t, wy + t) for _, x, y in near if t <= x + y - wx - wy <= 2 * t],
    ]


def _hosts_at(site: Site, centres: list[Node], witness: Node, steps: Steps) -> set[Node]:
    """The centres that may host, and the hosts around the others.

    If a hexagon holds a host, a walk through it from a barred corner ends at one of these.
    """
    hosts, seen = set(), set()
    while centres:
        x, y = centre = centres.pop()
        if centre not in seen and hops(x - witness[0], y - witness[1]) <= site.t:
            steps.take(site.naming_steps)
            seen.add(centre)
            if site.why_no_host(centre):
                centres += [(x + dx, y + dy) for dx, dy in STEPS]
            else:
                hosts.add(centre)
    return hosts


def _maximal(sets: set[Served], steps: Steps) -> dict[int, list[frozenset[int]]]:
    """By witness: the sets that hold it and lie in no other."""
    holding: dict[int, list[frozenset[int]]] = {}
    for served in sorted(sets, key=len, reverse=True):
        members, larger = frozenset(served), holding.get(served[0], [])
        steps.take(2 + len(served) * (1 + len(larger) // 16))
        if not any(members <= other for other in larger):
            for i in served:
                holding.setdefault(i, []).append(members)
    return holding


def _can_cover(
    size: int,
    holding: dict[int, list[frozenset[int]]],
    weights: Sequence[int],
    capacity: int,
    steps: Steps,
) -> bool | None:
    """Whether `size` of the sets hold every witness, or None if the states grow too many.

    No set weighs more than `capacity`. The witnesses are served in order. A state is which of those
    ahead are served already, with the next one as its lowest bit. Its room is the capacity of the
    sets not yet spent, less the weight still to serve, so with negative room it cannot succeed.
    """
    states = {0: size * capacity - sum(weights)}
    for witness in range(len(weights)):
        options = []
        for served in holding.get(witness, ()):
            steps.take(len(served) * (1 + (max(served) - witness) // 1000))
            ahead = [(1 << i - witness, weights[i]) for i in served if i >= witness]
            options.append((sum(bit for bit, _ in ahead), [pair for pair in ahead if pair[1]]))
        following: dict[int, int] = {}
        work = 1 + sum(1 + len(weighted) // 8 for _, weighted in options)
        for state, room in states.items():
            wide = 1 + state.bit_length() // 1000
            steps.take(wide if state & 1 else work * wide)
            outcomes = [(state, room)] if state & 1 else [
                (state | bits, room - capacity + sum([w for bit, w in weighted if not state & bit]))
                for bits, weighted in options
            ]  # fmt: skip
            for served_now, room_left in outcomes:
                if room_left > following.get(served_now >> 1, -1):
                    following[served_now >> 1] = room_left
            if len(following) * wide > MOST_STATES:
                return None
        states = following
    return bool(states)
