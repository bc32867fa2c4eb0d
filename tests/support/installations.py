"""Small random results, each with the NetworkX graph that is left and its living resources."""

from random import Random

import networkx

from ejcore import Graph, Network, Placement, repair

BOARD = [(x, y) for x in range(8) for y in range(8) if -3 <= x - y <= 4]


def random_network(random):
    if random.random() < 0.4:
        network = random.choice(
            [
                Network.torus(random.randint(1, 7), random.randint(4, 7), axes=120),
                Network(random.randint(2, 4), random.randint(1, 3)),
                Network.of(BOARD, axes=120),
            ]
        )
        links = sorted(network.to_networkx().edges)
        return network.without(random.sample(list(network), 1), random.sample(links, 2))
    order = random.randint(4, 30)
    graph = networkx.gnm_random_graph(order, random.randint(3, 2 * order), random.randrange(10**6))
    name = random.choice([int, str, lambda i: (i % 3, i), lambda i: i if i % 2 else f"={i}"])
    return Graph(networkx.relabel_nodes(graph, {i: name(i) for i in graph}))


def random_placement(seed):
    random = Random(seed)
    network = random_network(random)
    nodes = list(network)
    resources = random.sample(nodes, random.randint(1, max(1, len(nodes) // 3)))
    return Placement.custom(random.randint(1, 4), resources, network), resources


def random_plan(seed):
    """A plan, the graph after its faults, and the resources that work."""
    placement, resources = random_placement(seed)
    random, graph = Random(-seed), placement.network.to_networkx()
    failed, dead = resources[:1], random.sample(list(graph), 1)
    links = random.sample(list(graph.edges), min(2, len(graph.edges)))
    spares = random.sample(list(graph), len(graph) // 2) if seed % 2 else None
    plan = repair(placement, failed, dead=dead, dead_links=links, spares=spares, partial=True)
    graph.remove_edges_from(links)
    graph.remove_nodes_from(dead)
    return plan, graph, {*resources, *plan.replacements} - {*failed, *dead}


def hops_from(graph, source, t):
    return networkx.single_source_shortest_path_length(graph, source, t)
