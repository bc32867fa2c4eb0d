"""Checks the evidence for a lower bound.

A set of witnesses is an int, with a bit for each witness.
"""

from collections.abc import Sequence

from ejcore._checks import Node
from ejcore._hexagons import STEPS as UNIT_STEPS
from ejcore._nearby import Nearby
from ejcore.certificate._site import OutOfSteps, Site, Steps, Wrong
from ejcore.plan import Proof

STEPS = 4_000_000
STEPS_PER_FAILURE = 20_000


def proved_bound(site: Site, proofs: Sequence[Proof]) -> int:
    """The sum of the proofs' bounds, or as much of it as the allowance of work confirms."""
    steps = Steps(STEPS + STEPS_PER_FAILURE * len(site.failed))
    spares = None if site.spares is None else site.index(site.spares, site.t)
    taken = site.index((), 2 * site.t)
    proved, unfinished = 0, []
    try:
        for proof in sorted(proofs, key=lambda proof: len(proof.witnesses)):
            for dx, dy in proof.offsets:
                witnesses = [(x + dx, y + dy) for x, y in proof.witnesses]
                _check_witnesses(site, witnesses, taken, steps)
                sets = _servable_sets(site, witnesses, spares, steps)
                capacity = max([1, *(_weight(served, proof.weights, steps) for served in sets)])
                by_weight = min(-(-sum(proof.weights) // capacity), proof.bound)
                proved += by_weight
                if by_weight < proof.bound:
                    unfinished.append((proof, witnesses, sets, capacity, by_weight))
        for proof, witnesses, sets, capacity, by_weight in unfinished:
            if _can_cover(proof.bound - 1, sets, proof.weights, capacity, steps):
                raise Wrong(
                    f"the witnesses around {site.name(witnesses[0])} are said to need "
                    f"{proof.bound} replacements, but fewer serve them"
                )
            proved += proof.bound - by_weight
    except OutOfSteps:
        pass
    return proved


def _check_witnesses(site: Site, witnesses: list[Node], taken: Nearby, steps: Steps) -> None:
    """Bounds add up only if no ball can serve witnesses of two of them."""
    for witness in witnesses:
        steps.take(10)
        if not site.needs_service(witness, steps):
            raise Wrong(f"the witness {site.name(witness)} is not in the failed region")
        if taken.around(witness):
            raise Wrong(f"the witness {site.name(witness)} could share a ball with another proof's")
    for witness in witnesses:
        taken.add(witness)


def _servable_sets(
    site: Site, witnesses: list[Node], spares: Nearby | None, steps: Steps
) -> set[int]:
    """Sets of witnesses that one host serves, among them a superset of every such set."""
    t, index = site.t, site.index(witnesses, 2 * site.t)
    steps.take(len(witnesses) ** 2 // 1000)
    bits = {witness: 1 << i for i, witness in enumerate(witnesses)}
    if len(bits) < len(witnesses):
        raise Wrong("a proof lists a witness twice")
    sets, tried = set(), set()
    for witness in witnesses:
        near = [(x, y, x + y, bits[other]) for other, (x, y) in index.around(witness)]
        wx, wy = witness
        # The centres that serve a set form a hexagon. Going down in x, then in y, then up along
        # its edge, one ends at a corner where the edges of two witnesses' balls cross like this.
        centres = spares.images(witness) if spares else [
            centre
            for x, y, s, _ in near
            for centre in ((wx - t, y - t), (wx - t, s - wx), (s - wy - 2 * t, wy + t))
        ]  # fmt: skip
        steps.take(len(centres) + len(near))
        # If that corner cannot host, a walk through the hexagon leads from it to a node that can.
        barred = set()
        while centres:
            cx, cy = centre = centres.pop()
            cs = cx + cy
            if centre in tried or centre in barred or max(
                abs(cx - wx), abs(cy - wy), abs(cs - wx - wy)
            ) > t:  # fmt: skip
                continue
            steps.take(3 + len(near) * (1 + len(witnesses) // 4000) // 4)
            if site.why_no_host(centre):
                barred.add(centre)
                centres += [] if spares else [(cx + dx, cy + dy) for dx, dy in UNIT_STEPS]
                continue
            tried.add(centre)
            served = 0
            for x, y, s, bit in near:
                if -t <= x - cx <= t and -t <= y - cy <= t and -t <= s - cs <= t:
                    served |= bit
            sets.add(served)
    return sets


def _members(witnesses: int) -> list[int]:
    members = []
    while witnesses:
        members.append(witnesses.bit_length() - 1)
        witnesses ^= 1 << members[-1]
    return members


def _weight(witnesses: int, weights: Sequence[int], steps: Steps) -> int:
    members = _members(witnesses)
    steps.take(1 + len(members) * (1 + len(weights) // 2000) // 4)
    return sum([weights[i] for i in members])


def _can_cover(
    size: int, sets: set[int], weights: Sequence[int], capacity: int, steps: Steps
) -> bool:
    """Whether `size` of the sets hold every witness. None of them weighs more than `capacity`."""
    count = len(weights)
    holding: list[list[int]] = [[] for _ in range(count)]
    for served in sorted(sets, key=int.bit_count, reverse=True):
        members = _members(served)
        steps.take(1 + len(holding[members[0]]) * (1 + count // 2000) // 8)
        if all(served & ~larger for larger in holding[members[0]]):
            for i in members:
                holding[i].append(served)

    # By first bare witness: {bare witnesses: (fewest sets that leave just those, their weight)}.
    partial: list[dict[int, tuple[int, int]]] = [{} for _ in range(count)]
    partial[0][(1 << count) - 1] = 0, sum(weights)
    for first, states in enumerate(partial):
        while states:
            bare, (used, weight) = states.popitem()
            for served in holding[first]:
                rest, rest_weight = bare & ~served, weight - _weight(bare & served, weights, steps)
                if rest_weight > (size - used - 1) * capacity:
                    continue
                if not rest:
                    return True
                steps.take(2 + count // 200)  # so that memory is bounded too
                later = partial[(rest & -rest).bit_length() - 1]
                if rest not in later or later[rest][0] > used + 1:
                    later[rest] = used + 1, rest_weight
    return False
