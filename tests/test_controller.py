import json
import pickle
import random
import time
from pathlib import Path

import differential
import graph_model
import pytest
from cells import block, on_perfect
from graph_model import Graph, Model
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule

from ejcore import (
    Change,
    Controller,
    InfeasibleError,
    InputError,
    Network,
    Placement,
    repair,
    verify,
)
from ejcore.tasks.controller import _hexagon_terrain, _roster, _situation, _unserved
from ejcore.tasks.controller._hexagon_terrain import HexagonTerrain


def sites():
    """(placement, graph, its resources or some of them)"""
    ring = [(0, 0), (1, 3), (0, 5), (2, 8), (1, 9)]
    grid = [(3 * i, 3 * j) for i, j in block(2, 3)]
    cells = block(3, 3)
    return [
        (Placement(1), Graph(), on_perfect(1, cells)),
        (Placement(2), Graph(), on_perfect(2, block(3, 2))),
        (Placement(1, Network(6, 3)), graph_model.eisenstein_jacobi(6, 3), on_perfect(1, cells)),
        (Placement(1, Network(2, 1)), graph_model.eisenstein_jacobi(2, 1), [(0, 0)]),
        (Placement.custom(2, grid, Network.torus(6, 9)), graph_model.torus(6, 9), grid),
        (Placement.custom(1, ring, Network.torus(3, 12)), graph_model.torus(3, 12), ring),
    ]


