"""Graphs with lengths and one-way links, tables and points, as a user meets them."""

import json
import math
import pickle
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import ejcore
from ejcore import Distances, EJError, Graph, InputError, LimitError, Placed, least_radius, place
from ejcore._support import allowance
from ejcore.domains.graphs import Generation, _methods, read_needs
from ejcore.domains.graphs._districts import Districts
from ejcore.networks import Question, reach_of

DATA = Path(__file__).parent / "data"
TOWNS = pd.DataFrame(
    {"lat": [48.857, 51.507, 52.52], "lon": [2.352, -0.128, 13.405]}, ["Paris", "London", "Berlin"]
)
MINUTES = pd.DataFrame({"north": [4, 11, None], "south": [12, 3, 6.5]}, ["a", "b", "c"])


def test_every_form_of_lengths_gives_one_graph():
    triples = [(1, 2, 0.5), (2, 3, 0), (1, 2, 7), (3, 3, 1)]
    frame = pd.DataFrame(triples, columns=["from", "to", "km"])
    street_map = nx.MultiDiGraph([(p, q, {"km": str(km)}) for p, q, km in triples])
    graph = Graph(triples, directed=True)
    assert Graph(np.array(triples), directed=True) == graph == Graph(street_map, length="km")
    assert Graph(frame, length="km", directed=True) == graph == Graph(graph)
    assert Graph(graph.to_networkx(), length="length") == graph == pickle.loads(pickle.dumps(graph))
    assert (graph.distance(1, 3), graph.distance(3, 1), graph.diameter) == (0.5, math.inf, math.inf)
    assert Graph(triples).diameter == 0.5
    assert graph.without(links=[(2, 1)]).edges == [(2, 3)]
    assert graph not in (Graph(triples), Graph(triples, length=False, directed=True))


def test_decimals_add_up_as_they_are_written():
    for first in 0.1, np.float32(0.1), 0.7 - 0.6:
        road = Graph([("a", "b", first), ("b", "c", 0.2)], directed=True)
        assert (place(0.3, road).size, place(0.29, road).size, place(0, road).size) == (1, 2, 3)
        assert least_radius(road, 1).t == 0.3
    assert least_radius(Distances.of_points([(1000.1, 7.2), (1000.4, 7.6)]), 1).t == 0.5


def test_lengths_that_are_not_asked_for_get_one_warning():
    graph = nx.path_graph(5)
    nx.set_edge_attributes(graph, 9, "weight")
    with pytest.warns(UserWarning, match="hops are counted") as caught:
        assert least_radius(graph, 1).t == 2
    assert [Path(warning.filename).name for warning in caught] == [Path(__file__).name]
    assert least_radius(Graph(graph, length="weight"), 1).t == 18


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Graph([(1, 2, 3), (2, 3, -1)]), "edge 1, from 2 to 3, must be .* at least 0"),
        (lambda: Graph([(1, 2, 3), (2, 3, None)]), "edge 1, from 2 to 3, is missing"),
        (lambda: Graph([(1, 2, 3), (2, 3)]), "edge 1 is"),
        (lambda: Graph([(1, 2, "far")]), "edge 0, .* must be a number, not 'far'"),
        (lambda: Graph([(1, 2)], length="km"), "no 'km'"),
        (lambda: Graph(nx.Graph([(1, 2, {"m": 1})]), length="km"), "'km'; they have 'm'"),
        (lambda: Graph([(1, 2, 1e14)]), "add up to 1e\\+14, past the limit"),
        (lambda: Distances(pd.DataFrame([[1], [2]], ["a", "a"])), "row 'a' is given twice"),
        (lambda: Distances(MINUTES - 3.5), "row 'b' and column 'south' must be at least 0"),
        (lambda: Distances(np.broadcast_to(1.0, (10**4, 10**4))), "limit of 30,000,000"),
        (lambda: Distances(np.ones((2, 2), bool)), "must be a number, not True"),
        (lambda: Distances.of_points(TOWNS * 1.74), "latitude of the point 'Berlin' is 91"),
        (lambda: Distances.of_points([(0, 0), (math.nan, 1)]), "x of the point 1 is missing"),
        (lambda: place(-1, Distances(MINUTES)), "radius t must be .* at least 0"),
        (lambda: place(1.5, Graph([(1, 2)])), "counts hops"),
        (lambda: place(5, Distances(MINUTES)), "'c'; partial"),
        (lambda: least_radius(Graph([(1, 2, 1), (3, 2, 1)], directed=True), 1), "at no radius"),
        (lambda: place(7, Distances(MINUTES)).to_geojson(), "longitudes and latitudes"),
    ],
)
def test_refusals(make, words):
    with pytest.raises(EJError, match=words):
        make()


