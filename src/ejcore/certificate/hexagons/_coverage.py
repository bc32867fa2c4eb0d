"""Checks that hosts stand where they may, and serve all that needs service."""

from collections import Counter
from itertools import islice

import numpy as np

from ejcore.certificate._arrays import (
    NO_NODES,
    Array,
    ball_size,
    distinct,
    groups,
    keys,
    run_starts,
    unique,
)
from ejcore.certificate._hexagon import area
from ejcore.certificate._limits import Wrong
from ejcore.certificate.hexagons._graph import StoredMesh
from ejcore.certificate.hexagons._pieces import nodes_of, pieces
from ejcore.certificate.hexagons._task import Regular, StoredTask
from ejcore.errors import LimitError

NODES_AT_A_TIME = 10_000
MOST_CROWDED = 1_500  # hosts in one place, past which the cuts along their edges have a limit
MAX_CUTS = 500_000_000


def times_served(task: StoredTask, hosts: Array, *, partial: bool = False) -> Counter[int]:
    """{times served: nodes that need service}. Only if `partial` are any served 0 times.

    Balls are counted as they lie in the whole lattice, but for the odd nodes, where damage makes a
    difference. Those are taken one by one, as are all the nodes of a patch or a given demand.
    """
    graph = task.graph
    _check_hosts(task, hosts)
    odd = task.demand
    if odd is None:
        survivors = task.surviving(task.resources.near(graph.damage))
        odd = distinct(graph.dead, graph.shadows(np.concatenate([survivors, hosts])))
    nodes = odd[task.needs_service(odd)]
    times = graph.times_reached(nodes, hosts)
    _check_bare(task, nodes[times == 0], partial)
    served = Counter(times.tolist())
    if task.demand is None:
        served.update(_times_served_elsewhere(task, hosts, odd, partial))
    return served


def lattice_size(task: StoredTask, standing: StoredTask) -> int:
    """The resources of a perfect placement, which is `standing`, once it is found to do the task.

    Its balls tile the whole lattice, so only a patch and the nodes near damage need a look.
    """
    graph, resources = task.graph, standing.resources
    nodes = graph.patch
    if nodes is None:
        # A dead resource lets nothing out, so its shadow is all that lives in its ball.
        nodes = graph.shadows(resources.near(graph.damage))
    _check_bare(task, nodes[standing.needs_service(nodes)], partial=False)
    if graph.patch is None:
        size = (graph.order + len(graph.dead)) // ball_size(graph.t)
        size -= int(resources.holds(graph.dead).sum())
    else:
        size = int(resources.holds(nodes[graph.living(nodes)]).sum())
    unavailable = task.unavailable.nodes
    _check_hosts(task, standing.surviving(unavailable[resources.holds(unavailable)]))
    if task.spares and resources.holds(standing.surviving(task.spares.nodes)).sum() < size:
        raise Wrong("some resources are not spares")
    return size


def left_out(task: StoredTask) -> int | None:
    """The living nodes that no resource reaches even in the whole lattice; None in the plane."""
    graph, resources = task.graph, task.resources
    if not graph.is_finite:
        return None
    if isinstance(resources, Regular):
        return 0
    if graph.patch is not None:
        nodes = graph.patch[graph.living(graph.patch)]
        return int((graph.times_reached(nodes, resources.nodes, whole=True) == 0).sum())
    reached = pieces(graph, (resources.nodes, graph.radius), (NO_NODES, 0), (graph.dead, 0))
    return graph.order - sum(sum(area(hexagons).tolist()) for hexagons, _ in reached)


def _check_hosts(task: StoredTask, hosts: Array) -> None:
    hosts = hosts[np.argsort(keys(hosts))]
    reasons = task.barred(hosts) | {"is listed twice": ~run_starts(keys(hosts))}
    for reason, barred in reasons.items():
        task.graph.refuse(hosts[barred], f"the {task.host_noun} {{}} {reason}")


def _times_served_elsewhere(
    task: StoredTask, hosts: Array, odd: Array, partial: bool
) -> Counter[int]:
    graph, radius = task.graph, task.graph.radius
    _check_crowding(graph, hosts)
    lost = distinct(task.failed, graph.dead[task.resources.holds(graph.dead)]), radius
    region = None if task.from_nothing else lost
    # The balls of a perfect placement's survivors stay clear of those of the lost resources.
    apart = (task.surviving(task.resources.nodes), radius), (odd, 0)

    served: Counter[int] = Counter()
    for hexagons, times in pieces(graph, region, (hosts, radius), *apart):
        if not (partial and task.spares):
            _check_bare_pieces(task, hexagons[:, times == 0], partial)
        areas = area(hexagons)
        for equal in groups(times):
            served[int(times[equal[0]])] += sum(areas[equal].tolist())
    if served[0] and task.spares:  # Of the unserved nodes, only those near a spare need a look.
        spares = task.allowed(task.spares.nodes), radius
        for hexagons, times in pieces(graph, region, spares, (hosts, radius), *apart):
            _check_bare_pieces(task, hexagons[:, times > 0], partial)
    return served


def _check_crowding(graph: StoredMesh, hosts: Array) -> None:
    """Refuse at once where the edges of very many large balls would make too many pieces."""
    if len(hosts) <= MOST_CROWDED:
        return
    crowds = graph.index(hosts, graph.radius).work(hosts)
    x, y = hosts[crowds > MOST_CROWDED].T
    # Hosts in a line share their edges, which then have few crossings.
    fewest, fewer, _ = sorted(len(unique(lines)) for lines in (x, y, x + y))
    if (cuts := int(crowds.max()) * min(graph.radius, fewest * fewer)) > MAX_CUTS:
        raise LimitError(
            f"checking these balls takes {cuts:,} cuts, past the limit of {MAX_CUTS:,}"
        )


def _check_bare_pieces(task: StoredTask, hexagons: Array, partial: bool) -> None:
    nodes = nodes_of(hexagons)
    while some := list(islice(nodes, NODES_AT_A_TIME)):
        _check_bare(task, task.graph.name(np.array(some, np.int64)), partial)


def _check_bare(task: StoredTask, nodes: Array, partial: bool) -> None:
    if partial and len(nodes):
        own_hosts = task.allowed(nodes)  # far quicker to find, where there are any
        nodes = own_hosts if len(own_hosts) else nodes[task.servable(nodes)]
    task.graph.refuse(nodes, f"no {task.host_noun} serves {{}}")
