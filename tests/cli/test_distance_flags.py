"""Lengths, tables and points on the command line."""

import json

import pytest

FILES = {
    "roads.csv": "from,to,minutes\nAsh,Birch,2.5\nBirch,Cedar,2\nCedar,Birch,2\nCedar,Dale,9\n",
    "table.csv": "customer,north,south\na,4,12\nb,11,3\nc,,6.5\n",
    "towns.csv": "name,lat,lon\nParis,48.857,2.352\nLondon,51.507,-0.128\nBerlin,52.52,13.405\n",
}


@pytest.mark.parametrize(
    ("network", "t", "first"),
    [
        ("--graph roads.csv --length minutes --directed", 4.5, "Ash"),
        ("--distances table.csv", 6.5, "north"),
        ("--points towns.csv", pytest.approx(343.5, abs=0.1), "Berlin"),
    ],
)
def test_from_a_radius_to_its_events(ejcore, network, t, first):
    saved = ejcore(f"place --count 2 {network} --json", **FILES).out
    placed = json.loads(saved)
    assert (placed["t"], placed["resources"][0]) == (t, first)
    assert json.loads(ejcore(f"place -t {placed['t']} {network} --json").out)["size"] == 2
    assert ejcore("verify placed", placed=saved).out.startswith("Valid")
    assert "distance" in ejcore(f"service placed --nearest {network}").out.splitlines()[0]
    assert ejcore("risks placed").code == 0
    lost = placed["resources"][-1]
    plan = ejcore(f"repair --placement placed {lost} --partial --json").out
    assert json.loads(plan)["format"] == "ejcore-plan/4"
    events = f"fail {lost}\n".encode()
    answer = ejcore("watch --placement placed --partial --state state", events).out.splitlines()[-1]
    assert json.loads(answer)["activate"] == json.loads(plan)["replacements"]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("place -t 1 --torus 7,7 --length km", "--length names a column"),
        ("place -t 1 --distances table.csv --directed", "--directed is about"),
        ("place -t 1 --graph roads.csv --length km", "km"),
        ("place -t 7 --distances table.csv --plot a.png", "cannot be drawn"),
        ("repair -t 7 --distances table.csv north", "no perfect placement"),
    ],
)
def test_refusals(ejcore, line, words):
    result = ejcore(line, **FILES)
    assert (result.code, result.out) == (2, "")
    assert words in result.err