def test_a_table_keeps_its_sites_apart_from_its_customers():
    placed = place(12, Distances(MINUTES), times=2, partial="most")
    frame = ejcore.service(placed, balance=False).to_frame()
    assert frame[["node", "server", "distance"]].to_numpy().tolist() == [
        ["a", "north", 4],
        ["b", "south", 3],
        ["c", "south", 6.5],
    ]
    with pytest.raises(InputError, match="no positions"):
        placed.plot()
    with pytest.raises(InputError, match="only a network or a graph has links"):
        ejcore.repair(placed, dead_links=[("north", "a")])


def test_service_of_sets():
    served = ejcore.service(ejcore.set_cover({"A": ["x", "y"], "B": ["y", "z"], "C": ["x"]}))
    assert (served.server("z"), served.distance("z"), served.route("z")) == ("B", None, None)
    assert sorted(served.load.values()) == [1, 2]


@pytest.mark.parametrize("sites", [None, TOWNS[1:].rename(str.upper)])
def test_points_on_the_globe_have_a_map_and_a_picture(sites):
    from matplotlib.figure import Figure

    placed = place(400, Distances.of_points(TOWNS, sites))
    london = "London" if sites is None else "LONDON"
    assert placed.placement.network.distance(london, "Paris") == pytest.approx(343.5, abs=0.1)
    features = json.loads(placed.to_geojson())["features"]
    chosen = [each for each in features if each["properties"].get("role")]
    assert [each["properties"]["node"] for each in chosen] == list(placed.resources)
    assert chosen[0]["geometry"] == {"type": "Point", "coordinates": [13.405, 52.52]}
    assert "of radius 400" in placed.plot(Figure().subplots()).get_title()


@pytest.mark.parametrize("lonlat", [False, True])
def test_the_checker_agrees_on_each_distance_to_the_last_unit(lonlat):
    rng = np.random.default_rng(3)
    for spread in [1, 1e-3, 1e-6] * 10:
        pair = Distances.of_points(
            rng.uniform(-90, 90, (2, 2)) * [2 * spread, spread], lonlat=lonlat
        )
        placed = least_radius(pair, 1)
        assert placed.t == pair.distance(0, 1)
        assert ejcore.verify(placed).confirmed


def test_wide_balls_are_not_listed_and_points_are_stored_as_points():
    points = Distances.of_points(np.random.default_rng(0).normal(size=(20_000, 2)))
    placed = place(2.5, points)  # which has over 200 million pairs
    assert (placed.optimal, ejcore.verify(placed).confirmed) == (True, True)
    assert len(placed.to_json()) < 60 * 20_000
    with pytest.raises(LimitError, match="pairs"):
        place(2.5, points, budget=2)


def test_a_large_cover_is_improved_district_by_district():
    needs, _ = read_needs(reach_of(Graph.grid(20, 20), 3), Question(times=2, existing=[(5, 5)]))
    first = Generation(needs)
    districts = Districts(needs, first.completion.wanted, _methods._quick_covering)
    added = districts.improved(first.first_cover.added, allowance(1, 1))
    assert len(added) < len(first.first_cover.added)
    assert not len(needs.left_short(added))


@pytest.mark.parametrize("terms", [{}, {"times": 2}, {"costs": list(range(1, 41))}])
def test_an_edited_proof_of_generated_rows_is_never_confirmed(terms, monkeypatch):
    """Each edit claims one more than is true, or drops what the proof needs."""
    monkeypatch.setattr(_methods, "_is_wide", lambda needs: True)
    rng, points = random.Random(0), np.random.default_rng(1).uniform(size=(40, 2))
    placed = place(0.35, Distances.of_points(points), **terms)
    assert placed.proofs[0][0] == "rows"
    assert ejcore.verify(placed).confirmed
    # At a greater radius the sites still serve, but fewer would, so the proof must fail.
    assert place(0.6, Distances.of_points(points), **terms).cost < placed.cost
    for _ in range(20):
        fields = json.loads(placed.to_json()) | {"t": 0.6}
        _, rows, columns = fields["proofs"][0]
        edited = rng.choice([rows, columns])
        edited[rng.randrange(len(edited))] = rng.choice([-1, 40, "a", rng.randrange(40), edited[0]])
        assert not ejcore.verify(Placed.from_json(json.dumps(fields))).valid


