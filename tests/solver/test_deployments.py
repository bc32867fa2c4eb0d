"""`place` with every term, `set_cover` and `least_radius`."""

import gzip
import json
import pickle
import random
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from deployments import Oracle, balls, exactly, random_network, random_terms
from scipy import sparse

from ejcore import (
    Graph,
    InfeasibleError,
    InputError,
    InputTypeError,
    LimitError,
    Network,
    least_radius,
    min_cover,
    place,
    set_cover,
    verify,
)
from ejcore.domains.graphs import _methods

DATA = Path(__file__).parents[1] / "data"
PATH = nx.path_graph("abcde")


def check_proved_and_stored(result):
    assert (result.optimal, result.stopped) == (True, None)
    assert (verdict := verify(result)).confirmed, verdict.reason
    assert type(result).from_json(result.to_json()) == result == pickle.loads(pickle.dumps(result))


def test_the_questions_that_highs_settled():
    lines = gzip.decompress((DATA / "questions_small.jsonl.gz").read_bytes()).splitlines()
    assert len(lines) == 150
    for case in map(json.loads, lines):
        keys = "existing", "demand", "times", "costs", "budget", "weights", "spares"
        terms = {key: case[key] for key in keys if key in case}
        placed = place(case["t"], Graph(case["edges"], nodes=range(case["n"])), **terms)
        assert (placed.served if "budget" in case else placed.cost) == case["value"]
        check_proved_and_stored(placed)


@pytest.mark.parametrize("seed", range(4))
def test_mixtures_against_brute_force(seed):
    rng = random.Random(seed)
    for _ in range(40):
        (network, graph), t = random_network(rng), rng.choice([1, 1, 2])
        terms = random_terms(rng, list(graph))
        oracle = Oracle(sets := balls(graph, t), terms)
        best = oracle.best()
        for solve, given in (place, (t, network)), (set_cover, (sets,)):
            if best is None:
                with pytest.raises(InfeasibleError) as error:
                    solve(*given, **terms)
                assert set(error.value.nodes) == oracle.demand - oracle.served(oracle.hosts)
                continue
            result = solve(*given, **terms)
            served = oracle.served(result.added)
            assert set(result.added) <= set(oracle.hosts)
            assert result.size == len(result.added) + len(oracle.existing)
            assert set(result.unserved) == oracle.demand - served
            assert exactly(result.cost) == oracle.cost(result.added)
            assert exactly(result.served) == oracle.weight(served)
            assert exactly(result.served if "budget" in terms else result.cost) == best
            for site in result.added:
                assert oracle.weight(oracle.served(set(result.added) - {site})) < oracle.weight(
                    served
                )
            check_proved_and_stored(result)


@pytest.mark.parametrize("generated", [False, True])
def test_least_radius_against_brute_force(generated, monkeypatch):
    if generated:
        monkeypatch.setattr(_methods, "_is_wide", lambda needs: True)
    rng, radii = random.Random(5), set()
    for _ in range(80):
        (network, graph), count = random_network(rng), rng.randrange(4)
        terms = random_terms(rng, list(graph))
        terms = {key: terms[key] for key in terms.keys() - {"costs", "budget", "weights"}}
        far = Oracle(balls(graph, 10), terms)
        if far.best() is None or far.best() > count:
            with pytest.raises(InfeasibleError, match="no radius"):
                least_radius(network, count, **terms)
            continue
        due = {**terms, "demand": far.served(far.hosts), "partial": False}
        fewest = ((t, Oracle(balls(graph, t), due).best()) for t in range(1, 11))
        expected = next((t, size) for t, size in fewest if size is not None and size <= count)
        placed = least_radius(network, count, **terms)
        assert placed.t == expected[0]
        assert expected[1] <= len(placed.added) <= (count if generated else expected[1])
        check_proved_and_stored(placed)
        radii.add(placed.t)
    assert radii >= {1, 2, 3}


def test_costs_choose_among_the_sites_of_a_least_radius():
    costs = {"a": 1, "b": 9, "c": 1, "d": 8.5, "e": 1}
    three, two = (least_radius(PATH, count, costs=costs) for count in (3, 2))
    assert (three.t, three.added, three.cost, three.lower_bound) == (1, ("a", "c", "e"), 3, 3)
    assert (two.t, two.added, two.cost, two.lower_bound) == (1, ("a", "d"), 9.5, 3)
    check_proved_and_stored(three)
    check_proved_and_stored(two)
    with pytest.raises(InputError, match="takes no budget"):
        least_radius(PATH, 2, budget=3)


@pytest.mark.parametrize(("count", "most"), [(7, 14), (23, 8), (100, 4)])
def test_a_least_radius_on_a_torus_starts_near_the_bound_of_counting(count, most):
    placed = least_radius(Network.torus(61, 59), count, time_limit=0)
    by_counting = next(t for t in range(1, 60) if count * (3 * t * t + 3 * t + 1) >= 61 * 59)
    assert by_counting == placed.radius_bound <= placed.t <= most
    assert verify(placed).confirmed
    assert not verify(replace(placed, radius_bound=by_counting + 1))


def test_far_nodes_bound_a_least_radius_at_once():
    placed = least_radius(Graph.grid(100, 100), 20, time_limit=0)
    assert placed.t <= 3 * placed.radius_bound
    assert verify(placed).confirmed


