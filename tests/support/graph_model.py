"""A repair as a covering problem on a plain graph, solved by HiGHS. It uses nothing of ejcore."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cache

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

STEPS = (1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)


def cross(p, q):
    return p[0] * q[1] - p[1] * q[0]


@dataclass(frozen=True)
class Graph:
    """The hexagonal plane, modulo two periods if there are any."""

    periods: tuple | None = None

    def name(self, p):
        if self.periods is None:
            return tuple(p)
        u, v = self.periods
        i, j = cross(p, v) // cross(u, v), cross(u, p) // cross(u, v)
        return p[0] - i * u[0] - j * v[0], p[1] - i * u[1] - j * v[1]

    def distances(self, start, most):
        """Breadth-first search."""
        found = {self.name(start): 0}
        frontier = list(found)
        for x, y in frontier:
            if found[x, y] < most:
                for dx, dy in STEPS:
                    if (p := self.name((x + dx, y + dy))) not in found:
                        found[p] = found[x, y] + 1
                        frontier.append(p)
        return found

    def ball(self, centre, t):
        return {self.name((centre[0] + x, centre[1] + y)) for x, y in _offsets(t)}

    def nodes(self):
        return sorted(self.distances((0, 0), float("inf")))


@cache
def _offsets(t):
    return list(Graph().distances((0, 0), t))


def eisenstein_jacobi(a, b):
    return Graph(((a, b), (-b, a + b)))


def torus(width, height):
    return Graph(((width, 0), (0, height)))


@dataclass
class Model:
    """`survivors` are the resources whose service counts. `is_resource` takes a node's name."""

    graph: Graph
    t: int
    is_resource: object
    failed: list
    survivors: list = field(default_factory=list)
    unavailable: list = field(default_factory=list)
    spares: list | None = None

    def near(self, centres, t):
        return set().union(*(self.graph.ball(centre, t) for centre in centres))

    def region(self):
        return self.near(self.failed, self.t) - self.near(self.survivors, self.t)

    def hosts(self):
        hosts = self.near(self.failed, 2 * self.t) - self.near(self.unavailable, 0)
        if self.spares is not None:
            hosts &= self.near(self.spares, 0)
        return {host for host in hosts if not self.is_resource(host)}

    def unservable(self):
        return self.region() - self.near(self.hosts(), self.t)

    def multiplicities(self, replacements):
        served = Counter(p for host in replacements for p in self.graph.ball(host, self.t))
        return Counter(served[p] for p in self.region())

    def optimum(self, cost=None):
        """The fewest replacements and, among such repairs, the least total `cost(host)`."""
        return cheapest_cover(self.graph, self.t, self.region(), self.hosts(), cost)

    def least_overlap(self):
        region = self.region()
        size, served = self.optimum(lambda host: len(self.graph.ball(host, self.t) & region))
        return size, served - len(region)


def cheapest_cover(graph, t, demand, hosts, cost=None):
    if not demand:
        return 0, 0
    demand, hosts = sorted(demand), sorted(hosts)
    balls = [graph.ball(host, t) for host in hosts]
    served = LinearConstraint([[p in ball for ball in balls] for p in demand], lb=1)
    ones = np.ones(len(hosts))

    def least(costs, *constraints):
        result = milp(
            costs,
            constraints=constraints,
            integrality=ones,
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0},
        )
        assert result.status == 0, result.message
        return round(result.fun)

    size = least(ones, served)
    if cost is None:
        return size, 0
    return size, least([cost(host) for host in hosts], served, LinearConstraint(ones, size, size))
