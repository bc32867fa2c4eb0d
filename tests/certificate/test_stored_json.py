"""Stored plans and controller states: old ones open, and damaged ones do no harm."""

import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ejcore import Controller, EJError, InputError, InputTypeError, LimitError, Plan, repair, verify

DATA = Path(__file__).parents[1] / "data"
PLANS = [path.read_text() for path in sorted(DATA.glob("plan-1-*.json"))]
STATE = (DATA / "controller-1.json").read_text()

numbers = st.integers(-12, 12) | st.sampled_from([10**8, 10**14, -(10**15), 2**63, 10**400])
values = st.recursive(
    st.none() | st.booleans() | numbers | st.floats() | st.sampled_from(["", "paper", "custom"]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner, max_size=2)
    ),
    max_leaves=4,
)


def places(value):
    keys = value if isinstance(value, dict) else range(len(value) if type(value) is list else 0)
    for key in keys:
        yield value, key
        yield from places(value[key])


@st.composite
def damaged(draw, texts):
    stored = json.loads(draw(st.sampled_from(texts)))
    for _ in range(draw(st.integers(1, 3))):
        holder, key = draw(st.sampled_from(list(places(stored))))
        action = draw(st.sampled_from(["nudge", "nudge", "replace", "delete"]))
        if action == "delete":
            del holder[key]
        elif action == "nudge" and type(holder[key]) is int:
            holder[key] += draw(st.integers(-2, 2))
        else:
            holder[key] = draw(values)
    return json.dumps(stored)


@pytest.mark.parametrize("text", PLANS, ids=range(len(PLANS)))
def test_the_first_format_still_opens(text):
    plan = Plan.from_json(text)
    assert json.loads(plan.to_json()) == json.loads(text)
    assert verify(plan).proved_lower_bound == plan.size
    assert Plan.from_json(text.encode("utf-16")) == Plan.from_json("\ufeff" + text) == plan


@settings(max_examples=500)
@given(damaged(PLANS))
def test_a_damaged_plan_never_proves_a_false_bound(text):
    try:
        plan = Plan.from_json(text)
        verdict = verify(plan)
    except EJError:
        return
    if verdict.valid:
        fresh = repair(
            plan.placement, plan.failed, unavailable=plan.unavailable, spares=plan.spares
        )
        assert plan.lower_bound == verdict.proved_lower_bound <= fresh.size <= plan.size


@settings(max_examples=300)
@given(damaged([STATE]))
def test_a_damaged_state_is_refused_or_works(text):
    try:
        controller = Controller.from_json(text)
    except EJError:
        return
    for node in controller.failed:
        with suppress(EJError):
            controller.restore(node)
    assert controller.active == controller.failed == ()


@pytest.mark.parametrize("load", [Plan.from_json, Controller.from_json])
@given(st.binary(max_size=40) | st.text(max_size=40) | st.sampled_from(["[" * 10**5, "9" * 5000]))
def test_anything_else_is_an_input_error(load, text):
    with pytest.raises(InputError, match=r"^not a "):
        load(text)


def test_errors_name_the_cause():
    with pytest.raises(InputError, match="'ejcore-plan/9', not 'ejcore-plan/1'"):
        Plan.from_json(PLANS[0].replace("plan/1", "plan/9"))
    with pytest.raises(InputError, match='"overlap" is missing'):
        Plan.from_json(PLANS[0].replace('"overlap":', '"lap":'))
    with pytest.raises(LimitError, match="radius"):
        Plan.from_json(PLANS[0].replace('"t": 2', '"t": 200000000'))
    with pytest.raises(InputTypeError, match="JSON text"):
        Plan.from_json({})