@pytest.mark.parametrize("side", [30, 150])
def test_least_radius_with_no_time_still_serves(side):
    placed = least_radius(Graph.grid(side, side), 7, time_limit=0)
    assert placed.size <= 7
    assert placed.optimal == (placed.radius_bound == placed.t)
    assert verify(placed).confirmed


@pytest.mark.parametrize("network", [Network(7, 4), Network(0, 6), Network.torus(7, 8, axes=120)])
def test_a_listed_network_agrees_with_the_hexagonal_search(network):
    plain, by_list = place(2, network), place(2, network, demand=network)
    assert (by_list.size, by_list.placement.network) == (plain.size, network)
    assert (plain.cost, plain.served, plain.added) == (plain.size, network.order, plain.resources)
    assert json.loads(plain.to_json())["format"] == "ejcore-placed/1"
    check_proved_and_stored(by_list)


def test_floats_are_read_as_decimals_and_rounded_so_that_bounds_hold():
    sets = {site: [site] for site in "abc"}
    assert set_cover(sets, costs={"a": 0.1, "b": 0.2, "c": 0.4}, budget=0.3).cost == 0.3
    assert set_cover(sets, costs=dict.fromkeys(sets, 0.7), budget=0.7 * 3).size == 3
    thirds = dict.fromkeys(sets, 2 / 3)
    cover = set_cover(sets, costs=thirds, weights=thirds, budget=2)
    assert 2 - 1e-12 < cover.cost <= 2 <= cover.upper_bound < 2 + 1e-12
    check_proved_and_stored(cover)
    assert set_cover(sets, costs=pd.Series(0.1, list(sets), np.float32)).cost == 0.3


def test_whole_numbers_are_exact():
    cover = set_cover({1: ["x"], 2: ["x"]}, costs={1: 2**48 + 1, 2: 2**48})
    assert (cover.chosen, cover.cost, type(cover.cost)) == ((2,), 2**48, int)
    assert set_cover({1: [1], 2: [2]}, costs={1: 10**25, 2: 3 * 10**25}).cost == 4 * 10**25
    with pytest.raises(LimitError, match="larger unit"):
        set_cover({1: [1], 2: [2]}, costs={1: 10**25, 2: 1})


@pytest.mark.parametrize(
    ("terms", "error", "words"),
    [
        ({"costs": {"a": 1}}, InputError, "no cost is given for 'b', nor for 3 more"),
        ({"costs": dict.fromkeys(PATH, -1)}, InputError, "cost of 'a' must be a finite"),
        ({"costs": pd.Series(np.nan, list(PATH))}, InputError, "cost of 'a' must be a finite"),
        ({"costs": dict.fromkeys(PATH)}, InputError, "cost of 'a' is missing"),
        ({"costs": dict.fromkeys(PATH, "1")}, InputTypeError, "must be a number"),
        ({"costs": [1] * 5}, InputTypeError, "mapping"),
        ({"weights": {"a": 1}}, InputError, "need a budget"),
        ({"weights": {"z": 1}, "budget": 1}, InputError, "'z', in weights, is not a node"),
        ({"weights": pd.Series([1, 2], ["a", "a"]), "budget": 1}, InputError, "two weights"),
        ({"budget": np.inf}, InputError, "the budget must be a finite"),
        ({"times": 0}, InputError, "at least 1"),
        ({"existing": "a"}, InputTypeError, "collection"),
        ({"times": 3}, InfeasibleError, "fewer than 3 sites in reach: 'a' has 2, 'e' has 2"),
    ],
)
def test_refusals(terms, error, words):
    with pytest.raises(error, match=words):
        place(1, PATH, **terms)


def test_every_form_of_matrix():
    matrix = np.array([[1, 0, 1], [0, 1, 1], [0, 1, 0], [0, 0, 0]], bool)
    for form in matrix, matrix * 1, sparse.csr_array(matrix), sparse.coo_matrix(matrix * 1.0):
        with pytest.raises(InfeasibleError, match=r"1 element is out of reach .*: 3;"):
            set_cover(form)
        cover = set_cover(form, costs=np.array([5, 1, 2]), partial=True)
        assert (cover.chosen, cover.cost, cover.unserved) == ((1, 2), 3, (3,))
        check_proved_and_stored(cover)
    frame = pd.DataFrame(matrix[:3], list("zyx"), list("cba"))
    assert set_cover(frame, budget=1, weights={"x": 5, "z": 1}).chosen == ("b",)
    with pytest.raises(InputError, match="compare it first"):
        set_cover(matrix * 1500.0)
    check_proved_and_stored(set_cover({}))


def test_progress_speaks_of_the_users_numbers():
    graph, seen = Graph.grid(40, 40), []
    terms = {"time_limit": 0.3, "progress": lambda *figures: seen.append(figures)}
    placed = place(1, graph, budget=300, weights=dict.fromkeys(graph, 0.5), **terms)
    assert seen
    for bound, best in seen:
        assert (best or 0) <= placed.served <= placed.upper_bound <= bound <= 800


@pytest.mark.parametrize("axes", [60, 120])
def test_a_cover_by_balls_is_stored_and_confirmed(axes):
    rng = random.Random(axes)
    for t in 0, 1, 2, 50:
        demand = [(rng.randrange(6 * t + 3), rng.randrange(-6 * t - 3, 0)) for _ in range(25)]
        for candidates in None, demand:
            check_proved_and_stored(min_cover(t, demand, candidates, axes=axes))
    check_proved_and_stored(min_cover(1, []))
