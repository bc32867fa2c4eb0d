"""Coq accepts the files of true rules, and rejects those of false ones."""

import os
import re
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest

from ejcore import repair, rule, verify
from ejcore.certificate.rules import linked_cells
from ejcore.cli import main

needs_coq = pytest.mark.skipif(
    not shutil.which("coqc") and not os.environ.get("EJCORE_REQUIRE_COQ"),
    reason="Coq is not installed: apt-get install --no-install-recommends coq",
)

LAST_PART = "(** * Part 3."
TRIANGLE = [(0, 0), (1, 0), (0, 1)]
ODD_AT_ONE = [(0, 0), (0, 1), (0, 2), (1, 1), (2, 0), (2, 1)]  # needs 10 at t = 1, and then 9


@pytest.fixture
def coqc(tmp_path):
    def run(text):
        (tmp_path / "rule.v").write_text(text, "ascii")
        command = ["coqc", "-q", "rule.v"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)

    return run


def in_one_file(rules):
    """The shared parts once, as they take Coq the most time, and then each rule's theorem."""
    shared = rules[0].to_coq().partition(LAST_PART)[0]
    return shared + "".join(
        f"Module Rule{n}.\n{found.to_coq().removeprefix(shared)}End Rule{n}.\n"
        for n, found in enumerate(rules)
    ).replace("Print Assumptions repair_number.", "")


def failing(text, theorem):
    """The file, if it is to show that the check of each such theorem answers false."""
    check = rf"(Theorem {theorem} .*?vm_compute\.) reflexivity\.\nQed\.\n\n(Print[^\n]*)?"
    return re.sub(
        check, r"\1 match goal with |- false = true => idtac end.\nAbort.\n", text, flags=re.S
    )


def test_only_the_last_part_depends_on_the_rule():
    one, other = rule([(0, 0)]).to_coq(), rule(TRIANGLE, lattice="paper").to_coq()
    assert one.partition(LAST_PART)[0] == other.partition(LAST_PART)[0]
    assert one.partition("(** * Part 2.")[0].count("\n") < 50
    assert re.findall(r"^Theorem (\w+)", one, re.M)[-1] == "repair_number"
    assert not re.search(r"(?i)axiom|admit|parameter|hypothes|variable", one)


@needs_coq
def test_the_command_writes_a_file_that_coq_accepts(coqc, capsys):
    assert main(["rule", "0,0", "1,0", "0,1", "--coq"]) == 0
    statement = """
        Check (repair_number : forall t, t >= 1 ->
          (exists hosts, repairs Perfect t [(0, 0); (0, 1); (1, 0)] hosts /\\ size hosts = 5) /\\
          (forall hosts, repairs Perfect t [(0, 0); (0, 1); (1, 0)] hosts -> size hosts >= 5))."""
    done = coqc(capsys.readouterr().out + statement)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("Closed under the global context")


@needs_coq
def test_rules_of_every_kind_are_accepted(coqc):
    rules = [
        rule([(0, 0)]),
        rule(ODD_AT_ONE),
        rule([(0, j) for j in range(8)]),
        rule([(0, 0), (1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1), (2, 0)]),
        rule([(0, 0), (2, 0), (10**6, -(10**6))]),
        rule([(0, 0), (0, 1), (2, 0), (2, 1)]),
        rule([(0, 0)], lattice="paper"),
        rule([(0, 0), (0, 1)], lattice="paper"),
    ]
    assert any(len(found.witnesses) > found.size for found in rules)  # so that Coq must search
    # The head's lattices must be those of the solver.
    resources = "".join(
        f"Goal map (resource {found.lattice.title()} 9) [{'; '.join(map(str, found.cells))}] = "
        f"[{'; '.join(str((9 * a + b, 9 * c + d)) for (a, b), (c, d) in found.failed)}].\n"
        "Proof. reflexivity. Qed.\n"
        for found in rules
    )
    line = "Check (Rule2.repair_number 1 ltac:(lia)).\n"  # below the closed form's start
    done = coqc(in_one_file(rules) + resources + line)
    assert (done.returncode, done.stderr) == (0, "")


@needs_coq
def test_coq_proves_that_faults_fall_into_the_clusters_of_the_census(coqc, capsys):
    assert main(["rule", "--clusters", "--coq"]) == 0
    ours = "; ".join(map(str, [(0, 0), *linked_cells()]))
    same_links = f"Goal incl links [{ours}]. repeat apply incl_cons; try easy; cbn; tauto. Qed."
    done = coqc(capsys.readouterr().out + same_links)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == "Closed under the global context\n" * 2


def false_size():
    found = rule(TRIANGLE)
    return replace(found, size=6, replacements=(*found.replacements, ((0, 1), (0, 0))))


def false_replacement():
    found = rule([(0, 0)])
    return replace(found, replacements=(((0, -1), (0, 0)), ((1, 1), (0, 0))))


def false_since():
    found = rule(ODD_AT_ONE)
    assert repair(1, [(a + b, c + d) for (a, b), (c, d) in found.failed]).lower_bound > found.size
    return replace(found, since=1)


