"""A damaged machine as a plain graph, in the user's own coordinates. It uses nothing of ejcore."""

from collections import Counter
from dataclasses import dataclass, field

from graph_model import Graph, cheapest_cover

STEPS = {
    60: ((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)),
    120: ((1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1)),
}


def board():
    """SpiNNaker's 48 chips, on axes 120° apart."""
    return [(x, y) for x in range(8) for y in range(8) if -3 <= x - y <= 4]


@dataclass
class Machine:
    lattice: Graph = field(default_factory=Graph)
    axes: int = 60
    patch: set | None = None
    dead: set = field(default_factory=set)
    dead_links: set = field(default_factory=set)  # of frozensets

    def name(self, p):
        return self.lattice.name(p)

    def names(self, nodes):
        return set(map(self.name, nodes))

    def lives(self, p):
        return p not in self.dead and (self.patch is None or p in self.patch)

    def beside(self, p):
        return [self.name((p[0] + dx, p[1] + dy)) for dx, dy in STEPS[self.axes]]

    def distances(self, starts, most, whole=False):
        found = {p: 0 for p in self.names(starts) if whole or self.lives(p)}
        frontier = list(found)
        for p in frontier:
            for q in self.beside(p) if found[p] < most else ():
                works = self.lives(q) and frozenset((p, q)) not in self.dead_links
                if q not in found and (whole or works):
                    found[q] = found[p] + 1
                    frontier.append(q)
        return found

    def ball(self, centre, t):
        return set(self.distances([centre], t))


class Repair:
    """What a repair must serve, where it may stand, and the best that it can do."""

    def __init__(self, machine, t, is_resource, failed, unavailable=(), spares=None):
        self.machine, self.t = machine, t
        failed = machine.names(failed)
        spots = [*failed, *machine.dead, *(p for link in machine.dead_links for p in link)]
        suspects = machine.distances([*spots, *(machine.patch or ())], t, whole=True)
        resources = set(filter(is_resource, machine.distances(suspects, t, whole=True)))
        promised = machine.distances(resources, t, whole=True)
        served = machine.distances(resources - failed, t)
        region = {p for p in suspects if machine.lives(p) and p in promised and p not in served}
        self.hosts = set(machine.distances(region, t)) - resources - machine.names(unavailable)
        if spares is not None:
            self.hosts &= machine.names(spares)
        self.unserved = region - set(machine.distances(self.hosts, t))
        self.region = region - self.unserved

    def multiplicities(self, replacements):
        served = Counter(p for host in replacements for p in self.machine.ball(host, self.t))
        return Counter(served[p] for p in self.region)

    def fewest(self):
        return cheapest_cover(self.machine, self.t, self.region, self.hosts)[0]

    def least_overlap(self):
        def load(host):
            return len(self.machine.ball(host, self.t) & self.region)

        size, served = cheapest_cover(self.machine, self.t, self.region, self.hosts, load)
        return size, served - len(self.region)
