import json
import pickle
import random
from pathlib import Path

import differential_damage
import pytest
from cells import block
from graph_model import cheapest_cover
from machine_model import board

from ejcore import (
    Controller,
    InfeasibleError,
    InputError,
    InputTypeError,
    LimitError,
    Network,
    Placed,
    Placement,
    place,
    repair,
    verify,
)

DATA = Path(__file__).parents[1] / "data"
ROWS = [json.loads(line) for line in (DATA / "placements.jsonl").read_text().splitlines()]


@pytest.mark.parametrize(("t", "size"), [(1, 9), (2, 4), (3, 3), (4, 1), (10**8, 1)])
def test_a_board(t, size):
    found = place(t, Network.of(board(), axes=120))
    assert (found.size, found.lower_bound, found.optimal, found.stopped) == (size, size, True, None)
    assert set(found.resources) <= set(board())
    assert verify(found).confirmed
    assert Placed.from_json(found.to_json()) == found == pickle.loads(pickle.dumps(found))


@pytest.mark.parametrize("row", [row for row in ROWS if row["best"] == row["bound"]], ids=str)
def test_small_tori_are_proved(row):
    found = place(row["t"], Network.torus(*row["torus"], axes=120), time_limit=None)
    assert (found.size, found.optimal) == (row["best"], True)
    assert verify(found, time_limit=None).confirmed


@pytest.mark.parametrize("row", [row for row in ROWS if row["nodes"] == 48 * 48], ids=str)
def test_at_the_time_limit_every_node_is_served(row):
    found = place(row["t"], Network.torus(*row["torus"]), time_limit=0)
    assert (found.optimal, found.stopped) == (False, "time")
    assert row["bound"] == found.lower_bound < found.size < 1.3 * row["best"]
    assert verify(found).confirmed


@pytest.mark.parametrize("seed", range(40))
def test_against_highs(seed):
    rng = random.Random(seed)
    t, family = rng.randint(1, 3), rng.choice(["torus", "EJ", "cylinder", "patch"])
    network, machine = differential_damage.random_network(rng, family, t, perfect=False)
    nodes = sorted(machine.patch or machine.lattice.nodes())
    machine.dead = set(rng.sample(nodes, max(len(nodes) - 70, len(nodes) // rng.choice([3, 99]))))
    living = set(nodes) - machine.dead
    unavailable = rng.sample(nodes, int(len(nodes) * rng.choice([0, 0.3])))
    hosts, network = living - set(unavailable), network.without(machine.dead)
    if stranded := living - set(machine.distances(hosts, t)):
        with pytest.raises(InfeasibleError, match="no placement exists") as refused:
            place(t, network, unavailable=unavailable)
        assert machine.names(refused.value.nodes) == stranded
        return
    found = place(t, network, unavailable=unavailable)
    assert machine.names(found.resources) <= hosts
    assert set(machine.distances(found.resources, t)) == living
    assert (found.size, found.optimal) == (cheapest_cover(machine, t, living, hosts)[0], True)
    assert verify(found).confirmed


def test_a_perfect_placement_is_the_answer_at_any_size():
    side = 37 * 10**12
    found = place(3, Network.torus(side, side), unavailable=[(0, 0), (1, 0)], time_limit=0)
    assert (found.placement.kind, found.size, found.optimal) == ("perfect", side**2 // 37, True)
    assert (2, 0) in found.placement
    assert verify(Placed.from_json(found.to_json())).confirmed
    with pytest.raises(LimitError, match="for a list"):
        _ = found.resources


def test_spares_that_hold_a_perfect_placement():
    torus = Network.torus(14, 7, axes=120)
    perfect = Placement(1, torus, origin=(3, 1), mirrored=True)
    spares = [p for p in block(14, 7) if p in perfect]
    assert place(1, torus, spares=[(0, 0), *spares]).resources == tuple(spares)


def test_a_lattice_that_fits_needs_no_search():
    assert place(4, Network.torus(240, 240), time_limit=0).size <= 984


def test_the_result_feeds_repair_and_the_controller():
    found = place(2, Network.of(board(), axes=120))
    plan = repair(found.placement, dead=found.resources[:1])
    change = Controller(found.placement).fail(found.resources[0], dead=True)
    assert len(change.activate) == plan.size > 0
    with pytest.raises(InputTypeError, match=r"pass its \.placement"):
        repair(plan)
    assert repair(found, dead=found.resources[:1]) == plan


def test_the_first_format_still_opens():
    text = (DATA / "placed-1.json").read_text()
    assert json.loads(Placed.from_json(text).to_json()) == json.loads(text)
    assert verify(Placed.from_json(text)).confirmed


def test_refusals():
    with pytest.raises(InputError, match=r"place \(ejcore place\)"):
        Placement(2, Network.torus(12, 12))
    with pytest.raises(LimitError, match="1,000,000"):
        place(2, Network.torus(1001, 1000))
    with pytest.raises(InputTypeError, match="must be a Network"):
        place(2, None)