@needs_coq
@pytest.mark.parametrize("false_rule", [false_size, false_replacement, false_since])
def test_a_false_rule_is_rejected(false_rule, coqc):
    false = false_rule()
    assert not verify(false)
    done = coqc(false.to_coq())
    assert done.returncode == 1
    assert 'Unable to unify "true" with "false"' in done.stderr


@needs_coq
def test_other_false_rules_fail_the_check(coqc):
    one, triangle = rule([(0, 0)]), rule(TRIANGLE)
    origin, left, far = ((0, 0), (0, 0)), ((0, -1), (0, 0)), ((9, 0), (0, 0))
    false_rules = [
        replace(triangle, size=4),
        replace(triangle, size=4, replacements=triangle.replacements[1:]),
        replace(one, since=0),
        replace(one, replacements=(origin, left)),  # on the failed resource
        replace(one, replacements=(left, ((2, -500), (0, 0))), since=400),  # true up to t = 500
        replace(
            one, size=3, replacements=(*one.replacements, far), witnesses=(*one.witnesses, far)
        ),
    ]
    text = failing(in_one_file(false_rules), "repair_number")
    assert text.count("Abort.") == len(false_rules)
    done = coqc(text)
    assert (done.returncode, done.stderr) == (0, "")


def with_more_overlap(least):
    """A true rule for one fault, whose hosts are a step closer, with the proof of the least."""
    trees = least.overlap_proof.trees
    hosts = ((0, -1), (0, 0)), ((1, -1), (0, 0))
    larger = replace(least, since=2, replacements=hosts, overlap=(1, 2, 1))
    assert verify(replace(larger, overlap_proof=None)).confirmed
    return with_trees(larger, trees[1:] or trees)


def with_trees(found, trees):
    return replace(found, overlap_proof=replace(found.overlap_proof, trees=tuple(trees)))


def test_the_definitions_of_overlap_are_short_and_assume_nothing():
    text = rule([(0, 0)], objective="overlap").to_coq()
    assert text.partition("(** * Part 2.")[0].count("\n") < 75
    assert re.findall(r"^Theorem (\w+)", text, re.M)[-1] == "least_overlap"
    assert not re.search(r"(?i)axiom|admit|parameter|hypothes|variable", text)


@needs_coq
def test_least_overlaps_are_accepted_and_false_ones_are_not(coqc):
    one, pair = (rule(cells, objective="overlap") for cells in ([(0, 0)], [(0, 0), (0, 1)]))
    true_rules = [one, pair, rule([(0, 0), (1, 0)], lattice="paper", objective="overlap")]
    *earlier, last = one.overlap_proof.trees
    false_rules = [
        with_more_overlap(one),
        replace(one, overlap=(Fraction(1, 2), Fraction(1, 2), 0)),  # right at t = 1 alone
        replace(one, overlap=(1, 0, -1)),  # a true bound, which the hosts do not attain
        with_trees(one, [*earlier, last._replace(steps=last.steps[:-1])]),
        with_trees(one, [*earlier, last._replace(pieces=())]),
        with_trees(one, [*earlier, last._replace(pieces=last.pieces * 2)]),
    ]
    accepted, false, rest = in_one_file(true_rules + false_rules).partition("Module Rule3.")
    rest = failing(rest, "least_overlap")
    assert rest.count("Abort.") == len(false_rules)
    statements = """
        Check (Rule0.least_overlap : forall t, t >= 1 ->
          (exists hosts, repairs Perfect t [(0, 0)] hosts /\\ size hosts = 2 /\\
             overlap Perfect t [(0, 0)] hosts = t ^ 2) /\\
          (forall hosts, repairs Perfect t [(0, 0)] hosts -> size hosts = 2 ->
             overlap Perfect t [(0, 0)] hosts >= t ^ 2)).
        (* The paper's Example 3, whose failed cells overlap. *)
        Goal overlap Paper 4 [(-1, 0); (0, -1); (0, 0)] [(-5, 2); (-1, -6); (1, -1); (1, 0)] = 76.
        Proof. vm_compute. reflexivity. Qed."""
    done = coqc(accepted + false + rest + statements)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count("Closed under the global context") == len(true_rules)


@needs_coq
@pytest.mark.exhaustive
def test_the_file_of_a_true_but_larger_overlap_is_rejected(coqc):
    done = coqc(with_more_overlap(rule([(0, 0)], objective="overlap")).to_coq())
    assert done.returncode == 1
    assert done.stdout.count("Closed under") == 1  # Its repair number stands.
    assert 'Unable to unify "true" with "false"' in done.stderr


@needs_coq
@pytest.mark.exhaustive
@pytest.mark.parametrize(
    "cells",
    ["0,0", "0,0 0,1", "0,0 0,1 1,0", "0,0 0,1 1,-1", "0,0 0,1 0,2", "7,-3 6,-2 5,-1", "5,5 6,5"],
)
def test_the_least_overlap_of_up_to_three_faults_is_accepted(cells, coqc, capsys):
    assert main(["rule", *cells.split(), "--objective", "overlap", "--coq"]) == 0
    done = coqc(capsys.readouterr().out)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == "Closed under the global context\n" * 2
