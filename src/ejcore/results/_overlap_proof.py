"""The proof that a rule's overlap is the least. docs/internals/formats.md has its steps."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ejcore._support import show
from ejcore.errors import InputError
from ejcore.results import stored

Numbers = Sequence[int]
Step = tuple[Any, ...]

# What follows each step's name. A tuple is one of whole numbers.
ARGUMENTS = {
    "split": (tuple,),
    "serve": (int, tuple, tuple, tuple),
    "share": (int, int, str),
    "resource": (int, int, int),
    "sum": (int, tuple, tuple, tuple),
}


class ProofTree(NamedTuple):
    pieces: tuple[tuple[Numbers, ...], ...]  # disjoint hexagons that make up the failed region
    steps: tuple[Step, ...]  # in preorder


@dataclass(frozen=True)
class OverlapProof:
    """A tree for each radius from the rule's `since` on. The last is for all larger radii too."""

    trees: tuple[ProofTree, ...] = field(repr=False)

    def stages(self) -> list[dict[str, Any]]:
        return [tree._asdict() for tree in self.trees]

    @classmethod
    def read(cls, fields: dict[str, Any], key: str) -> "OverlapProof | None":
        """This checks only the form."""
        if key not in fields:
            return None
        stages = stored.field(fields, key, list)
        if not stages or not all(isinstance(stage, dict) for stage in stages):
            raise InputError(f'"{key}" must be one or more objects')
        trees = [ProofTree(stored.steps(s, "pieces"), stored.steps(s, "steps")) for s in stages]
        return cls(_checked(trees))


def checked_in_a_plan(proof: tuple[Any, ...]) -> tuple[Any, ...]:
    """A plan has the rule's since, twice each factor of its overlap, and the trees as pairs."""
    trees = proof[4:]
    is_paired = all(type(tree) is tuple and [*map(type, tree)] == [tuple] * 2 for tree in trees)
    if not (_fits(proof[:4], (int,) * 4) and proof[0] > 0 and trees and is_paired):
        raise InputError('"overlap_proof" must be a radius, three factors and one or more trees')
    return *proof[:4], *_checked([ProofTree(*tree) for tree in trees])


def _checked(trees: Sequence[ProofTree]) -> tuple[ProofTree, ...]:
    for part in (part for tree in trees for part in _malformed(tree)):
        raise InputError(f'"overlap_proof" cannot hold {show(part)}')
    return tuple(trees)


def _malformed(tree: ProofTree) -> Iterator[Any]:
    for piece in tree.pieces:
        if not _fits(piece, (tuple,) * 6):
            yield piece
    for step in tree.steps:
        kinds = ARGUMENTS.get(step[0]) if step and isinstance(step, tuple) else None
        if not kinds or not _fits(step[1:], kinds):
            yield step


def _fits(values: Any, kinds: tuple[type, ...]) -> bool:
    if not isinstance(values, tuple) or tuple(map(type, values)) != kinds:
        return False
    return all(set(map(type, value)) <= {int} for value in values if isinstance(value, tuple))
