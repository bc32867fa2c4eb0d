"""A result's terms hold from `place` to `repair` and the controller."""

import json
import pickle
from pathlib import Path

import numpy
import pandas
import pytest
from deployments import optimum_of

from ejcore import (
    Controller,
    Cover,
    Graph,
    InfeasibleError,
    InputError,
    InputTypeError,
    Network,
    Placed,
    Placement,
    Plan,
    count_repairs,
    least_radius,
    min_cover,
    place,
    repair,
    repairs,
    risks,
    service,
    set_cover,
    verify,
)

DATA = Path(__file__).parents[1] / "data"
WHEEL = Graph([("hub", p) for p in "abcd"] + list(zip("abcd", "bcda", strict=True)))
COSTS = {"hub": 1, "a": 9, "b": 2, "c": 9, "d": 2.5}
TORUS = Network.torus(7, 7)
SETS = {"A": ["x", "y"], "B": ["x"], "C": ["y"], "D": ["x", "y"]}


def format_of(result):
    return json.loads(result.to_json())["format"]


def test_a_repair_spends_the_least(tmp_path):
    placed = place(1, WHEEL, costs=COSTS)
    plan = repair(placed, ["hub"])
    assert (plan.replacements, plan.cost, plan.lower_bound) == (("b", "d"), 4.5, 4.5)
    assert verify(plan).reason.endswith("the cost is 4.5, and no repair costs less than 4.5")
    assert optimum_of(plan, tmp_path / "plan.lp") == 4.5
    assert list(repairs(placed, ["hub"])) == [("b", "d")]
    assert (repair(placed.placement, ["hub"]).cost, count_repairs(placed.placement, ["hub"])) == (
        2,
        6,
    )


def test_a_keyword_replaces_a_term_but_unavailable_adds():
    placed = place(1, WHEEL, costs=COSTS, unavailable=["b"], partial=True)
    assert repair(placed, ["hub"], unavailable=iter("d")).unavailable == ("b", "d")
    assert repair(placed, ["hub"], demand=["a"]).replacements == ("d",)
    assert repair(placed, ["hub"], spares=["d"]).unserved == ("b",)
    with pytest.raises(InfeasibleError, match="'b'") as raised:
        repair(placed, ["hub"], spares=["d"], partial=False)
    assert raised.value.nodes == ("b",)


def test_times_outside_the_demand_hold_once_a_repair_widens_it():
    placed = place(1, WHEEL, existing=["hub", "b"], demand=["b"], times={"a": 2})
    assert (placed.times, verify(placed).confirmed) == ({"a": 2}, True)
    assert (repair(placed, ["hub"]).size, repair(placed, ["hub"], demand=["a"]).size) == (0, 1)
    cover = set_cover(numpy.array([[1, 1], [0, 0]]), demand=[0], times=[1, 2])
    assert verify(Cover.from_json(cover.to_json())).confirmed


def test_after_a_budget_those_who_were_served_are_served_again():
    placed = place(1, Graph.grid(9, 1), budget=1, weights={(0, 0): 5, (2, 0): 5})
    plan = repair(placed, placed.resources)
    assert (plan.size, plan.left_out_count, plan.unserved) == (2, 6, ())


def test_a_bar_alone_keeps_the_hexagonal_search_and_its_formats():
    placed = place(1, TORUS, unavailable=(barred := [(1, 0), (6, 0), (0, 1)]))
    plan = repair(placed, placed.resources[:1])
    assert plan == repair(placed.placement, placed.resources[:1], unavailable=barred)
    assert (format_of(placed), format_of(plan)) == ("ejcore-placed/1", "ejcore-plan/1")
    controller = Controller.from_json(Controller(placed).to_json())
    controller.apply(fail=placed.resources)
    assert not set(barred) & set(controller.active)
    assert verify(controller.plan()).confirmed
    assert format_of(controller) == "ejcore-controller/4"
    assert format_of(Controller(place(1, TORUS))) == "ejcore-controller/1"


def test_terms_by_hand_on_a_perfect_placement():
    costs = {p: 1 + abs(p[1]) for p in TORUS}
    plan = repair(Placement(1, TORUS), [(0, 0)], dead=[(3, 3)], costs=costs)
    assert (plan.replacements, plan.cost) == (((1, 0), (6, 0)), 2)
    assert verify(plan).confirmed


def test_what_a_machine_has_lost_already_is_passed_over():
    machine = TORUS.without([(3, 3)], [((0, 0), (1, 0))])
    placed = place(1, machine, times=2, time_limit=0)
    lost = {"dead": [(3, 3)], "dead_links": [((0, 0), (1, 0)), ((3, 3), (3, 4))]}
    assert repair(placed, **lost).size == 0
    assert Controller(placed).apply(dead=lost["dead"], cut=lost["dead_links"]).activate == ()


