"""`ejcore repairs`, and `--export`."""

import json
from decimal import Decimal
from pathlib import Path

import pytest
from cells import on_perfect

from ejcore import Network, Placement, repairs


def test_each_repair_is_a_line_of_json(ejcore):
    result = ejcore("repairs -t 2 0,0 3,2 -2,5 --objective overlap")
    printed = [tuple(map(tuple, json.loads(line))) for line in result.out.splitlines()]
    assert printed == list(repairs(2, [(0, 0), (3, 2), (-2, 5)], objective="overlap"))
    assert (result.code, result.err, len(printed)) == (0, "", 6)


def test_labels_and_a_graphs_names(ejcore):
    torus = Network.torus(7, 7)
    labelled = [sorted(map(torus.label, nodes)) for nodes in repairs(Placement(1, torus), [(0, 0)])]
    lines = ejcore("repairs -t 1 --torus 7,7 --labels 0").out.splitlines()
    assert list(map(json.loads, lines)) == labelled
    files = {"ring": "a b\nb c\nc d\nd a\n", "sites": "a\n"}
    lines = ejcore("repairs -t 1 --graph ring --resources sites a", **files).out.splitlines()
    assert sorted(map(json.loads, lines)) == [["b", "c"], ["b", "d"], ["c", "d"]]


def test_a_count_of_any_length_is_printed(ejcore):
    failed = "".join(f"{x},{y}\n" for x, y in on_perfect(2, [(9 * i, 0) for i in range(5000)]))
    assert Decimal(ejcore("repairs -t 2 --file failed --count", failed=failed).out) == 9**5000


def test_the_time_limit_prints_no_count(ejcore):
    result = ejcore("repairs -t 3 0,0 --count --time-limit 0")
    assert (result.code, result.out) == (2, "")
    assert "time limit" in result.err


@pytest.mark.parametrize("command", ["repair -t 2 0,0", "place -t 1 --torus 4,4", "cover sets"])
def test_export(ejcore, command):
    plain = ejcore(command, sets="p hs 3 2\n1 2\n2 3\n")
    assert ejcore(f"{command} --export model.lp") == plain
    assert "Minimize" in Path("model.lp").read_text()
    refused = ejcore(f"{command} --export model.txt")
    assert (refused.code, refused.out) == (2, "")
    assert "must end in .mps, .lp or .opb" in refused.err


def test_minimize(ejcore):
    ejcore("cover sets --budget 1 --export model.mps --minimize", sets="p hs 3 2\n1 2\n2 3\n")
    assert "objective -1" in Path("model.mps").read_text()
    assert "OBJSENSE" not in Path("model.mps").read_text()
    refused = ejcore("cover sets --budget 1 --minimize")
    assert (refused.code, refused.out) == (2, "")
    assert "needs --export" in refused.err