class ControllerAgainstGraph(RuleBasedStateMachine):
    @initialize(site=st.sampled_from(sites()), few_spares=st.booleans())
    def start(self, site, few_spares):
        self.placement, self.graph, resources = site
        self.resources = [self.graph.name(p) for p in resources]
        self.nearby = sorted(set().union(*(self.graph.ball(p, 2) for p in resources)))
        self.spares = random.Random(0).sample(self.nearby, len(self.nearby) // 2)
        self.spares = self.spares if few_spares else None
        self.controller = Controller(self.placement, spares=self.spares)
        self.down, self.active = set(), set()

    def model(self, down):
        is_resource, survivors = self.resources.__contains__, set(self.resources) - down
        if self.placement.kind == "perfect":
            is_resource = differential.lattice_test(
                *differential.perfect_generators(self.placement.t, False)
            )
        failed = list(filter(is_resource, down))
        return Model(
            self.graph, self.placement.t, is_resource, failed, survivors, down, self.spares
        )

    def names(self, nodes):
        return set(map(self.graph.name, nodes))

    def event(self, handle, node, down):
        model, stored = self.model(down), self.controller.to_json()
        if model.unservable():
            with pytest.raises(InfeasibleError):
                handle(node)
            assert self.controller.to_json() == stored
            return
        change = handle(node)
        activate, release = self.names(change.activate), self.names(change.release)
        assert release <= self.active
        assert not activate & self.active
        before, self.active, self.down = self.active, self.active - release | activate, down
        assert self.names(self.controller.active) == self.active <= model.hosts()
        assert self.names(self.controller.failed) == down
        assert 0 not in model.multiplicities(self.active)
        assert change.optimal
        assert (len(self.active), len(activate)) == model.optimum(lambda host: host not in before)

    @rule(pick=st.integers(0, 8))
    def fail_resource(self, pick):
        node = self.resources[pick % len(self.resources)]
        self.event(self.controller.fail, node, self.down | {node})

    @precondition(lambda self: self.active)
    @rule(pick=st.integers(0, 20))
    def fail_replacement(self, pick):
        node = sorted(self.active)[pick % len(self.active)]
        self.event(self.controller.fail, node, self.down | {node})

    @rule(pick=st.integers(0, 200))
    def fail_any_node(self, pick):
        node = self.nearby[pick % len(self.nearby)]
        self.event(self.controller.fail, node, self.down | {node})

    @precondition(lambda self: self.down)
    @rule(pick=st.integers(0, 20))
    def restore(self, pick):
        node = sorted(self.down)[pick % len(self.down)]
        self.event(self.controller.restore, node, self.down - {node})

    @rule()
    def save_and_load(self):
        self.controller = Controller.from_json(self.controller.to_json())


TestControllerAgainstGraph = ControllerAgainstGraph.TestCase
TestControllerAgainstGraph.settings = settings(max_examples=50, stateful_step_count=20)


def test_a_growing_cluster_at_a_large_radius_moves_few():
    t, moved = 10**6, 0
    controller, failed = Controller(t), on_perfect(t, block(4, 4))
    for count, node in enumerate(failed, 1):
        moved += len(controller.fail(node).release)
        assert len(controller.active) == repair(t, failed[:count]).size
    fresh = [set(repair(t, failed[:count]).replacements) for count in range(17)]
    assert moved < sum(len(fresh[i] - fresh[i + 1]) for i in range(16))
    for node in failed:
        controller.restore(node)
    assert controller.active == controller.failed == ()


def test_only_the_touched_cluster_is_solved(monkeypatch):
    controller, solved = Controller(4), []
    for node in on_perfect(4, [(0, 0), (5, 5), (9, 0)]):
        controller.fail(node)
    split = _hexagon_terrain.split
    monkeypatch.setattr(_hexagon_terrain, "split", lambda *a: solved.append(a[1]) or split(*a))
    controller.fail((5, 4))
    assert [faults.failed for faults in solved] == [{(0, 0), (5, 4)}]
    assert controller.fail((5, 4)) == controller.restore((99, 99)) == Change((), ())


@pytest.mark.parametrize("calls_before", range(3))
def test_an_interrupted_event_changes_nothing(monkeypatch, calls_before):
    controller = Controller(4)
    controller.fail((0, 0))
    stored, mark, calls = controller.to_json(), _situation._mark, []

    def interrupted(*arguments):
        mark(*arguments)
        calls.append(arguments)
        if len(calls) == calls_before + 1:
            raise KeyboardInterrupt

    monkeypatch.setattr(_situation, "_mark", interrupted)
    with pytest.raises(KeyboardInterrupt):
        controller.fail(controller.active[0])
    assert controller.to_json() == stored


@pytest.mark.parametrize("version", [1, 2])
def test_stored_states_still_open(version):
    text = (Path(__file__).parent / "data" / f"controller-{version}.json").read_text()
    controller = pickle.loads(pickle.dumps(Controller.from_json(text)))
    assert json.loads(controller.to_json()) == json.loads(text)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"active": [[-1, 0]]}, "no replacement serves"),
        ({"active": [[-1, 0], [4, 0], [90, 0]]}, "near no failed resource"),
        ({"failed": [[0, 0], [4, 0]]}, "unavailable"),
        ({"format": "ejcore-controller/5"}, "format"),
    ],
)
def test_a_wrong_state_is_refused(change, words):
    state = json.loads(Controller(4).to_json()) | {"failed": [[0, 0]], "active": [[-1, 0], [4, 0]]}
    assert Controller.from_json(json.dumps(state)).active == ((-1, 0), (4, 0))
    with pytest.raises(InputError, match=words):
        Controller.from_json(json.dumps(state | change))


def test_a_running_host_is_kept_under_any_of_its_images():
    placement = Placement.custom(2, [(1, 3), (1, 4)], Network.torus(2, 7))
    controller = Controller(placement, spares=[(0, 0), (1, 6)])
    controller.fail((1, 4))
    controller.fail((1, 6))
    assert controller.restore((1, 6)) == Change((), ())


def test_a_replacement_past_the_limit_on_resources_can_fail():
    corner = 10**15, 10**15
    controller = Controller(Placement(10**8, origin=corner))
    farthest = max(controller.fail(corner).activate, key=max)
    assert max(farthest) > 10**15
    assert farthest in controller.fail(farthest).release
    assert Controller.from_json(controller.to_json()).active == controller.active


