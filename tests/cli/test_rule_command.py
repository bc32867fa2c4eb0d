import io
import json
import sys

import pytest

from ejcore import Plan, Rule, rule, verify
from ejcore.cli import main


def test_a_rule_is_printed_as_a_theorem_or_as_json(capsys):
    assert main(["rule", "0,0", "-1,0", "(0, -1)"]) == 0
    found = rule([(0, 0), (-1, 0), (0, -1)])
    assert capsys.readouterr().out == f"{found}\n"
    assert "(−t−1, −t), (t, −2t−1), (0, 0)\ntakes exactly 5 replacements" in str(found)
    assert main(["rule", "--json", "0,0", "1,0", "--lattice", "paper"]) == 0
    stored = Rule.from_json(capsys.readouterr().out)
    assert (stored.lattice, stored.size) == ("paper", 3)


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_terminal_without_the_symbols_gets_ascii(encoding, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written := io.BytesIO(), encoding))
    assert main(["rule", "0,0"]) == 0
    text = written.getvalue().decode("ascii")
    assert text.startswith("Let t >= 1.")
    assert "overlap t^2." in text
    assert "\\" not in text


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        ("", 2, "either failed cells"),
        ("0,0 --census 2", 2, "either failed cells"),
        ("0,0,0", 2, "x,y"),
        ("--census 0", 2, "at least 1"),
        ("--census 1e9", 2, "limit of 10"),
        ("--census 2 --time-limit 5", 2, "no --time-limit"),
        ("--census 2 --objective overlap", 2, "needs failed cells"),
        ("0,0 --clusters", 2, "goes with --census"),
        ("0,0 --clusters --coq", 2, "goes with --census"),
        ("--census 2 --clusters --coq", 2, "no other option"),
        ("--census 8 --clusters", 2, "limit of 7"),
        ("--census 2 --clusters --lattice paper", 2, "only on the perfect lattice"),
        ("0,0 --time-limit 0", 1, "no rule was found"),
    ],
)
def test_refusals(words, code, message, capsys):
    assert main(["rule", *words.split()]) == code
    printed = capsys.readouterr()
    assert not printed.out
    assert message in printed.err


def test_a_census_states_its_exceptions(capsys):
    assert main(["rule", "--census", "2", "--lattice", "paper"]) == 0
    printed = capsys.readouterr().out
    assert "     2       3  3: 2; 4: 1\nProved for every t ≥ 3: 4 shapes" in printed


def test_a_census_in_json_covers_every_radius(capsys):
    assert main(["rule", "--census", "2", "--lattice", "paper", "--json"]) == 0
    lines, shapes = iter(capsys.readouterr().out.splitlines()), 0
    for line in lines:
        found, shapes = Rule.from_json(line), shapes + 1
        plans = [Plan.from_json(next(lines)) for _ in range(1, json.loads(line)["since"])]
        assert [plan.t for plan in plans] == list(range(1, found.since))
        assert all(verify(result).confirmed for result in (found, *plans))
    assert shapes == 4


@pytest.mark.exhaustive
def test_the_theorem_for_up_to_seven_faults(capsys):
    assert main(["rule", "--census", "7"]) == 0
    printed = capsys.readouterr().out
    assert "     6     147  9: 20; 10: 105; 11: 21; 12: 1\n" in printed
    assert "     7     620  10: 9; 11: 284; 12: 298; 13: 28; 14: 1\n" in printed
    assert "Proved for every t ≥ 2: 815 shapes" in printed
    assert printed.count("  at t = 1, ") == 8


def test_a_census_of_clusters(ejcore):
    code, out, _ = ejcore("rule --census 3 --clusters")
    assert code == 0
    assert "     2         2  4: 2\n     3        10  5: 2; 6: 8\n" in out
    assert "Proved for every t ≥ 1: 13 clusters" in out
    assert "Every set of up to 3 faults" in out
    assert "Faults & Clusters &" in ejcore("rule --census 2 --clusters --latex")[1]


@pytest.mark.exhaustive
def test_the_theorem_for_every_set_of_up_to_six_faults(ejcore):
    code, out, _ = ejcore("rule --census 6 --clusters")
    assert code == 0
    assert "     5       576  8: 24; 9: 209; 10: 343\n" in out
    assert "     6     5,289  9: 20; 10: 436; 11: 2,166; 12: 2,667\n" in out
    assert "Proved for every t ≥ 2: 5,952 clusters" in out


def test_a_repeated_cell_is_mentioned_and_counts_once(ejcore):
    code, out, err = ejcore("rule 0,0 1,0 0,0 0,0")
    assert (code, out, "") == ejcore("rule 0,0 1,0")
    assert err == "ejcore: a cell that is given again counts once: (0, 0)\n"
