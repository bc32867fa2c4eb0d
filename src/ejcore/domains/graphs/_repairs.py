"""Reads the faults of a repair into a question in numbers."""

from dataclasses import replace

import numpy as np

from ejcore._support import show
from ejcore.domains.graphs._needs import NONE, Needs, hosts_among
from ejcore.errors import InputError
from ejcore.networks import (
    Array,
    Placement,
    Question,
    Reach,
    link_numbers_in,
    listed,
    numbers_in,
    question_of,
    reach_of,
    resources_of,
)


def read_repair(placement: Placement, question: Question) -> tuple[Needs, Question]:
    """The question for a placement on a graph, and the faults as a plan holds them.

    The demand is the living nodes that some resource reaches in the whole graph, and none does now.
    """
    t, graph = placement.t, placement.network
    whole = listed(graph)
    resources = numbers_in(graph, resources_of(placement), "resources")
    lost, gone = (
        numbers_in(graph, question.failed, "failed"),
        numbers_in(graph, question.dead, "dead"),
    )
    for name in whole.named(np.setdiff1d(lost, resources)[:1]):
        near = placement.resource_of(name)
        nearest = "" if near is None else f"; the nearest resource is {show(near)}"
        raise InputError(
            f"{show(name)} is not a resource of {placement}{nearest}. For another node, "
            "unavailable (--unavailable) or dead (--dead) may be meant"
        )
    cut = link_numbers_in(graph, question.dead_links, "dead_links")
    barred = numbers_in(graph, question.unavailable, "unavailable")
    allowed = None if question.spares is None else numbers_in(graph, question.spares, "spares")

    needs = repair_needs(reach_of(graph, t), resources, lost, gone, cut, barred, allowed)
    stated = {
        "failed": whole.named(lost),
        "dead": whole.named(gone),
        "dead_links": tuple(map(whole.named, cut)),
        "unavailable": whole.named(barred),
        "spares": None if allowed is None else whole.named(allowed),
    }
    return replace(needs, partial=question.partial), question_of(**stated)


def repair_needs(
    whole: Reach,
    resources: Array,
    failed: Array,
    dead: Array,
    dead_links: Array,
    unavailable: Array,
    spares: Array | None,
) -> Needs:
    """The same, from the numbers of the nodes."""
    order = len(whole.sites)
    reach = whole.damaged(dead, dead_links)
    survivors = hosts_among(order, resources, failed, dead)
    is_needy = whole.times_served(resources, 1) > reach.times_served(survivors, 1)
    is_needy[dead] = False
    hosts = hosts_among(order, spares, resources, dead, unavailable)
    return Needs(reach, hosts, np.flatnonzero(is_needy), NONE)
