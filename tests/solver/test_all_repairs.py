"""`repairs` and `count_repairs`."""

import random
from itertools import islice

import networkx as nx
import pytest
from cells import LATTICES, block, on_perfect
from deployments import balls, random_graph, some
from differential_damage import random_case, random_links

import ejcore
from ejcore import (
    InfeasibleError,
    InputError,
    InputTypeError,
    LimitError,
    Placement,
    count_repairs,
    multiplicity_histogram,
    reference,
    repair,
    repairs,
)
from ejcore.setcover import options

LINE = [(0, j) for j in range(6)]


def best_by_search(sets, region, objective):
    """Every set of hosts that some order of serving the nodes leads to, with repeats removed."""
    partial, masks = {frozenset(): frozenset(region)}, {h: s & region for h, s in sets.items()}
    while all(partial.values()):
        partial = {
            chosen | {host}: left - masks[host]
            for chosen, left in partial.items()
            for node in [min(left, key=repr)]
            for host in masks
            if node in masks[host]
        }
    covers = {c: sum(len(masks[h]) for h in c) for c, left in partial.items() if not left}
    least = min(covers.values())
    return {cover for cover, load in covers.items() if objective == "size" or load == least}


@pytest.mark.parametrize("t", range(1, 21))
def test_one_fault_has_the_papers_counts(t):
    assert count_repairs(t, [(0, 0)]) == 3 * t * (t + 1) // 2
    assert count_repairs(t, [(0, 0)], objective="overlap") == 3 * t


@pytest.mark.parametrize(
    ("kernels", "lattice", "t", "cells"),
    [
        (reference, "perfect", 2, [(0, 0)]),
        (reference, "perfect", 1, [(0, 0), (1, 0)]),
        (reference, "paper", 1, [(0, 0), (1, 1)]),
        (ejcore, "perfect", 3, [(0, 0), (0, 1)]),
        (ejcore, "perfect", 2, [(0, 0), (0, 1), (1, 0)]),
        (ejcore, "perfect", 1, [(0, 0), (1, 1), (0, 2)]),
        (ejcore, "paper", 3, [(0, 0), (1, 1)]),
    ],
)
def test_the_kernels_agree(kernels, lattice, t, cells):
    kind, lay = LATTICES[lattice]
    placement, failed = kind(t), lay(t, cells)
    hosts = {p for cell in failed for p in reference.ball(2 * t, cell) if p not in placement}
    question = {"demand": {p for c in failed for p in reference.ball(t, c)}, "candidates": hosts}
    size = repair(placement, failed).size
    covers = [tuple(map(tuple, cover)) for cover in kernels.covers(t, size, **question)]
    histogram = kernels.overlap_histogram(t, size, **question)
    assert sorted(repairs(placement, failed)) == covers
    assert count_repairs(placement, failed) == kernels.count_covers(t, size, **question)
    assert count_repairs(placement, failed, objective="overlap") == histogram[min(histogram)]


def test_a_line_of_six():
    """A search that branches on the first uncovered node would count some of these twice."""
    failed = on_perfect(3, LINE)
    assert count_repairs(3, failed) == 99_211_879_104
    some_repairs = list(islice(repairs(3, failed), 200))
    assert len(set(some_repairs)) == 200
    for nodes in some_repairs:
        assert len(nodes) == 12
        assert not multiplicity_histogram(3, failed, nodes).get(0)


@pytest.mark.parametrize("cells", [block(3, 2), [(0, 0), (1, 0), (2, 0), (2, 1), (1, 2), (0, 2)]])
def test_the_least_overlap_is_the_solvers(cells):
    failed = on_perfect(3, cells)
    plan, best = (
        repair(3, failed, objective="overlap"),
        list(repairs(3, failed, objective="overlap")),
    )
    assert plan.replacements in best
    for nodes in best:
        served = multiplicity_histogram(3, failed, nodes)
        assert sum((times - 1) * count for times, count in served.items()) == plan.overlap


def test_clusters_multiply_and_are_listed_lazily():
    failed = on_perfect(2, [(10 * i, 0) for i in range(3000)] + [(0, 9), (0, 10), (1, 9)])
    assert count_repairs(2, failed, threads=2) == 9**3000 * 93
    assert len({*islice(repairs(2, failed), 100)}) == 100
    few = failed[-5:]
    assert len(set(repairs(2, few))) == len(list(repairs(2, few))) == 9 * 9 * 93


