import json
import pickle
from collections import Counter
from dataclasses import asdict, replace
from pathlib import Path

import pytest

from ejcore import Network, paper
from ejcore.cli import main
from ejcore.paper import _claims
from ejcore.paper._claims import _clusters, _measures, _preliminaries

RELEASED = Path(__file__).parents[1] / "data" / "claims-1.json"
STATEMENTS = {"Theorem": 14, "Lemma": 14, "Proposition": 2, "Corollary": 3, "Example": 3}


def claim(source):
    return next(claim for claim in _claims.CLAIMS if claim.source.startswith(source))


def test_every_verdict_is_the_recorded_one(capsys):
    assert main(["claims", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["format"], printed["as_recorded"]) == ("ejcore-claims/1", True)
    assert Counter(row["verdict"] for row in printed["claims"]) == {
        "holds": 32,
        "holds only on the paper's lattice": 21,
        "corrected": 13,
    }
    (pairs,) = [row for row in printed["claims"] if row["paper"] == [832, 78, 754]]
    assert pairs["computed"] == {"paper": [832, 78, 754], "perfect": [228, 0, 228]}
    proved = [(row["source"].split(",")[0], row.pop("proved_since")) for row in printed["claims"]]
    assert printed == json.loads(RELEASED.read_bytes())  # that key is all that was added
    assert [(source, since) for source, since in proved if since] == [
        *[("Theorem 4", 1), ("Theorem 5", 1), ("Corollary 1", 1)],
        *[("Theorem 7", 2), ("Theorem 7", 3)],
        *[("Theorem 9", 3), ("Theorem 12", 3), ("Theorem 13", 3)],
    ]


def test_a_proof_for_every_radius_is_named(monkeypatch, capsys):
    monkeypatch.setattr(_claims, "CLAIMS", [claim("Theorem 13")])
    assert main(["claims"]) == 0
    assert "only on the paper's lattice | proved for every t ≥ 3\n" in capsys.readouterr().out


@pytest.mark.parametrize(
    "change",
    [
        {"faults": [lambda t: [(0, 0), (-t, 1)]]},  # these need three
        {"faults": [lambda t: [(0, 0), (1 - 2 * t, t + 3)]]},  # three, at t = 4 alone
        {"faults": [lambda t: [(0, 0), (2, t + 1)]]},  # no resource
        {"faults": [lambda t: [(0, 0), (1, t + 1) if t != 9 else (-t, 1)]]},  # not linear
        {"stated": 3},
    ],
)
def test_what_is_not_proved_is_not_called_so(change):
    assert _claims.judge(replace(claim("Theorem 9"), **change)).proved_since is None


def test_an_overlap_that_differs_only_beyond_the_listed_radii_is_not_called_proved():
    false = replace(claim("Theorem 5"), radii=(1, 2), stated=lambda t: 3 * t - 2)
    finding = _claims.judge(false)
    assert (finding.verdict, finding.proved_since) == ("holds", None)


def test_a_released_finding_loads():
    pickled = json.loads(RELEASED.with_name("pickles-0.1.0.json").read_bytes())["finding"]
    finding = pickle.loads(pickled.encode("latin-1"))
    assert asdict(finding)["proved_since"] is None
    assert replace(finding) == finding


def test_every_numbered_statement_has_a_claim():
    named = {claim.source.split(",")[0] for claim in _claims.CLAIMS}
    assert named >= {f"{kind} {n + 1}" for kind, count in STATEMENTS.items() for n in range(count)}
    assert sum("Table 1" in claim.source for claim in _claims.CLAIMS) >= 9


def test_a_row_shows_both_values_the_radii_and_the_verdict(monkeypatch, capsys):
    monkeypatch.setattr(_claims, "CLAIMS", [claim("Lemma 13, proof")])
    assert main(["claims"]) == 0
    row = "paper: 59 | computed: 41 | t = 3..20,1000000, shown at 20 | corrected"
    assert row in capsys.readouterr().out


@pytest.mark.parametrize(
    ("source", "change"),
    [
        ("Theorem 4", {"stated": 3}),
        ("Lemma 4", {"stated": lambda t: t * t + (t == 17)}),
        ("Lemma 4", {"stated": lambda t: min(t * t, 10**9)}),
        ("Theorem 13", {"recorded": "holds"}),
        ("Lemma 4", {"recorded": "corrected"}),
        ("Lemma 13, proof", {"instead": lambda t: 2 * t + 2}),
        ("Lemma 4", {"compute": lambda on: paper.overlap_accounting(on.t, [(0, 0)], [])}),
    ],
)
def test_a_false_claim_turns_the_command_red(source, change, monkeypatch, capsys):
    monkeypatch.setattr(_claims, "CLAIMS", [claim("Lemma 3"), replace(claim(source), **change)])
    assert main(["claims"]) == 1
    printed = capsys.readouterr()
    assert printed.out.count("BUT RECORDED AS") == 1
    assert f"not as recorded: {source}" in printed.err


def test_a_misprinted_cover_is_caught():
    def misprinted(t):
        cluster = paper.six_fault_cluster(t)
        return cluster._replace(replacements=(*cluster.replacements[:4], (2 * t + 2, -2)))

    def compute(on):
        return _measures.holds_as_listed(on, misprinted(on.t), _clusters.SIX_CONTAINMENTS)

    wrong = replace(claim("Lemma 12"), compute=compute, lattices=("paper",))
    assert _claims.judge(wrong).verdict == "fails"


def test_the_searches_behind_the_claims_can_answer_either_way():
    assert _preliminaries._can_tile(1, Network(7, 0))
    assert not _preliminaries._can_tile(5, Network(9, 1))  # though it has 91 nodes, as a ball does
    assert _measures.one_ball_holds(3, [(-3, 0), (3, 0)], barred=[(9, 9)])
    assert not _measures.one_ball_holds(3, [(-3, 0), (3, 0)], barred=[(0, 0)])
