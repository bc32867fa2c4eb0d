"""Random lengths, one-way links, tables and points, against networkx's Dijkstra and HiGHS.

    python tests/support/differential_distances.py --cases 1000

The worlds measure in exact fractions. Every other case generates rows, however small it is.
"""

import json
import math
import pickle
from bisect import bisect_left
from contextlib import ExitStack
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from unittest.mock import patch

import differential_terms as terms_of
import networkx as nx
import pandas as pd
import pytest
from deployments import exactly
from differential_terms import World, hosts_of, in_reach, least_cost, random_terms, times_of

import ejcore
from ejcore import Distances, Graph, InfeasibleError, Placed
from ejcore.domains.graphs import _methods


@dataclass
class Roads(World):
    """`graph` is a multigraph with a `weight` on each way."""

    @property
    def links(self):
        return sorted({tuple(sorted(link)) for link in self.graph.edges() if link[0] != link[1]})

    def apart(self, dead=(), dead_links=()):
        left = self.graph.subgraph(set(self.graph) - set(dead)).copy()
        closed = set(map(frozenset, dead_links))
        left.remove_edges_from([way for way in left.edges if frozenset(way[:2]) in closed])
        return dict(nx.all_pairs_dijkstra_path_length(left))

    def sets(self, dead=(), dead_links=()):
        t, apart = exactly(self.t), self.apart(dead, dead_links)
        return {site: {p for p, far in apart[site].items() if far <= t} for site in apart}


@dataclass
class Pairs(Roads):
    """`table` has the distances by site and customer."""

    table: dict = None
    customers: list = None
    links = ()

    @property
    def sites(self):
        return list(self.table)

    @property
    def elements(self):
        return self.customers

    def apart(self, dead=(), dead_links=()):
        return {
            site: {p: far for p, far in row.items() if p not in dead}
            for site, row in self.table.items()
            if site not in dead
        }


def random_world(rng):
    kind, unit = rng.choice(["roads", "roads", "table", "points"]), rng.choice([1, 10, 1000])
    if kind == "roads":
        order, counts_hops = rng.randint(2, 16), rng.random() < 0.15
        graph = nx.MultiDiGraph() if counts_hops or rng.random() < 0.6 else nx.MultiGraph()
        graph.add_nodes_from(range(order))
        for _ in range(rng.randint(order, 3 * order)):
            length = 1 if counts_hops else Fraction(rng.randint(0, 6), unit)
            graph.add_edge(rng.randrange(order), rng.randrange(order), weight=length)
        edges = [(p, q, float(far))[: 3 - counts_hops] for p, q, far in graph.edges(data="weight")]
        given = Graph(edges, nodes=graph, directed=graph.is_directed())
        return Roads(given, graph, rng.randint(1, 3) if counts_hops else rng.randint(0, 9) / unit)
    customers = [f"c{i}" for i in range(rng.randint(1, 12))]
    sites = [f"s{i}" for i in range(rng.randint(2, 10))]
    if kind == "table":
        table = {
            site: {p: Fraction(rng.randint(0, 15), unit) for p in customers if rng.random() < 0.8}
            for site in sites
        }
        given = Distances(pd.DataFrame(table, index=customers).astype(float))
    else:
        sites = customers if len(customers) > 1 and rng.random() < 0.5 else sites
        at = {p: (rng.randint(-6, 6), rng.randint(90, 102)) for p in [*customers, *sites]}
        frame = pd.DataFrame(at.values(), index=list(at), columns=["x", "y"]) / unit
        given = Distances.of_points(
            frame.loc[customers], None if sites is customers else frame.loc[sites]
        )
        table = {s: {p: Fraction(math.dist(at[s], at[p])) / unit for p in customers} for s in sites}
    return Pairs(given, None, rng.randint(0, 9) / unit, table, customers)


def rows_of(world, terms):
    """The hosts, and for each element of the demand its own hosts and how many it needs."""
    sets, existing = world.sets(), terms.get("existing", ())
    hosts = hosts_of(world, terms, existing)
    return hosts, {
        p: (in_reach(sets, hosts, p), times_of(terms, p) - len(in_reach(sets, existing, p)))
        for p in terms.get("demand", world.elements)
    }


def confirmed(result):
    stored = Placed.from_json(result.to_json())
    assert stored == result == pickle.loads(pickle.dumps(result))
    assert result.optimal
    verdict = ejcore.verify(stored)
    assert verdict.confirmed, verdict
    return json.loads(result.to_json())["format"]


