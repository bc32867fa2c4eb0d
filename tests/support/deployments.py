"""Random deployment questions, and their answers by networkx and brute force."""

from fractions import Fraction
from itertools import combinations

import highspy
import networkx as nx

from ejcore import Network

NAMES = [0, 1, -7, "a", "1", "=b", (0, 1), (0, "x"), ((1,), 2), 10**20, "é"]
NETWORKS = [
    Network(2, 1),
    Network(3, 0).without([(1, 0)], [((0, 0), (0, 1))]),
    Network(2, 2).without([(0, 0), (1, 0)]),
    Network.torus(5, 2, axes=120).without(links=[((0, 0), (1, 1))]),
    Network.torus(1, 9),
    Network.of([(x, x // 2 + y) for x in range(5) for y in range(2)], axes=120),
]


def some(rng, items, share):
    return [item for item in items if rng.random() < share]


def random_graph(rng):
    names = rng.sample(NAMES, rng.randint(1, 10))
    graph = nx.Graph(some(rng, combinations(names, 2), rng.choice([0.15, 0.3])))
    graph.add_nodes_from(names)
    return graph


def random_network(rng):
    """What ejcore is given, and the same as a networkx graph."""
    if rng.random() < 0.3:
        return (network := rng.choice(NETWORKS)), network.to_networkx()
    return (graph := random_graph(rng)), graph


def random_terms(rng, nodes):
    unit = rng.choice([1, 10, 4])
    terms = {
        "existing": some(rng, nodes, 0.15),
        "demand": some(rng, nodes, 0.7),
        "spares": some(rng, nodes, 0.8),
        "unavailable": some(rng, nodes, 0.15),
        "times": rng.choice([2, 2, 3]),
        "costs": {p: rng.randrange(30) / unit for p in nodes},
        "budget": rng.randrange(40) / unit,
        "partial": True,
    }
    terms = {key: terms[key] for key in some(rng, terms, 0.45)}
    if "budget" in terms and rng.random() < 0.6:
        terms["weights"] = {p: rng.randrange(20) / unit for p in some(rng, nodes, 0.8)}
    return terms


def balls(graph, t):
    return {p: set(nx.single_source_shortest_path_length(graph, p, t)) for p in graph}


def exactly(number):
    return Fraction(str(number))


def optimum_of(result, path):
    result.export(path)
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(path))
    solver.run()
    return solver.getObjectiveValue()


class Oracle:
    """Tries every choice of hosts."""

    def __init__(self, sets, terms):
        self.sets, self.terms = sets, {k: v for k, v in terms.items() if v is not None}
        self.existing = set(self.terms.get("existing", ()))
        self.demand = set(self.terms.get("demand", set().union(*sets.values())))
        barred = self.existing | set(self.terms.get("unavailable", ()))
        self.hosts = [p for p in self.terms.get("spares", sets) if p not in barred]

    def served(self, added):
        sets = [self.sets[site] for site in self.existing.union(added)]
        return {p for p in self.demand if sum(p in s for s in sets) >= self.terms.get("times", 1)}

    def cost(self, added):
        costs = self.terms.get("costs")
        return len(added) if costs is None else sum(exactly(costs[p]) for p in added)

    def weight(self, served):
        weights = self.terms.get("weights")
        return len(served) if weights is None else sum(exactly(weights.get(p, 0)) for p in served)

    def choices(self):
        return (c for size in range(len(self.hosts) + 1) for c in combinations(self.hosts, size))

    def best(self):
        """The least cost or the greatest weight, or None if the question has no answer."""
        if "budget" in self.terms:
            within = (c for c in self.choices() if self.cost(c) <= exactly(self.terms["budget"]))
            return max(self.weight(self.served(choice)) for choice in within)
        due = self.served(self.hosts)
        if due != self.demand and not self.terms.get("partial"):
            return None
        return min(self.cost(choice) for choice in self.choices() if self.served(choice) == due)
