"""Settles the least overlap of a whole cluster by replaying the proof of a rule for its shape."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from ejcore.certificate import rules
from ejcore.certificate._arrays import Array
from ejcore.certificate.hexagons._plane import PlaneIndex
from ejcore.certificate.hexagons._task import StoredTask

MOST_IN_A_RULE = 200  # cells or hosts

Cells = tuple[tuple[int, int], ...]


def unsettled(task: StoredTask, stored: dict[str, Any], replacements: Array) -> Array:
    """The replacements of the clusters whose overlap no known rule shows to be the least.

    `stored` is the placement. Barring hosts only takes repairs away, so the bound still holds.
    """
    graph, t = task.graph, task.graph.t
    if stored["kind"] != "perfect":
        return replacements
    serving: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)  # hosts and their shares
    for cell, host, steps in PlaneIndex(replacements, 2 * t, graph.periods).around(task.failed):
        for i, j, share in zip(cell.tolist(), host.tolist(), _shared(steps, t), strict=True):
            serving[i].append((j, share))
    proved: dict[Cells, tuple[int, int] | None] = {}
    is_open = np.ones(len(replacements), bool)
    for members, resources in _lone_clusters(task):
        hosts = list({host for cell in members for host, _ in serving[cell]})
        shares = sum(share for cell in members for _, share in serving[cell])
        if not (overlap := shares - len(members) * (3 * t * t + 3 * t + 1)):
            is_open[hosts] = False
            continue
        shape = _shape([(y, x) for x, y in resources] if stored["mirrored"] else resources, t)
        if shape not in proved:
            proved[shape] = _least(shape, t, graph.clock.deadline)
        size, least = proved[shape] or (0, 0)
        if len(hosts) == size and overlap == least:
            is_open[hosts] = False
        elif len(hosts) == size and task.spares is None and not len(task.unavailable.nodes):
            graph.refuse(
                task.failed[members],
                "the overlap is said to be the least, but around {} as many replacements overlap "
                f"by less than {overlap}",
            )
    return np.asarray(replacements[is_open])


def carried_proof_holds(task: StoredTask, fields: dict[str, Any]) -> bool:
    """Whether a plan that a rule gave is still what the rule's proof speaks of. Replay it if so."""
    graph, stored, t = task.graph, fields["placement"], task.graph.t
    since, a, b, c, *trees = fields["overlap_proof"]
    is_plain = stored["kind"] == "paper" or (
        stored["kind"] == "perfect" and not (stored["mirrored"] or any(stored["origin"]))
    )
    if not is_plain or graph.is_finite or len(graph.damage) or fields["unserved_count"]:
        return False
    if t < since or 2 * fields["overlap"] != a * t * t + b * t + c:
        return False
    if max(len(task.failed), fields["size"]) > MOST_IN_A_RULE:
        return False
    rule = {
        "lattice": stored["kind"],
        "cells": sorted(rules.cells_at(stored["kind"], task.failed.tolist(), t)),
        "since": since,
        "size": fields["size"],
        "overlap": {"numerator": (a, b, c), "denominator": 2},
        "overlap_proof": [{"pieces": pieces, "steps": steps} for pieces, steps in trees],
    }
    rules.check_least_overlap(rule, graph.clock.deadline, only=t)
    return True


def _shared(steps: Array, t: int) -> list[int]:
    """How many nodes two balls share, whose centres lie each of these steps apart."""
    u, v, _ = np.sort(np.abs([*steps.T, steps.sum(axis=1)]), axis=0)
    beyond = np.maximum(v - t, 0)
    shared = (2 * t + 1 - u) * (2 * t + 1 - v) - t * (t + 1) + beyond * (beyond - 1)
    return list(shared.tolist())


def _lone_clusters(task: StoredTask) -> Iterator[tuple[list[int], list[tuple[int, int]]]]:
    """The clusters that lie as in the whole plane: places in `failed`, and where they lie there.

    One host can serve two cells within 4t. Damage can add nodes within 5t to what it must serve.
    """
    graph, failed = task.graph, task.failed
    links: list[list[tuple[int, list[int]]]] = [[] for _ in failed]
    for cell, other, steps in PlaneIndex(failed, 4 * graph.t, graph.periods).around(failed):
        graph.clock.check()
        for a, b, step in zip(cell.tolist(), other.tolist(), steps.tolist(), strict=True):
            links[a].append((b, step))
    hurt: set[int] = set()
    if len(graph.damage):
        for cell, _, _ in PlaneIndex(graph.damage, 5 * graph.t, graph.periods).around(failed):
            graph.clock.check()
            hurt.update(cell.tolist())
    where: dict[int, tuple[int, int]] = {}
    for first in range(len(failed)):
        if first in where:
            continue
        where[first], members, wraps = (0, 0), [first], False
        for a in members:
            for b, (dx, dy) in links[a]:
                there = where[a][0] + dx, where[a][1] + dy
                if b not in where:
                    members.append(b)
                wraps |= where.setdefault(b, there) != there
        if not wraps and hurt.isdisjoint(members):
            yield members, [where[member] for member in members]


def _shape(resources: list[tuple[int, int]], t: int) -> Cells:
    """The cells, turned and moved to sort first."""
    cells, turns = rules.cells_at("perfect", resources, t), []
    for _ in range(6):
        cells = sorted((-j, i + j) for i, j in cells)
        turns.append(tuple((i - cells[0][0], j - cells[0][1]) for i, j in cells))
    return min(turns)


def _least(shape: Cells, t: int, deadline: float) -> tuple[int, int] | None:
    """A size, and the least overlap of a repair with that size, both checked."""
    if not (known := rules.known_rule(shape)) or t < (rule := json.loads(known))["since"]:
        return None
    rule |= {"lattice": "perfect", "cells": shape}
    rules.check_service(rule)
    rules.check_least_overlap(rule, deadline, only=t)
    a, b, c = rule["overlap"]["numerator"]
    return rule["size"], (a * t * t + b * t + c) // rule["overlap"]["denominator"]
