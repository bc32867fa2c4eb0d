import re

import pytest

from ejcore import rule
from ejcore.cli._mathematics import escaped, table


def rows_of(latex):
    """The cells of every table, after a check that each row fills its table's columns."""
    rows = []
    for head, body in re.findall(r"\\toprule\n(.*?)\\midrule\n(.*?)\\bottomrule", latex, re.S):
        for line in body.replace(r"\addlinespace", "").split("\n"):
            if line := re.sub(r"\\raggedright | \\\\$| \\tabularnewline$", "", line):
                rows.append(line.split(" & "))
                assert len(rows[-1]) == head.count("&") + 1
    assert latex.isascii()
    return rows


def test_a_rule_is_a_theorem(ejcore):
    latex = rule([(0, 0), (1, 0), (0, 1)]).to_latex()
    assert ejcore("rule 0,0 1,0 0,1 --latex") == (0, latex + "\n", "")
    assert latex.isascii()
    statement = re.search(r"\\begin\{theorem\}(.*)\\end\{theorem\}", latex, re.S)[1]
    for part in r"$t \geq 1$", "$(-t, 2t+1)$", "exactly $5$ replacements", "overlap $2t^2-t$":
        assert part in statement
    assert statement.count(r"\mbox") == 3 + 5 + 5


def test_a_census_has_a_table_for_its_exceptions(ejcore):
    assert rows_of(ejcore("rule --census 3 --latex").out)[-1] == ["3", "3", "5: 2; 6: 1"]
    latex = ejcore("rule --census 2 --lattice paper --latex").out
    assert r"the paper's lattice, for every $t \geq 3$" in latex
    assert ["(0,0) (1,$-$1)", "2", "4", "3"] in rows_of(latex)


def test_every_claim_has_a_row(ejcore, monkeypatch):
    from ejcore.paper import Finding

    finding = Finding("Lemma 1", "|x| < t^2", 2, {"paper": 2}, 3, (1, 2, 3), "holds", "holds", 1)
    monkeypatch.setattr("ejcore.paper.check_claims", lambda: [finding] * 12)
    code, latex, _ = ejcore("claims --latex")
    claim = r"Lemma 1: \textbar{}x\textbar{} \textless{} t\textsuperscript{2}"
    row = [claim, "2", "2", "t = 1..3, shown at 3", r"holds; proved for every t $\geq$ 1"]
    assert (code, rows_of(latex)) == (0, [row] * 12)
    assert latex.count("(Continued.)") == 1


@pytest.mark.parametrize(
    ("words", "last_row"),
    [
        ("one-fault --radii 1..4", ["4", "2", "30", "16", "12", "yes"]),
        ("two-fault --radii 2..3", ["All", "24", "4: 24"]),
        ("multi-fault --radii 3 --sizes 3 --instances 30", ["3", "30", ..., "1", ...]),
        ("census --radii 1..3,10 --sizes 3", ["3", "1..3, 10", "3", "5: 2; 6: 1"]),
    ],
)
def test_an_audit_prints_its_table_alone(words, last_row, ejcore):
    code, latex, remark = ejcore(f"audit {words} --out results --jobs 1 --latex")
    assert code == 0
    assert all(cell in (..., got) for cell, got in zip(last_row, rows_of(latex)[-1], strict=True))
    assert latex.endswith("\\end{table}\n")
    assert "the rows are in results" in remark


def test_text_stays_text():
    assert escaped(r"\input{a} 5% & $b_c #~") == (
        r"\textbackslash{}input\{a\} 5\% \& \$b\_c \#\textasciitilde{}"
    )
    assert escaped("one-fault 3t-1") == "one-fault 3t$-$1"
    assert rows_of(table("", "l", ["Head"], [["[1]"], ["*"]])) == [["{[}1]"], ["{*}"]]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("rule 0,0 --latex --coq", "not allowed with"),
        ("rule --census 2 --coq", "--coq proves one shape"),
        ("claims --json --latex", "not allowed with"),
    ],
)
def test_one_form_at_a_time(words, message, ejcore):
    code, out, err = ejcore(words)
    assert (code, out) == (2, "")
    assert message in err