def check_place(rng):
    terms = random_terms(rng, world := random_world(rng))
    hosts, rows = rows_of(world, terms)
    short = {p for p, (own, need) in rows.items() if len(own) < need}
    if short and not terms.get("partial"):
        with pytest.raises(InfeasibleError) as raised:
            world.place(**terms)
        assert set(raised.value.nodes) == short
        return "refused"
    kept = [row for p, row in rows.items() if p not in short or terms["partial"] == "most"]
    kept = [(own, min(need, len(own))) for own, need in kept]
    result = world.place(**terms)
    assert all(len(own.intersection(result.added)) >= need for own, need in kept)
    assert (exactly(result.cost), set(result.unserved)) == (least_cost(terms, hosts, kept), short)
    check_reports(world, result, terms)
    return confirmed(result)


def check_reports(world, result, terms):
    apart, sets, demand = world.apart(), world.sets(), terms.get("demand", world.elements)
    nearest, balanced = ejcore.service(result, balance=False), ejcore.service(result)
    for p in demand:
        near = [apart[site][p] for site in in_reach(sets, result.resources, p)]
        assert nearest.distance(p) == (pytest.approx(min(near)) if near else None)
        for served in (nearest, balanced) if near else ():
            assert served.distance(p) == pytest.approx(apart[served.server(p)][p])
            if way := served.route(p):
                steps = [world.graph[q][r].values() for r, q in pairwise(way)]
                length = sum(min(each["weight"] for each in step) for step in steps)
                assert (way[0], way[-1], length) == (p, served.server(p), apart[way[-1]][p])
    assert balanced.peak <= nearest.peak

    expected, served = {}, {p for p in demand if in_reach(sets, result.resources, p)}
    for fault in [*world.sites, *world.links]:
        damage = ((), [fault]) if isinstance(fault, tuple) else ([fault], ())
        after = world.sets(*damage)
        if lost := {p for p in served - {fault} if not in_reach(after, result.resources, p)}:
            hosts = hosts_of(world, terms, result.resources)
            rows = [(own, 1) for p in lost if (own := in_reach(after, hosts, p))]
            expected[fault] = lost, least_cost({}, hosts, rows)
    assert {risk.dead: (set(risk.lost), risk.size) for risk in ejcore.risks(result)} == expected


def check_radius(rng):
    terms, count = random_terms(rng, world := random_world(rng)), rng.randint(0, 4)
    terms["partial"] = bool(terms.get("partial"))
    if rng.random() < 0.2 and world.links:
        terms |= {"survive": rng.choice(["nodes", "links", "both"]), "partial": False}
    faults = [((), ())]
    if "survive" in terms:
        faults += [([p], ()) for p in world.sites] + [((), [link]) for link in world.links]
    radii = {
        far for fault in faults for row in world.apart(*fault).values() for far in row.values()
    }
    least = 0 if isinstance(world.given, Distances) or "lengths" in str(world.given) else 1
    radii = sorted({max(far, least) for far in [0, *radii]})
    _, anywhere = rows_of(replace(world, t=10**6), terms)
    due = [p for p, (own, need) in anywhere.items() if len(own) >= need or not terms["partial"]]

    def is_enough(radius):
        at = replace(world, t=float(radius) + 1e-9)
        if "survive" in terms:
            hosts, rows, falls_short = terms_of.survival_rows(at, terms, terms["survive"])
        else:
            hosts, rows = rows_of(at, terms | {"demand": due})
            rows = rows.values()
            falls_short = any(len(own) < need for own, need in rows)
        return not falls_short and least_cost({}, hosts, rows) <= count

    place = bisect_left(radii, True, key=is_enough)
    if place == len(radii):
        with pytest.raises(InfeasibleError):
            ejcore.least_radius(world.given, count, **terms)
        return "refused"
    result = ejcore.least_radius(world.given, count, **terms)
    assert result.t == result.radius_bound == pytest.approx(radii[place], abs=1e-9)
    assert len(result.added) <= count
    return confirmed(result)


def _among_these_worlds(check):
    def checked(rng):
        with ExitStack() as patches:
            patches.enter_context(patch.object(terms_of, "random_world", random_world))
            if rng.random() < 0.5:
                patches.enter_context(patch.object(_methods, "_is_wide", return_value=True))
            return check(rng)

    return checked


CHECKS = {"place": check_place, "radius": check_radius, **terms_of.CHECKS}
CHECKS = {kind: _among_these_worlds(check) for kind, check in CHECKS.items()}

if __name__ == "__main__":
    terms_of.main(CHECKS, __doc__)
