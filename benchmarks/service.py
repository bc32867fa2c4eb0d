"""Times `service` and `risks` on a 240 by 240 machine at t = 3, against peers in the same run.

The peer of `service` bisects the peak with SciPy's maximum flow, and does not shorten the routes.
The peer of `risks` searches with NetworkX round each fault, and gives each loss to HiGHS. It runs
on a random sample of the faults, and its time is scaled up to all of them. The answers must agree.
The last line shows how the time of `service` grows with a grid that 8 far-reaching sites serve.
"""

import random
import time
from collections.abc import Callable
from typing import Any

import networkx
import numpy as np
from instances import Node
from scipy import optimize, sparse

import ejcore

T, SIDE, SAMPLE = 3, 240, 3000


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    started = time.process_time()
    return work(*arguments), time.process_time() - started


def within(graph: networkx.Graph, source: Node) -> set[Node]:
    return set(networkx.single_source_shortest_path_length(graph, source, T))


def least_peak(graph: networkx.Graph, resources: set[Node]) -> int:
    number, order = {p: i for i, p in enumerate(graph)}, len(graph)
    source, sink = order + len(resources), order + len(resources) + 1
    arcs = [(number[p], order + j) for j, r in enumerate(resources) for p in within(graph, r)]
    arcs += [(source, i) for i in range(order)]
    ends = np.array(arcs + [(order + j, sink) for j in range(len(resources))], np.int32).T
    low, high = -(-order // len(resources)), 3 * T * (T + 1) + 1
    while low < high:
        peak = (low + high) // 2
        capacities = np.array([1] * len(arcs) + [peak] * len(resources), np.int32)
        flows = sparse.csr_matrix((capacities, tuple(ends)), (sink + 1, sink + 1))
        fits = sparse.csgraph.maximum_flow(flows, source, sink).flow_value == order
        low, high = (low, peak) if fits else (peak + 1, high)
    return low


def cost_of(graph: networkx.Graph, resources: set[Node], fault: tuple[Node, ...]) -> Any:
    """The nodes lost and the fewest replacements, if a node, or the link of two, dies."""
    hurt = within(graph, fault[0]) & resources
    suspects = set().union(*(within(graph, r) for r in hurt))
    links = [fault] if len(fault) == 2 else list(graph.edges(fault))
    graph.remove_edges_from(links)
    for resource in hurt:
        suspects -= within(graph, resource)
    rows = {p: within(graph, p) for p in suspects - set(fault if len(fault) == 1 else ())}
    rows = {p: hosts for p, hosts in rows.items() if not hosts & resources}
    graph.add_edges_from(links)
    if len(rows) <= 1:
        return tuple(rows), len(rows)
    columns = sorted(set().union(*rows.values()))
    matrix = [[host in hosts for host in columns] for hosts in rows.values()]
    ones, covered = np.ones(len(columns)), optimize.LinearConstraint(matrix, lb=1)
    fewest = optimize.milp(ones, constraints=covered, integrality=ones)
    return tuple(sorted(rows)), round(fewest.fun)


def race(name: str, network: ejcore.Network, rng: random.Random) -> None:
    placed = ejcore.place(T, network, time_limit=0)
    graph, resources = network.to_networkx(), set(placed.resources)

    served, ours = timed(ejcore.service, placed)
    peak, theirs = timed(least_peak, graph, resources)
    if peak != served.peak:
        raise SystemExit(f"{served}, but the peer's peak is {peak}")
    print(
        f"| service, {name} | peak {peak} | {ours:.2f} s | {theirs:.2f} s | {theirs / ours:.1f} |"
    )

    found, ours = timed(lambda: ejcore.risks(placed, time_limit=None, threads=1))
    costs = {risk.dead if risk.is_link else (risk.dead,): (risk.lost, risk.size) for risk in found}
    faults = [*((p,) for p in graph), *(tuple(sorted(link)) for link in graph.edges)]
    sample = rng.sample(faults, SAMPLE)
    answers, theirs = timed(lambda: [cost_of(graph, resources, fault) for fault in sample])
    if answers != [costs.get(fault, ((), 0)) for fault in sample]:
        raise SystemExit(f"the peer disagrees on the risks of {network}")
    theirs *= len(faults) / SAMPLE
    harmful = f"{len(found):,} of {len(faults):,} faults"
    print(f"| risks, {name} | {harmful} | {ours:.2f} s | {theirs:.0f} s | {theirs / ours:.0f} |")


def far_reaching(side: int) -> float:
    """The mean seconds of five draws of the sites, which lie alike in a grid of any size."""
    grid, rng, seconds = ejcore.Graph.grid(side, side), random.Random(0), 0.0
    for _ in range(5):
        sites = {(int(side * rng.random()), int(side * rng.random())) for _ in range(8)}
        seconds += timed(ejcore.service, ejcore.Placement.custom(2 * side, sites, grid))[1]
    return seconds / 5


def main() -> None:
    rng, whole = random.Random(0), ejcore.Network.torus(SIDE, SIDE, axes=120)
    print("| work | answer | ejcore | peer | ratio |\n| --- | --- | ---: | ---: | ---: |")
    race("whole", whole, rng)
    race("1% dead", whole.without(rng.sample(list(whole), whole.order // 100)), rng)
    small, large = far_reaching(158), far_reaching(500)
    print(f"25,000 nodes: {small:.3f} s, 250,000: {large:.2f} s, {large / small:.0f} times as long")


if __name__ == "__main__":
    main()
