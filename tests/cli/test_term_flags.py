"""--placement keeps its file's question, and the flags state or replace its terms."""

import json
from pathlib import Path

import pytest

WHEEL = "hub a\nhub b\nhub c\nhub d\na b\nb c\nc d\nd a\n"
TOWNS = "node,cost,times\nhub,1,1\na,9,2\nb,2,1\nc,9,1\nd,2.5,1\n"


@pytest.fixture
def placed(ejcore):
    out = ejcore("place -t 1 --graph wheel --costs towns --json", wheel=WHEEL, towns=TOWNS).out
    Path("placed.json").write_text(out)


@pytest.fixture
def watch(ejcore):
    return lambda flags, events: ejcore(f"watch --state state.json {flags}", events.encode())


def test_repair_keeps_the_costs(ejcore, placed):
    assert "Cost:         4.5, proved the least" in ejcore("repair --placement placed.json hub").out
    assert ejcore("repairs --placement placed.json hub").out == '["b", "d"]\n'
    out = ejcore("repair --placement placed.json hub --demand one", one="a\n").out
    assert out.endswith("Activate:\n  b\n")


def test_times_from_a_table_and_survival(ejcore, placed):
    out = ejcore("place -t 1 --graph wheel --times towns").out
    assert "Resources: 2 of radius 1, proved" in out
    assert "several sites in reach for 1 node" in out
    assert "Survives:  any one dead link" in ejcore("place -t 1 --graph wheel --survive links").out
    assert "Radius:    1, proved" in ejcore("place --count 2 --graph wheel --survive both").out
    most = ejcore("place -t 1 --graph wheel --times 5 --partial-most --json")
    assert (most.code, json.loads(most.out)["partial"]) == (1, "most")
    assert "whole number, or the file" in ejcore("place -t 1 --graph wheel --times twice").err


def test_watch_keeps_the_terms_across_a_restart(watch, placed):
    assert json.loads(watch("--placement placed.json", "fail hub\n").out)["activate"] == ["b", "d"]
    for flags in "", "--placement placed.json --costs towns":
        again = watch(flags, "status\n")
        assert (json.loads(again.out)["active"], "keeps its own" in again.err) == (
            ["b", "d"],
            False,
        )
    assert "other times than --times" in watch("--times 2", "").err


def test_a_state_that_was_begun_without_the_terms_says_so(watch, placed):
    Path("hub").write_text("hub\n")
    watch("-t 1 --graph wheel --resources hub", "")
    resumed = watch("--placement placed.json", "fail hub\n")
    assert (resumed.code, "state.json keeps its own costs" in resumed.err) == (0, True)


def test_a_cover_goes_where_a_placement_does(ejcore, watch):
    sets = "p hs 3 2\n1 2\n1 3\n"
    Path("cover.json").write_text(ejcore("cover sets --json", sets=sets).out)
    assert ejcore("repair --placement cover.json 1").out.endswith("Activate:\n  2\n  3\n")
    assert json.loads(ejcore("risks cover.json --json").out)["risks"][0]["size"] == 2
    assert json.loads(watch("--placement cover.json", "fail 1\n").out)["activate"] == [2, 3]
    assert json.loads(watch("", "restore 1\n").out)["release"] == [2, 3]
