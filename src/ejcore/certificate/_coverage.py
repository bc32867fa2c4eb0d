"""Checks that hosts stand where they may, and serve all that needs service."""

from collections import Counter
from itertools import islice
from typing import Any

import numpy as np

from ejcore.certificate._arrays import (
    NO_NODES,
    Array,
    ball_size,
    distinct,
    groups,
    keys,
    run_starts,
)
from ejcore.certificate._graph import Graph
from ejcore.certificate._limits import Clock, Wrong
from ejcore.certificate._strips import trapezoids
from ejcore.certificate._task import Regular, Task
from ejcore.certificate._tiles import HOSTS, SPARES
from ejcore.errors import InputError

NODES_AT_A_TIME = 10_000


def check_service(fields: dict[str, Any]) -> None:
    """Raise InputError unless the replacements stand where they may and serve the region.

    `fields` has a stored plan's t, placement, failed, unavailable, spares, dead, dead_links and
    replacements. With its `partial` true, the nodes that no allowed host reaches may go unserved.
    """
    try:
        graph = Graph(fields, Clock())
        hosts = graph.read(fields["replacements"], "replacements")
        times_served(Task(graph, fields), hosts, partial=fields["partial"])
    except Wrong as wrong:
        raise InputError(str(wrong)) from None


def times_served(task: Task, hosts: Array, *, partial: bool = False) -> Counter[int]:
    """{times served: nodes that need service}. Only if `partial` are any served 0 times.

    Balls are counted as they lie in the whole lattice, but for the odd nodes, where damage makes a
    difference. Those are taken one by one, as are all the nodes of a patch.
    """
    graph = task.graph
    _check_hosts(task, hosts)
    odd = graph.patch
    if odd is None:
        survivors = task.surviving(task.resources.near(graph.damage))
        odd = distinct(graph.dead, graph.shadows(np.concatenate([survivors, hosts])))
    nodes = odd[task.needs_service(odd)]
    times = graph.times_reached(nodes, hosts)
    _check_bare(task, nodes[times == 0], partial)
    served = Counter(times.tolist())
    if graph.patch is None:
        served.update(_times_served_elsewhere(task, hosts, odd, partial))
    return served


def lattice_size(task: Task, standing: Task) -> int:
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


def left_out(task: Task) -> int | None:
    """The living nodes that no resource reaches even in the whole lattice; None in the plane."""
    graph, resources = task.graph, task.resources
    if not graph.is_finite:
        return None
    if isinstance(resources, Regular):
        return 0
    if graph.patch is not None:
        nodes = graph.patch[graph.living(graph.patch)]
        return int((graph.times_reached(nodes, resources.nodes, whole=True) == 0).sum())
    layers = (resources.nodes, graph.radius), (NO_NODES, 0), (graph.dead, 0)
    return graph.order - sum(sum(pieces.sizes.tolist()) for pieces in trapezoids(graph, layers))


def _check_hosts(task: Task, hosts: Array) -> None:
    hosts = hosts[np.argsort(keys(hosts))]
    reasons = task.barred(hosts) | {"is listed twice": ~run_starts(keys(hosts))}
    for reason, barred in reasons.items():
        for host in hosts[barred]:
            raise Wrong(f"the {_noun(task)} {task.graph.shown(host)} {reason}")


def _times_served_elsewhere(task: Task, hosts: Array, odd: Array, partial: bool) -> Counter[int]:
    graph, radius = task.graph, task.graph.radius
    if task.from_nothing:  # if any node is bare, one is just beyond a ball or beside a dead node
        lost = distinct(hosts, graph.dead, np.zeros((1, 2), np.int64)), radius + 1
    else:
        lost = distinct(task.failed, graph.dead[task.resources.holds(graph.dead)]), radius
    # The balls of a perfect placement's survivors stay clear of those of the lost resources.
    survivors = task.surviving(task.resources.nodes)
    by_spares = partial and task.spares is not None
    spares = task.allowed(task.spares.nodes) if partial and task.spares else NO_NODES
    layers = lost, (survivors, radius), (odd, 0), (hosts, radius), (spares, radius)
    served: Counter[int] = Counter()
    for pieces in trapezoids(graph, layers):
        times = pieces.depths[HOSTS]
        bare = pieces.nodes((times == 0) & ((pieces.depths[SPARES] > 0) | (not by_spares)))
        while some := list(islice(bare, NODES_AT_A_TIME)):
            _check_bare(task, graph.name(np.array(some, np.int64)), partial)
        for equal in groups(times):
            served[int(times[equal[0]])] += sum(pieces.sizes[equal].tolist())
    return served


def _check_bare(task: Task, nodes: Array, partial: bool) -> None:
    if partial and len(nodes):
        own_hosts = task.allowed(nodes)  # far quicker to find, where there are any
        nodes = own_hosts if len(own_hosts) else nodes[task.servable(nodes)]
    for node in nodes:
        raise Wrong(f"no {_noun(task)} serves {task.graph.shown(node)}")


def _noun(task: Task) -> str:
    return "resource" if task.from_nothing else "replacement"