def test_a_failed_spare_is_never_activated():
    controller = Controller(2, spares=[(-1, 0), (2, 0)], partial=True)
    controller.fail((0, 0))
    assert controller.fail((2, 0)) == Change((), ((2, 0),))
    assert (len(controller.unserved), controller.unserved_count) == (5, 5)
    controller.restore((0, 0))
    assert controller.fail((0, 0)).activate == ((-1, 0),)
    assert controller.restore((2, 0)).activate == ((2, 0),)
    assert controller.unserved == ()


def test_optimal_speaks_for_the_whole_state():
    state = json.loads(Controller(4).to_json())
    state |= {"failed": [[0, 0]], "active": [[-1, 0], [4, 0], [0, 1]]}
    controller = Controller.from_json(json.dumps(state))
    assert not controller.fail((1, 1)).optimal
    assert not controller.fail(on_perfect(4, [(9, 9)])[0]).optimal
    plan = controller.plan()
    assert (plan.size, plan.lower_bound, plan.optimal, controller.optimal) == (5, 4, False, False)
    assert controller.restore((1, 1)).optimal
    assert (len(controller.active), controller.plan().optimal) == (4, True)


def test_damage_from_the_start_is_repaired_at_once():
    network = Network.torus(7, 7).without([(0, 0)], [((2, 1), (3, 1))])
    controller = Controller(Placement(1, network))
    assert len(controller.active) == repair(controller.placement).size > 0
    assert controller.fail((0, 0), dead=True) == Change((), ())
    with pytest.raises(InputError, match=r"\(0, 0\) is not a node"):
        controller.restore((0, 0))
    with pytest.raises(InputError, match="is not a link"):
        controller.mend((2, 1), (3, 1))
    assert (controller.cut((2, 1), (3, 1)), controller.dead_links) == (Change((), ()), ())


def test_damage_stays_within_the_limit_on_resources():
    far = 10**15 + 2
    for event in (
        lambda: Controller(2).fail((far, 0), dead=True),
        lambda: Controller(2).cut((far, 0), (far, 1)),
        lambda: repair(2, dead=[(far, 0)]),
    ):
        with pytest.raises(InputError, match="past the limit"):
            event()


def test_a_board_that_fails_as_one_event_moves_nothing_twice():
    controller, board = Controller(2, threads=1), block(4, 4)
    change = controller.apply(dead=board, fail=board[:2], threads=2)
    assert (len(change.activate), change.release) == (repair(2, dead=board).size, ())
    assert (controller.dead, controller.failed) == (tuple(sorted(board)), ())
    assert controller.apply(dead=board) == controller.apply() == Change((), ())
    assert controller.apply(restore=board) == Change((), change.activate)


@pytest.mark.parametrize(
    ("event", "error"),
    [
        ({"fail": [(9, 9), (0, 0)]}, InfeasibleError),
        ({"fail": [(9, 9)], "cut": [((0, 0), (5, 5))]}, InputError),
        ({"dead": [(9, 9)], "restore": [(9, 9)]}, InputError),
        ({"cut": [((0, 0), (0, 1))], "mend": [((0, 1), (0, 0))]}, InputError),
        ({"fail": [(9, 9)], "threads": 0}, InputError),
    ],
)
def test_many_events_are_recorded_together_or_not_at_all(event, error):
    controller = Controller(2, spares=[(-1, 0)])
    controller.fail((1, 1))
    stored = controller.to_json()
    with pytest.raises(error):
        controller.apply(**{"restore": [(1, 1)], **event})
    assert controller.to_json() == stored


