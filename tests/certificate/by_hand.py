"""Small random tasks, and results for them worked out node by node, without the solver."""

import random
from collections import Counter
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations
from math import comb

from ejcore import Network, Placement, Plan
from ejcore.results import Proof

STEPS = {60: [(1, 0), (0, 1), (1, -1)], 120: [(1, 0), (0, 1), (1, 1)]}


@dataclass(eq=False)
class Case:
    """All nodes are in the user's coordinates, by the names that `name` gives."""

    placement: Placement
    failed: tuple = ()
    dead: tuple = ()
    dead_links: tuple = ()
    unavailable: tuple = ()
    spares: tuple | None = None
    absent_links: tuple = ()  # those that the network lacks

    def name(self, p):
        return self.placement.network.reduce(p) if self.placement.network else p

    @cached_property
    def neighbours(self):
        steps = STEPS[self.placement.network.axes if self.placement.network else 60]
        steps = steps + [(-x, -y) for x, y in steps]
        return cache(lambda p: [self.name((p[0] + x, p[1] + y)) for x, y in steps])

    @cached_property
    def lives(self):
        network = self.placement.network
        return cache(lambda p: p not in self.dead and (not network or p in network))

    def near(self, sources, hops, *, whole=False):
        cut = {frozenset(link) for link in self.dead_links + self.absent_links}
        frontier = found = {p for p in sources if whole or self.lives(p)}
        for _ in range(hops):
            frontier = {
                q
                for p in frontier
                for q in self.neighbours(p)
                if q not in found and (whole or (self.lives(q) and {p, q} not in cut))
            }
            found = found | frontier
        return found

    @cached_property
    def ball(self):
        return cache(lambda p: self.near([p], self.placement.t))

    @cached_property
    def region(self):
        t, network = self.placement.t, self.placement.network
        if self.placement.kind == "paper":
            return self.near(self.failed, t)
        if network:
            nodes = set(map(network.node, range(network.order)))
        else:
            ends = [end for link in self.dead_links for end in link]
            nodes = self.near([*self.failed, *self.dead, *ends], 2 * t, whole=True)
        resources = {p for p in self.near(nodes, t, whole=True) if p in self.placement}
        wanted = set(filter(self.lives, nodes & self.near(resources, t, whole=True)))
        return wanted - self.near(resources - set(self.failed), t)

    @cached_property
    def hosts(self):
        near = self.near(self.region, self.placement.t) - set(self.unavailable)
        near = near if self.spares is None else near & set(self.spares)
        return sorted(p for p in near if p not in self.placement)

    @cached_property
    def servable(self):
        return self.region & self.near(self.hosts, self.placement.t)

    def some_cover(self, rng):
        bare, cover = set(self.servable), []
        while bare:
            gains = [(len(self.ball(p) & bare), rng.random(), p) for p in self.hosts]
            cover.append(max(gains)[2])
            bare -= self.ball(cover[-1])
        return cover

    def fewest(self, witnesses):
        """The fewest hosts that serve them."""
        sets = {frozenset(self.ball(host) & set(witnesses)) for host in self.hosts}

        @cache
        def count(bare):
            return len(bare) and 1 + min(count(bare - s) for s in sets if min(bare) in s)

        return count(frozenset(witnesses))

    def smallest_covers(self, most_tries):
        """All of them, or None if that takes too many tries."""
        bits = {p: 1 << i for i, p in enumerate(self.servable)}
        balls = {p: sum(bits.get(q, 0) for q in self.ball(p)) for p in self.hosts}
        for size in range(len(balls) + 1):
            if comb(len(balls), size) > most_tries:
                break
            if covers := [c for c in combinations(balls, size) if _all(map(balls.get, c), bits)]:
                return covers
        return None

    def plan(self, replacements, proofs=(), objective="size"):
        """With true figures, and the bound that the proofs claim."""
        times = Counter(p for host in replacements for p in self.ball(host) & self.region)
        bound = sum(proof.bound * len(proof.offsets) for proof in proofs)
        unserved = tuple(sorted(self.region - set(times)))
        return Plan(
            self.placement,
            self.failed,
            self.unavailable,
            self.spares,
            objective,
            tuple(sorted(replacements)),
            size=len(replacements),
            lower_bound=bound,
            optimal=bound == len(replacements),
            overlap=sum(times.values()) - len(times),
            multiplicities=dict(Counter(times.values())),
            proofs=tuple(proofs),
            dead=self.dead,
            dead_links=self.dead_links,
            unserved=unserved,
            unserved_count=len(unserved),
        )


def _all(balls, bits):
    served = 0
    for ball in balls:
        served |= ball
    return served.bit_count() == len(bits)


def proof_of(bound, witnesses, weights=None, offset=(0, 0)):
    moved = tuple((x - offset[0], y - offset[1]) for x, y in witnesses)
    return Proof(bound, moved, tuple(weights or [0] * len(moved)), (offset,))


def _random_network(rng, t):
    axes, sides = rng.choice([60, 120]), [rng.choice([1, 2, 3, 5, 8, 11]), rng.randint(1, 14)]
    rng.shuffle(sides)
    box = [(x, y) for x in range(sides[0]) for y in range(sides[1])]
    i, j = rng.randint(1, 2), rng.randint(-1, 2)
    return rng.choice(
        [
            (None, True),
            (None, rng.random() < 0.5),
            (Network.torus(*sides, axes=axes), False),
            (Network(sides[0], sides[1] - 1), False),
            (Network.of(rng.sample(box, len(box) - len(box) // 8), axes=axes), rng.random() < 0.5),
            (Network(i * (t + 1) - j * t, i * t + j * (2 * t + 1)), True),
            (Network.torus(7, 14, axes=axes), t == 1),
        ]
    )


def random_case(seed):
    rng = random.Random(seed)
    t = rng.choice([1, 1, 2, 2, 3, 4])
    whole, is_perfect = _random_network(rng, t)
    spot = Case(Placement.custom(t, [], whole))
    middle = whole.node(0) if whole else rng.choice([(0, 0), (10**14, -(10**15) + 99)])
    nodes = sorted(spot.near([middle], 2 * t + 2))

    def some(most):
        return tuple(rng.sample(nodes, min(rng.randint(0, most), len(nodes) - 1)))

    def links(most):
        pairs = [(p, rng.choice(spot.neighbours(p))) for p in some(most)]
        return tuple((p, q) for p, q in pairs if p != q and spot.lives(q))

    harm = rng.choice([0, 2, 8])
    absent_links = links(harm) if whole else ()
    network = whole and whole.without(some(harm // 2), absent_links)
    if is_perfect:
        mirrored = None if whole else rng.random() < 0.5
        placement = Placement(t, network, origin=rng.choice(nodes), mirrored=mirrored)
        if not (whole or harm) and rng.random() < 0.5:
            placement = Placement.paper(t)
    else:
        t = rng.choice([t, t, t, 3 * t]) if whole else t
        placement = Placement.custom(t, [middle, *some(5)], network)
    resources = [p for p in nodes if p in placement]
    return Case(
        placement,
        failed=tuple(rng.sample(resources, min(rng.randint(1, 3), len(resources)))),
        dead=some(harm),
        dead_links=links(harm),
        unavailable=some(rng.choice([0, 5, len(nodes)])),
        spares=some(rng.choice([3, len(nodes)])) if rng.random() < 0.3 else None,
        absent_links=absent_links,
    )
