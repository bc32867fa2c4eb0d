"""Repairs whose answers HiGHS and CP-SAT agree on, and some at t = 1,000,000."""

import json
from pathlib import Path

import pytest

from ejcore import InfeasibleError, Network, Placement, repair, verify

DATA = Path(__file__).parents[1] / "data"


def rows(name, keep=lambda row: True):
    stored = map(json.loads, (DATA / name).read_text().splitlines())
    return [pytest.param(row, id=f"{row['kind']}-{i}") for i, row in enumerate(stored) if keep(row)]


def solve(row, objective):
    network = row["network"] and Network(*row["network"])
    on_paper = row["lattice"] == "paper"
    placement = Placement.paper(row["t"]) if on_paper else Placement(row["t"], network)
    limits = {"unavailable": row.get("unavailable", ()), "spares": row.get("spares")}
    return repair(placement, row["failed"], objective=objective, **limits)


@pytest.mark.parametrize(
    "row", rows("repairs.jsonl", lambda row: row["size"]) + rows("large_radius.jsonl")
)
def test_fewest_replacements(row):
    plan = solve(row, "size")
    assert (plan.size, plan.lower_bound, plan.optimal) == (row["size"], row["size"], True)
    verdict = verify(plan)
    assert (verdict.valid, verdict.proved_lower_bound) == (True, row["size"])


@pytest.mark.parametrize("row", rows("repairs.jsonl", lambda row: row["size"]))
def test_least_overlap(row):
    plan = solve(row, "overlap")
    assert (plan.size, plan.overlap, plan.optimal) == (row["size"], row["least_overlap"], True)
    assert verify(plan).valid


@pytest.mark.parametrize("objective", ["size", "overlap"])
@pytest.mark.parametrize("row", rows("repairs.jsonl", lambda row: row["size"] is None))
def test_no_repair(row, objective):
    with pytest.raises(InfeasibleError) as caught:
        solve(row, objective)
    assert caught.value.nodes