def test_reports_and_pictures_follow_the_terms():
    placed = place(1, TORUS, times={(0, 0): 3}, demand=[(0, 0), (3, 3)])
    plan = repair(placed, placed.resources, spares=[(0, 0), (3, 3), (3, 4), (4, 3)], partial=True)
    assert plan.unserved == ((0, 0),)
    table = service(plan).to_frame().set_index("node")
    assert (table.demand.sum(), table.served.sum()) == (2, 1)
    assert {node for risk in risks(plan) for node in risk.lost} <= {(0, 0), (3, 3)}
    assert "1 unserved" in plan.plot().get_title()


def test_a_cover_is_repaired_and_watched():
    cover = set_cover(SETS, costs={"A": 1, "B": 1, "C": 1, "D": 3})
    plan = repair(cover, ["A"])
    assert (plan.replacements, plan.cost, plan.t) == (("B", "C"), 2, None)
    assert [(risk.dead, risk.lost, risk.size) for risk in risks(cover)] == [("A", ("x", "y"), 1)]
    controller = pickle.loads(pickle.dumps(Controller(cover)))
    assert controller.fail("A").activate == ("B", "C")
    change = controller.fail("B")
    assert (change.activate, change.release) == (("D",), ("B", "C"))
    with pytest.raises(InputError, match="only a network or a graph has links"):
        controller.cut("A", "B")


def test_partial_most_gives_a_node_all_that_it_can_get():
    sets = {"A": ["x"], "B": ["x"], "C": ["z"]}
    assert set_cover(sets, times=2, partial=True).chosen == ("A", "B")
    most = set_cover(sets, times=2, partial="most")
    assert (most.chosen, most.unserved) == (("A", "B", "C"), ("z",))
    assert (format_of(most), verify(most).confirmed) == ("ejcore-cover/2", True)


def test_times_by_node():
    for times in {"a": 3}, pandas.Series({"a": 3.0, "b": 1.0}):
        placed = place(1, WHEEL, times=times)
        assert (placed.size, placed.times["a"], verify(placed).confirmed) == (3, 3, True)
    found = least_radius(Graph.grid(7, 1), 2, times={(0, 0): 2})
    assert (found.t, verify(found).confirmed) == (3, True)


@pytest.mark.parametrize("costs", [None, {p: 1 + sum(p) % 3 for p in Graph.grid(9, 9)}])
def test_a_budget_that_serves_everyone_is_not_wasted(costs):
    ample = place(2, Graph.grid(9, 9), budget=60, costs=costs)
    assert (ample.served, ample.cost) == (81, place(2, Graph.grid(9, 9), costs=costs).cost)
    assert verify(ample).confirmed


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: place(1, WHEEL, survive="nodes", budget=3), InputError, "survive.*budget"),
        (lambda: place(1, WHEEL, partial="most", budget=3), InputError, "most.*budget"),
        (lambda: place(1, TORUS, survive="routers"), InputError, "'nodes', 'links', 'both'"),
        (lambda: place(1, TORUS, survive=True), InputTypeError, "'nodes', 'links', 'both'"),
        (lambda: place(1, TORUS, partial="all"), InputTypeError, "'most'"),
        (lambda: place(1, WHEEL, times={"z": 2}), InputError, "'z', in times"),
        (lambda: place(1, WHEEL, times={"a": 0}), InputError, "times of 'a' must be at least 1"),
        (lambda: place(1, WHEEL, times={"a": 1.5}), InputTypeError, "times of 'a'"),
        (lambda: set_cover(SETS, survive="links"), InputError, "links"),
        (
            lambda: least_radius(WHEEL, 2, survive="both", partial=True),
            InputError,
            "survive.*partial",
        ),
        (lambda: repair(2, [(0, 0)], times=2), InputError, "finite network"),
        (lambda: repair(min_cover(1, [(0, 0)])), InputTypeError, "min_cover"),
        (lambda: repair(place(1, WHEEL), costs={"a": 1}), InputError, "no cost is given for 'b'"),
        (
            lambda: repair(place(1, WHEEL, times=2), objective="overlap"),
            InputError,
            "overlap.*times",
        ),
        (lambda: repairs(place(1, WHEEL, costs=COSTS), objective="overlap"), InputError, "costs"),
    ],
)
def test_bad_terms_are_refused_by_name(call, error, words):
    with pytest.raises(error, match=words):
        call()


@pytest.mark.parametrize(
    ("name", "kind"),
    [("plan-4", Plan), ("plan-4-sets", Plan), ("placed-3", Placed), ("cover-2", Cover)],
)
def test_the_stored_samples_open(name, kind):
    text = (DATA / f"{name}.json").read_text()
    assert verify(result := kind.from_json(text)).confirmed
    assert json.loads(result.to_json()) == json.loads(text)
    fields = json.loads(text)
    earlier = f"{fields['format'][:-1]}{int(fields['format'][-1]) - 1}"
    with pytest.raises(InputError):
        kind.from_json(json.dumps(fields | {"format": earlier}))


def test_the_stored_state_carries_on():
    controller = Controller.from_json((DATA / "controller-4.json").read_text())
    assert (controller.plan().cost, controller.optimal) == (2.5, True)
    assert controller.restore("hub").release == ("d",)
