"""Carries a rule and its proof to the same shape elsewhere."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ejcore._support import Node
from ejcore.overlap.proofs._stage import NORMALS, Array, trimmed
from ejcore.results import OverlapProof, Point, ProofTree, Rule, resource

TURN = np.array([(0, -1), (1, 1)], object)  # by 60°, of nodes and of the perfect lattice's cells


class Motion(NamedTuple):
    """Some turns about the origin, and then a step to a cell. The paper's lattice has no turns."""

    turns: int
    cell: Node

    @classmethod
    def from_first(cls, cells: Sequence[Node], turns: int) -> tuple[tuple[Node, ...], "Motion"]:
        """The cells turned back and moved so that the least is (0, 0), and the way from there."""
        back = {cls(-turns, (0, 0)).of_cell(cell): cell for cell in cells}
        i, j = first = min(back)
        return tuple(sorted((a - i, b - j) for a, b in back)), cls(turns, back[first])

    def of_rule(self, rule: Rule) -> Rule:
        """It leaves out the early repairs."""
        assert rule.overlap_proof
        cells = list(map(self.of_cell, rule.cells))
        order, trees = sorted(cells), rule.overlap_proof.trees
        shift = np.array(resource(rule.lattice, self.cell), object)

        def moved(points: Sequence[Point]) -> tuple[Point, ...]:
            forms = (self.matrix @ np.array(points, object) + shift).tolist()
            return tuple(((a, b), (c, d)) for (a, b), (c, d) in forms)

        radii = [(0, t) for t in range(rule.since, rule.since + len(trees) - 1)] + [(1, 0)]
        carriers = [
            _Carrier(self, shift @ np.array([radius[::-1], (1, 0)], object), rule.size)
            for radius in radii
        ]
        places = [order.index(cell) for cell in cells]
        return replace(
            rule,
            cells=tuple(order),
            replacements=tuple(sorted(moved(rule.replacements))),
            witnesses=moved(rule.witnesses),
            early=(),
            overlap_proof=OverlapProof(
                tuple(c.tree(tree, places) for c, tree in zip(carriers, trees, strict=True))
            ),
        )

    @property
    def matrix(self) -> Array:
        return np.linalg.matrix_power(TURN, self.turns % 6)

    def of_cell(self, cell: Sequence[int]) -> Node:
        i, j = self.matrix @ cell + self.cell
        return int(i), int(j)


class _Carrier:
    """Moves one tree. `shift` is the motion's step, as two forms over (1, t)."""

    def __init__(self, motion: Motion, shift: Array, size: int) -> None:
        self._motion, self._turns = motion, motion.turns % 6
        self._shift = np.zeros((2, 2 + 2 * size), object)
        self._shift[:, :2] = shift
        self._back = Motion(-motion.turns, (0, 0)).matrix

    def tree(self, tree: ProofTree, places: Sequence[int]) -> ProofTree:
        pieces = [
            np.array(list(map(self._form, self._turned(piece)))) + NORMALS @ self._shift
            for piece in tree.pieces
        ]
        return ProofTree(
            tuple(tuple(map(trimmed, piece)) for piece in pieces),
            tuple(self._steps(tree.steps, places)),
        )

    def _steps(self, steps: Sequence[Any], places: Sequence[int]) -> Iterator[tuple[Any, ...]]:
        paths = [[0, 1]]  # for each open case, the new number of each of its facts
        for kind, *arguments in steps:
            facts = paths.pop()
            if kind == "split":
                paths += [[*facts, len(facts)]] * 2
                yield kind, trimmed(self._form(*arguments))
            elif kind == "serve":
                cell, x, y, hosts = arguments
                sides = [len(facts) + (k + self._turns) % 6 for k in range(6)]
                paths += [facts + sides] * len(hosts)
                node = self._motion.matrix @ np.array([self._form(x), self._form(y)]) + self._shift
                yield kind, places[cell], *map(trimmed, node), hosts
            elif kind == "share":
                paths.append(facts)
                yield kind, *arguments[:2], self._turned(arguments[2])
            elif kind == "resource":
                yield kind, arguments[0], *self._motion.of_cell(arguments[1:])
            else:
                products = (facts[n] if k % 3 else n for k, n in enumerate(arguments[3]))
                yield kind, *arguments[:3], tuple(products)

    def _form(self, numbers: Sequence[int]) -> Array:
        """The form that has the same value once the hosts have moved."""
        form = np.zeros(self._shift.shape[1], object)
        form[: len(numbers)] = numbers
        factors = form[2:].reshape(-1, 2) @ self._back
        form[2:] = factors.ravel()
        return np.asarray(form - factors.sum(axis=0) @ self._shift)

    def _turned(self, sides: Any) -> Any:
        return sides[6 - self._turns :] + sides[: 6 - self._turns]