def test_damaged_networks_agree_with_a_plain_search():
    compared = 0
    for rng in map(random.Random, range(180)):
        case = random_case(rng)
        machine, nodes, t = case.machine, case.nodes, case.placement.t
        resources = list(filter(case.is_resource, nodes))
        failed = rng.sample(resources, min(len(resources), rng.randint(1, 2)))
        dead = rng.sample(nodes, min(len(nodes), rng.choice([0, 0, 1])))
        links = random_links(rng, machine, nodes, rng.choice([0, 2]))
        unavailable = rng.sample(nodes, int(len(nodes) * rng.choice([0, 0.3, 0.8])))
        machine.dead |= set(dead)
        machine.dead_links |= set(map(frozenset, links))
        model = case.model(failed, unavailable)
        asked = {"dead": dead, "dead_links": links, "unavailable": unavailable, "partial": True}
        asked |= {"spares": case.spares, "objective": rng.choice(["size", "overlap"])}
        plan = repair(case.placement, failed, **asked)
        if min(len(model.hosts), 3 * t * t + 3 * t + 1) ** plan.size > 20_000:
            continue
        sets = {host: machine.ball(host, t) for host in model.hosts}
        expected = best_by_search(sets, model.region, asked["objective"])
        found = list(repairs(case.placement, failed, **asked))
        assert {frozenset(machine.names(nodes)) for nodes in found} == expected
        assert len(found) == len(expected) == count_repairs(case.placement, failed, **asked)
        assert plan.replacements in found
        compared += plan.size > 1
    assert compared > 25


def test_graphs_agree_with_a_plain_search():
    for rng in map(random.Random, range(150)):
        graph, t = random_graph(rng), rng.randint(1, 2)
        resources = some(rng, list(graph), 0.4) or list(graph)[:1]
        failed, dead = some(rng, resources, 0.7), some(rng, list(graph), 0.1)
        now = balls(nx.restricted_view(graph, dead, []), t)
        sets = {p: ball for p, ball in now.items() if p not in resources}
        region = set().union(*(balls(graph, t)[p] for p in resources))
        region -= set().union(*(now[p] for p in resources if p not in failed + dead))
        region &= set().union(*sets.values())
        placement = Placement.custom(t, resources, graph)
        asked = {"dead": dead, "partial": True, "objective": rng.choice(["size", "overlap"])}
        found = list(repairs(placement, failed, **asked))
        assert set(map(frozenset, found)) == best_by_search(sets, region, asked["objective"])
        assert count_repairs(placement, failed, **asked) == len(found) == len(set(found))
        assert repair(placement, failed, **asked).replacements in found


def test_nothing_to_repair_has_one_empty_repair():
    assert (list(repairs(3)), count_repairs(3, time_limit=0)) == ([()], 1)
    assert list(repairs(3, [(0, 0)], spares=[], partial=True)) == [()]


@pytest.mark.parametrize("task", [repairs, count_repairs])
@pytest.mark.parametrize(
    ("t", "failed", "asked", "error", "words"),
    [
        (3, [(0, 0)], {"time_limit": 0}, LimitError, "time limit"),
        (20, on_perfect(20, LINE), {"time_limit": 0.1}, LimitError, "time limit"),
        (39, [(0, 0)], {}, LimitError, "20,000,000 entries"),
        (10**8, [(0, 0)], {}, LimitError, "20,000,000 entries"),
        (2000, [(0, 0)], {"spares": [(1, 0)], "partial": True}, LimitError, "for listing"),
        (3, [(0, 0)], {"spares": [(1, 0)]}, InfeasibleError, "no repair exists"),
        (3, [(0, 1)], {}, InputError, "not a resource"),
        (3, [(0, 0)], {"objective": "least"}, InputError, "objective"),
        (3, [(0, 0)], {"partial": 1}, InputTypeError, "partial"),
    ],
)
def test_errors_come_at_the_call(task, t, failed, asked, error, words):
    with pytest.raises(error, match=words):
        task(t, failed, **asked)


def test_the_memory_limit_is_an_error(monkeypatch):
    monkeypatch.setattr(options, "MEMORY_BUDGET", 4 << 20)
    with pytest.raises(LimitError, match="limit of 4 MiB"):
        count_repairs(6, on_perfect(6, LINE))
