"""Reads the faults of a repair into a question in numbers."""

from dataclasses import replace
from typing import Any

import numpy as np

from ejcore._support import show
from ejcore.domains.graphs._question import NONE, Question, hosts_among
from ejcore.errors import InputError
from ejcore.networks import (
    Array,
    Placement,
    Reach,
    link_numbers_in,
    listed,
    numbers_in,
    reach_of,
    resources_of,
)


def read_repair(
    placement: Placement,
    failed: Any = (),
    *,
    dead: Any = (),
    dead_links: Any = (),
    unavailable: Any = (),
    spares: Any = None,
    partial: bool = False,
) -> tuple[Question, dict[str, Any]]:
    """The question for a placement on a graph, and the faults as a plan holds them.

    The demand is the living nodes that some resource reaches in the whole graph, and none does now.
    """
    t, graph = placement.t, placement.network
    whole = listed(graph)
    resources = numbers_in(graph, resources_of(placement), "resources")
    lost, gone = numbers_in(graph, failed, "failed"), numbers_in(graph, dead, "dead")
    for name in whole.named(np.setdiff1d(lost, resources)[:1]):
        near = placement.resource_of(name)
        nearest = "" if near is None else f"; the nearest resource is {show(near)}"
        raise InputError(
            f"{show(name)} is not a resource of {placement}{nearest}. For another node, "
            "unavailable (--unavailable) or dead (--dead) may be meant"
        )
    cut = link_numbers_in(graph, dead_links, "dead_links")
    barred = numbers_in(graph, unavailable, "unavailable")
    allowed = None if spares is None else numbers_in(graph, spares, "spares")

    question = repair_question(reach_of(graph, t), resources, lost, gone, cut, barred, allowed)
    stated = {
        "failed": whole.named(lost),
        "dead": whole.named(gone),
        "dead_links": tuple(map(whole.named, cut)),
        "unavailable": whole.named(barred),
        "spares": None if allowed is None else whole.named(allowed),
    }
    return replace(question, partial=partial), stated


def repair_question(
    whole: Reach,
    resources: Array,
    failed: Array,
    dead: Array,
    dead_links: Array,
    unavailable: Array,
    spares: Array | None,
) -> Question:
    """The same, from the numbers of the nodes."""
    order = len(whole.sites)
    reach = whole.damaged(dead, dead_links)
    survivors = hosts_among(order, resources, failed, dead)
    is_needy = whole.times_served(resources, 1) > reach.times_served(survivors, 1)
    is_needy[dead] = False
    hosts = hosts_among(order, spares, resources, dead, unavailable)
    return Question(reach, hosts, np.flatnonzero(is_needy), NONE)
