"""The object that says who serves whom, against networkx."""

import random

import networkx as nx
import numpy as np
import pytest

from ejcore.networks import as_graph, as_sets, reach_of


def lists(starts, entries):
    return [sorted(part.tolist()) for part in np.split(entries, starts[1:-1])]


def ball(graph, site, t, dead=(), links=()):
    left = nx.restricted_view(graph, dead, [*links, *(link[::-1] for link in links)])
    return set(nx.single_source_dijkstra_path_length(left, site, t)) if site in left else set()


@pytest.mark.parametrize("seed", range(30))
def test_damage_and_single_faults(seed):
    rng = random.Random(seed)
    peer, t = nx.gnm_random_graph(12, rng.randrange(3, 30), seed), rng.randrange(1, 5)
    dead, links = rng.sample(range(12), seed % 3), rng.sample(list(peer.edges), seed % 4)
    whole = reach_of(as_graph(peer), t)
    reach = whole.damaged(dead, links)
    balls = [ball(peer, p, t, dead, links) for p in range(12)]
    assert lists(*reach.balls(range(12))) == list(map(sorted, balls))
    assert lists(*whole.balls([0])) == [sorted(ball(peer, 0, t))]
    assert lists(*reach.servers([3])) == [[p for p in range(12) if 3 in balls[p]]]
    assert reach.counts([1, 2], [4, 0]).tolist() == [
        (q in balls[1]) + (q in balls[2]) for q in (4, 0)
    ]

    expected = []
    for site in 0, 5:
        for p in peer:
            lost = balls[site] - ball(peer, site, t, [*dead, p], links) - {p}
            expected += [(p, p, q) for q in lost]
        for link in {tuple(sorted(link)) for link in peer.edges}:
            lost = balls[site] - ball(peer, site, t, dead, [*links, link])
            expected += [(*link, q) for q in lost]
    assert sorted(zip(*reach.cut_offs([0, 5]), strict=True)) == sorted(expected)


def test_in_sets_only_a_site_can_fail():
    reach = reach_of(as_sets({"A": ["x", "y"], "B": ["y", "z"], "C": ["x"]}), None)
    assert lists(*reach.damaged([1]).servers([0, 1, 2])) == [[0, 2], [0], []]
    assert [part.tolist() for part in reach.cut_offs([1])] == [[1, 1], [1, 1], [1, 2]]
    outage = reach.outage(np.array([0, 1]), np.ones(3, bool), np.array([False, False, True]))
    assert [outage.strike(*fault) for fault in outage.suspects()] == [[0], [2]]
    assert outage.unreached([0, 2], outage.hosts_near([0, 2])) == [2]