@pytest.mark.parametrize("seed", range(12))
def test_random_events_agree_with_a_fresh_repair(seed, monkeypatch):
    monkeypatch.setattr(_hexagon_terrain, "NODES_AT_A_TIME", 50)
    monkeypatch.setattr(_unserved, "MAX_UNSERVED_LISTED", most := [4, 10_000][seed % 2])
    rng, nodes = random.Random(seed), block(21, 14)
    network = Network.torus(21, 14, axes=120) if seed % 3 else Network.of(nodes)
    placement = Placement(1, network)
    if seed % 4 > 1:
        placement = Placement.custom(1, rng.sample(nodes, 40), network.without([(3, 3)]))
    spares = rng.sample(nodes, 90)
    controller = Controller(placement, spares=spares, partial=True)
    for _ in range(12):
        back = [p for p in controller.failed + controller.dead if rng.random() < 0.3]
        p, *going = rng.sample([p for p in placement.network if p not in back], 6)
        cut = [(p, q) for q in placement.network.neighbors(p)[:1]]
        mend = [link for link in controller.dead_links[:1] if p not in link]
        controller.apply(fail=going[1:], dead=going[:1], restore=back, cut=cut, mend=mend)
        fresh = repair(
            placement,
            [p for p in controller.failed if p in placement],
            unavailable=[p for p in controller.failed if p not in placement],
            dead=controller.dead,
            dead_links=controller.dead_links,
            spares=spares,
            partial=True,
        )
        assert (len(controller.active), controller.optimal) == (fresh.size, True)
        assert controller.unserved_count == fresh.unserved_count
        assert controller.left_out_count == fresh.left_out_count
        assert set(controller.unserved) <= set(fresh.unserved)
        assert len(controller.unserved) == min(most, fresh.unserved_count)
        assert json.loads(controller.to_json())["failed"] == sorted(map(list, controller.failed))
    plan = Controller.from_json(controller.to_json()).plan()
    assert (plan.size, plan.unserved, plan.optimal) == (fresh.size, fresh.unserved, True)
    assert verify(plan).confirmed


def test_whatever_was_accepted_loads_again(monkeypatch):
    monkeypatch.setattr("ejcore._geometry._graph.MAX_LISTED", 4096)
    monkeypatch.setattr(_hexagon_terrain, "NODES_AT_A_TIME", 2048)
    controller, dead = Controller(5), on_perfect(5, [(9 * i, 0) for i in range(36)])
    for node in dead:
        controller.fail(node, dead=True)
    with pytest.raises(InputError, match="past the limit"):
        repair(5, dead=dead)
    loaded = Controller.from_json(controller.to_json())
    assert (loaded.optimal, loaded.plan().lower_bound) == (True, 72)
    assert verify(loaded.plan()).confirmed


def test_the_unserved_are_counted_again_only_near_an_event(monkeypatch):
    controller, counted = Controller(2, spares=[], partial=True), []
    real = HexagonTerrain.unserved
    monkeypatch.setattr(HexagonTerrain, "unserved", lambda *a: counted.append(a[1]) or real(*a))
    for count, node in enumerate(on_perfect(2, [(9 * i, 0) for i in range(5)]), 1):
        controller.fail(node)
        assert controller.unserved_count == len(controller.unserved) == 19 * count
    assert [len(faults.failed) for faults in counted] == [1] * 5


def test_the_first_event_after_loading_has_one_time_limit(monkeypatch):
    controller, deadlines = Controller(2), []
    controller.fail((0, 0))
    controller = Controller.from_json(controller.to_json(), time_limit=100)
    crew = _hexagon_terrain.Crew
    monkeypatch.setattr(_hexagon_terrain, "Crew", lambda a: deadlines.append(a[0]) or crew(a))
    assert controller.fail((30, 20)).optimal
    assert deadlines[0] == deadlines[1] <= time.monotonic() + 100


def test_a_roster_stays_sorted_through_any_changes(monkeypatch):
    monkeypatch.setattr(_roster, "MOST_IN_A_BLOCK", 3)
    rng, roster, members = random.Random(0), _roster.Roster(lambda n: (-n, str(n))), set()
    for turn in range(2000):
        change = "add" if rng.random() < [0.8, 0.1][turn // 250 % 2] else "discard"
        for each in roster, members:
            getattr(each, change)(turn * 7919 % 40)
        if rng.random() < 0.3:
            expected = [str(n) for n in sorted(members, reverse=True)]
            assert list(roster.names()) == json.loads(roster.to_json()) == expected
