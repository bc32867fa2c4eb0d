"""Writes a rule as a Coq file.

The file holds the definitions of head.v, the proved checker of checker.v, and then the rule, on
which Coq runs that checker. Nothing is decided here, so a false rule gives a file that Coq rejects.
A rule with a proof of its least overlap adds definitions, a checker and a theorem for that too.
"""

from typing import TYPE_CHECKING

from ejcore.results._coq._overlap import overlap_theorem
from ejcore.results._coq._text import MOST_SINGLE_RADII, coq_list

if TYPE_CHECKING:
    from ejcore.results._rule import Rule

_THEOREM = """\
(** * Part 3. The rule

    The point ((a, b), (c, d)) is the node (a * t + b, c * t + d). The replacements repair the
    failed cells, and no fewer hosts serve even the witnesses. *)

Definition replacements : list Checker.point :=
{replacements}.

Definition witnesses : list Checker.point :=
{witnesses}.

(* For every t >= {since}, some repair has {size} hosts, and none has fewer. *)
Theorem repair_number :
  let failed :=
{cells} in
  forall t : Z, t >= {since} ->
    (exists hosts, repairs {lattice} t failed hosts /\\ size hosts = {size}) /\\
    (forall hosts, repairs {lattice} t failed hosts -> size hosts >= {size}).
Proof.
  intros failed.
{early}  apply (Checker.sound _ _ _ replacements witnesses {tries}).
  vm_compute. reflexivity.
Qed.

Print Assumptions repair_number.
"""

_EARLY = """\
  apply (Checker.sooner _ _ _
{replacements}
{witnesses}); [now vm_compute |].
"""


def coq_file(rule: "Rule") -> str:
    early = [
        _EARLY.format(replacements=coq_list(hosts, indent=4), witnesses=coq_list(nodes, indent=4))
        for t, hosts, _, nodes in sorted(rule.early)
        if rule.size_since <= t < rule.since
    ]
    theorem = _THEOREM.format(
        early="".join(early),
        replacements=coq_list(rule.replacements, indent=2),
        witnesses=coq_list(rule.witnesses, indent=2),
        cells=coq_list(rule.cells, indent=4),
        lattice=rule.lattice.capitalize(),
        since=rule.size_since,
        size=rule.size,
        tries=MOST_SINGLE_RADII,
    )
    if rule.overlap_proof is None:
        return "\n".join([_read("head.v", "checker.v"), theorem])
    fixed = _read(
        "head.v", "overlap_head.v", "checker.v", "counting.v", "polynomials.v", "overlap.v"
    )
    return "\n".join([fixed, theorem, overlap_theorem(rule, rule.overlap_proof.stages())])


def clusters_in_coq() -> str:
    """A Coq file that proves that every set of faults falls into clusters, whose needs add up."""
    return _read("head.v", "clusters.v")


def _read(*names: str) -> str:
    from importlib.resources import files  # slow to import

    return "\n".join((files(__name__) / name).read_text("ascii") for name in names)