def test_a_greater_radius_is_not_confirmed_as_the_least():
    fields = json.loads(least_radius(Distances(MINUTES), 2).to_json())
    assert (fields["t"], fields["format"]) == (6.5, "ejcore-placed/3")
    for edit in {"t": 6.51, "radius_bound": 6.51}, {"t": 6.49, "radius_bound": 6.49}:
        assert not ejcore.verify(Placed.from_json(json.dumps(fields | edit))).valid
    with pytest.raises(InputError):
        Placed.from_json(json.dumps(fields | {"format": "ejcore-placed/2"}))


@pytest.mark.parametrize("name", ["roads", "table", "points", "rows"])
def test_the_stored_samples(name):
    text = (DATA / f"placed-3-{name}.json").read_text("utf-8")
    placed = Placed.from_json(text)
    assert json.loads(placed.to_json()) == json.loads(text)
    assert ejcore.verify(placed).confirmed


def test_the_sample_of_a_service():
    placed = Placed.from_json((DATA / "placed-3-roads.json").read_text("utf-8"))
    expected = json.loads((DATA / "service-2.json").read_text("utf-8"))
    assert json.loads(ejcore.service(placed, balance=False).to_json()) == expected


@pytest.mark.parametrize("lonlat", [False, True])
@pytest.mark.parametrize("sites", [None, 70])
def test_many_wide_balls_of_points_hold_what_each_holds(lonlat, sites):
    rng = np.random.default_rng(3)
    points = rng.integers(0, 12, (150, 2))
    network = Distances.of_points(points, sites and rng.integers(0, 12, (sites, 2)), lonlat=lonlat)
    west = np.flatnonzero(points[:, 0] < 5)
    reach = reach_of(network, network.distance(0, 1) or 5).damaged([2, west[0]])
    for radius in (reach.radius // 2, reach.radius, 2 * reach.radius):
        near, some = reach.at(radius), np.arange(60)
        assert near.serving(west).tolist() == sorted({*near.servers(west)[1].tolist()})
        assert near.served_by(some).tolist() == sorted({*near.balls(some)[1].tolist()})


def test_a_site_is_replaced_among_more_points_than_the_pairs_allow():
    points = Distances.of_points(np.random.default_rng(0).random((8000, 2)))
    placed = place(0.75, points, threads=1)
    (site,) = placed.resources
    plan = ejcore.repair(placed, [site], threads=1)
    assert (plan.size, plan.optimal, ejcore.verify(plan).confirmed) == (1, True, True)
    assert len(ejcore.Controller(placed, threads=1).fail(site).activate) == 1
    (risk,) = ejcore.risks(placed, threads=1)
    assert (risk.dead, len(risk.lost), risk.size) == (site, 7999, 1)


def test_a_verdict_counts_one_site_in_the_singular():
    placed = least_radius(Distances.of_points([(0, 0), (3, 4)]), 1)
    reason = ejcore.verify(placed).reason
    assert "it has 1 site," in reason
    assert reason.endswith("no radius below 5 allows 1 new site")
    plan = ejcore.repair(placed, placed.resources)
    assert ejcore.verify(plan).reason.endswith("no repair has fewer than 1 replacement")


def test_backup_is_counted_among_more_hosts_than_the_pairs_allow():
    island = [(9, 9), (9, 8)]
    points = Distances.of_points(np.vstack([island, np.random.default_rng(0).random((6000, 2))]))
    placed = place(2, points, times=2, demand=range(10), threads=1)
    controller = ejcore.Controller(placed, partial=True, threads=1)
    assert len(controller.fail(placed.resources[-1]).activate) == 1
    assert controller.unserved == ()
    controller.fail(0)
    assert ejcore.Controller.from_json(controller.to_json()).unserved == (0, 1)
