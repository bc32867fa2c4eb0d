"""Writes the theorem `least_overlap`, and the proof's steps for the checker of overlap.v."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ejcore.results._coq._text import MOST_SINGLE_RADII, coq_list

if TYPE_CHECKING:
    from ejcore.results._rule import Rule

STEPS_IN_A_LIST = 100  # Coq's stack grows with the length of a list that it reads.
SOURCES = {"b": "Ball", "p": "Piece", "c": "Corner"}
SIDE_ORDER = 0, 2, 4, 3, 5, 1  # A proof goes round a hexagon, and checker.v goes by its axes.

_THEOREM = """\
(* The steps of the proof that no repair has less overlap. They need no reading. *)
Module Evidence.

Import Checker Overlap.

{definitions}
End Evidence.

(* For every t >= {since}, some repair with {size} hosts has this overlap, and none has less. *)
Theorem least_overlap :
  let failed :=
{cells} in
  forall t : Z, t >= {since} ->
    let least := {least} in
    (exists hosts, repairs {lattice} t failed hosts /\\ size hosts = {size} /\\
       overlap {lattice} t failed hosts = least) /\\
    (forall hosts, repairs {lattice} t failed hosts -> size hosts = {size} ->
       overlap {lattice} t failed hosts >= least).
Proof.
  intros failed t T least.
  apply (Overlap.sound _ _ _ replacements {doubled} Evidence.stages {tries} _ _ _ T).
  - subst least. cbn [Checker.value2]. solve [apply Z.div_unique_exact; lia | f_equal; lia].
  - vm_compute. reflexivity.
Qed.

Print Assumptions least_overlap.
"""


def overlap_theorem(rule: "Rule", stages: Sequence[Mapping[str, Any]]) -> str:
    return _THEOREM.format(
        definitions="\n".join(_definitions(stages)),
        cells=coq_list(rule.cells, indent=4),
        lattice=rule.lattice.capitalize(),
        since=rule.since,
        size=rule.size,
        least=_polynomial(rule.overlap),
        doubled=tuple(int(2 * factor) for factor in rule.overlap),
        tries=MOST_SINGLE_RADII,
    )


def _definitions(stages: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    written = []
    for number, stage in enumerate(stages):
        names = []
        for start in range(0, len(stage["steps"]), STEPS_IN_A_LIST):
            steps = ";\n  ".join(map(_step, stage["steps"][start : start + STEPS_IN_A_LIST]))
            names.append(f"steps{number}x{start}")
            yield f"Definition {names[-1]} : list step := [\n  {steps}].\n"
        pieces = coq_list(map(_hexagon, stage["pieces"]), indent=4)
        written.append(f"  (\n{pieces},\n    concat\n{coq_list(names, indent=6)})")
    yield "Definition stages : list stage := [\n{}].\n".format(";\n".join(written))


def _hexagon(sides: Sequence[Sequence[int]]) -> str:
    """A proof lists b before a in a·t + b, and leaves out zeros at the end."""
    forms = [(*sides[side], 0, 0)[1::-1] for side in SIDE_ORDER]
    return " ".join(["Bounds", *map(str, forms)])


def _step(step: Sequence[Any]) -> str:
    kind, *arguments = step
    return " ".join([kind.capitalize(), *map(_argument, arguments)])


def _argument(value: int | str | Sequence[int]) -> str:
    if isinstance(value, int):
        return f"({value})" if value < 0 else str(value)
    if isinstance(value, str):  # Coq rejects the name Unknown.
        return f"[{'; '.join(SOURCES.get(letter, 'Unknown') for letter in value)}]"
    return f"[{'; '.join(map(str, value))}]"


def _polynomial(factors: Sequence[Fraction]) -> str:
    """Such as 2 * t ^ 2 - t, or (3 * t ^ 2 + t) / 2."""
    if (denominator := math.lcm(*(factor.denominator for factor in factors))) > 1:
        return f"({_polynomial([factor * denominator for factor in factors])}) / {denominator}"
    terms = []
    for factor, power in zip(factors, (["t ^ 2"], ["t"], []), strict=True):
        product = power if power and abs(factor) == 1 else [str(abs(factor)), *power]
        if factor:
            terms.append(f"{'-' if factor < 0 else '+'} {' * '.join(product)}")
    return " ".join(terms).removeprefix("+ ") or "0"
