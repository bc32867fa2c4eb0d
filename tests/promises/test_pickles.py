"""What version 0.1.0 pickled still loads and works, and new pickles name nothing private."""

import json
import pickle
import pickletools
from pathlib import Path

import pytest

from ejcore import Controller, Network, Placement, repair, verify

STORED = json.loads((Path(__file__).parents[1] / "data" / "pickles-0.1.0.json").read_text())


def released(name):
    return pickle.loads(STORED[name].encode("latin1"))


@pytest.mark.parametrize("name", [name for name in STORED if name.endswith("plan")])
def test_plans(name):
    plan = released(name)
    assert verify(plan).valid
    assert (plan.dead, plan.unserved, plan.stopped) == ((), (), None if plan.optimal else "time")
    assert type(plan).from_json(plan.to_json()) == plan
    assert plan.lower_bound <= repair(plan.placement, plan.failed).size <= plan.size


def test_other_results():
    assert released("network") == Network(10, 8)
    assert released("network_plan").placement == Placement(4, Network(8, 10), origin=(1, 1))
    assert (released("cover").size, released("cover").optimal) == (7, True)
    assert (released("verdict").proved_lower_bound, released("verdict").confirmed) == (4, False)
    assert str(released("error").nodes[0]) in str(released("error"))


def test_a_controller_carries_on():
    controller = released("controller")
    assert (controller.failed, controller.optimal) == (((1, 1), (4, 4)), True)
    assert controller.restore((4, 4)).release == released("change").activate
    assert Controller.from_json(controller.to_json()).active == ()


@pytest.mark.parametrize("name", STORED)
def test_new_pickles_name_no_private_module(name):
    words = [word for _, word, _ in pickletools.genops(pickle.dumps(released(name), 0))]
    named = [word for word in words if isinstance(word, str) and word.startswith("ejcore")]
    assert named
    assert not [word for word in named if "._" in word or " _" in word]
