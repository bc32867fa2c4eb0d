"""The object that says who serves whom, against networkx."""

import random

import networkx as nx
import numpy as np
import pytest

from ejcore import Distances, Graph
from ejcore.networks import FAR, as_sets, reach_of


def lists(starts, entries):
    return [sorted(part.tolist()) for part in np.split(entries, starts[1:-1])]


def ball(graph, site, t, dead=(), links=()):
    left = nx.restricted_view(graph, dead, [*links, *(link[::-1] for link in links)])
    return set(nx.single_source_dijkstra_path_length(left, site, t)) if site in left else set()


@pytest.mark.parametrize("seed", range(60))
def test_damage_and_single_faults(seed):
    rng = random.Random(seed)
    peer = nx.gnm_random_graph(12, rng.randrange(3, 30), seed, directed=rng.random() < 0.5)
    t, length = rng.randrange(1, 5), rng.choice([False, "weight"])
    if length:
        nx.set_edge_attributes(peer, {link: rng.randrange(3) for link in peer.edges}, "weight")
    dead, links = rng.sample(range(12), seed % 3), rng.sample(list(peer.edges), seed % 4)
    whole = reach_of(Graph(peer, length=length), t)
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


@pytest.mark.parametrize("kind", ["plane", "globe", "table"])
@pytest.mark.parametrize("has_sites", [False, True])
def test_tables_and_points(kind, has_sites):
    rng = np.random.default_rng(1)
    points = rng.uniform([-180, -90], [180, 90], (150, 2))
    sites = rng.uniform([-180, -90], [180, 90], (70, 2)) if has_sites else points
    if kind == "globe":
        (x, y), (u, v) = np.radians(points.T)[:, :, None], np.radians(sites.T)
        haversine = np.sin((y - v) / 2) ** 2 + np.cos(y) * np.cos(v) * np.sin((x - u) / 2) ** 2
        apart = 2 * 6371.0088 * np.arcsin(np.sqrt(haversine))
    else:
        apart = np.linalg.norm(points[:, None] - sites, axis=2)
    distances = Distances.of_points(points, sites if has_sites else None, lonlat=kind == "globe")
    t = float(np.quantile(apart, 0.3)) + 1e-6
    reach = reach_of(Distances(apart) if kind == "table" else distances, t).damaged([2])
    is_near = apart <= t
    is_near[:, 2] = False
    is_near[2] &= not reach.sites_are_elements
    assert lists(*reach.servers(range(150))) == [np.flatnonzero(row).tolist() for row in is_near]
    starts, elements, wholes, _ = reach.routes(np.arange(len(sites)))
    assert lists(starts, elements) == [np.flatnonzero(column).tolist() for column in is_near.T]
    owners = np.repeat(range(len(sites)), np.diff(starts))
    assert reach.scale.lengths(wholes) == pytest.approx(apart[elements, owners], abs=1e-7)
    starts, elements, _, _ = reach.routes(np.arange(50), nearest_only=True)
    served = is_near[:, :50].any(axis=1)
    assert np.array_equal(reach.distances(range(50), np.arange(150)) < FAR, served)
    nearest = np.where(served, np.where(is_near, apart, 1e9)[:, :50].argmin(axis=1), -1)
    assert lists(starts, elements) == [np.flatnonzero(nearest == i).tolist() for i in range(50)]


def test_in_sets_only_a_site_can_fail():
    reach = reach_of(as_sets({"A": ["x", "y"], "B": ["y", "z"], "C": ["x"]}), None)
    assert lists(*reach.damaged([1]).servers([0, 1, 2])) == [[0, 2], [0], []]
    assert [part.tolist() for part in reach.cut_offs([1])] == [[1, 1], [1, 1], [1, 2]]
    outage = reach.outage(np.array([0, 1]), np.ones(3, bool), np.array([False, False, True]))
    assert [outage.strike(*fault) for fault in outage.suspects()] == [[0], [2]]
    assert outage.unreached([0, 2], outage.hosts_near([0, 2])) == [2]
