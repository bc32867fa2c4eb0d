"""What one tree is to prove, and its geometry.

A form is a row of whole numbers over (1, t, x₀, y₀, x₁, ...), and a quadratic is a matrix over the
same. A hexagon is six forms, which bound the products of its nodes with the normals.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ejcore._support import Node
from ejcore.results import LatticeName, resource

Array: TypeAlias = NDArray[Any]
Fact: TypeAlias = tuple[int, ...]  # a form that is at least 0

NORMALS = np.array([(1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1)])
SIDES = {(x, y): side for side, (x, y) in enumerate(NORMALS.tolist())}
BEFORE, AFTER, OPPOSITE = (np.roll(np.arange(6), turn) for turn in (1, -1, 3))


class OverlapClaim(NamedTuple):
    """No `size` hosts repair the cells with less overlap than this quadratic in t."""

    lattice: LatticeName
    cells: tuple[Node, ...]
    size: int
    overlap: tuple[Fraction, ...]


class Pattern(NamedTuple):
    """A hexagon inside both a piece and a ball, in forms over (1, t) and that ball's centre."""

    piece: int
    letters: str
    conditions: Array
    doubled_area: Array


class ProofStage:
    """A claim at the radius `first` alone, or if `endless` at every radius from there on."""

    def __init__(self, claim: OverlapClaim, first: int, endless: bool) -> None:
        self.claim, self.first, self.endless = claim, first, endless
        self.width = 2 + 2 * claim.size
        unit = np.eye(self.width, dtype=np.int64)
        self.one = unit[0]
        self.radius = unit[1] if endless else first * self.one
        self.centres = unit[2:].reshape(claim.size, 2, self.width)
        self.balls = NORMALS @ self.centres + self.radius
        self.cells = np.array([NORMALS @ self.resource(c) + self.radius for c in claim.cells])
        self.settled = first  # from where on the pieces are what they are at large radii
        self.pieces = np.array(list(self._pieces()))

    def resource(self, cell: Node) -> Array:
        forms = resource(self.claim.lattice, cell)
        return np.array([a * self.radius + b * self.one for a, b in forms])

    @cached_property
    def doubled_claim(self) -> Array:
        a, b, c = (int(2 * factor) for factor in self.claim.overlap)
        one, t = self.one, self.radius
        return np.asarray(a * np.outer(t, t) + b * np.outer(t, one) + c * np.outer(one, one))

    @cached_property
    def patterns(self) -> list[Pattern]:
        """The sides of a share are the ball's ("b"), the piece's ("p"), or mere corners ("c")."""
        words = map("".join, product("bpc", repeat=6))
        words_in_use = [word for word in words if "cc" not in word + word[0]]
        return [
            pattern
            for piece in range(len(self.pieces))
            for word in words_in_use
            for pattern in self._patterns(piece, word)
        ]

    def for_ball(self, ball: int) -> Array:
        """The matrix that takes a pattern's forms to the stage's."""
        return np.eye(self.width, dtype=np.int64)[[0, 1, 2 + 2 * ball, 3 + 2 * ball]]

    def never_negative(self, constant: int, slope: int) -> bool:
        return slope >= 0 and slope * self.first + constant >= 0

    def _patterns(self, piece: int, letters: str) -> Iterator[Pattern]:
        """One for each width that may vouch for the area, if each condition is a wall or true."""
        ball, bounds = self.balls[0, :, :4], self.pieces[piece, :, :4]
        kinds = np.array(list(letters))[:, None]
        sides = np.where(kinds == "b", ball, bounds)
        sides = np.where(kinds == "c", sides[BEFORE] + sides[AFTER], sides)
        inside = np.vstack([ball - sides, bounds - sides])
        inside = inside[inside.any(axis=1)]
        if all(map(self._is_usable, inside.tolist())):
            for width in sides[:3] + sides[3:] + self.one[:4]:
                if self._is_usable(width.tolist()):
                    yield Pattern(piece, letters, np.vstack([inside, width]), doubled_area(sides))

    def _is_usable(self, condition: list[int]) -> bool:
        constant, slope, x, y = condition
        return (x, y) in SIDES if x or y else (slope, constant) >= (0, 0)

    def _pieces(self) -> Iterator[Array]:
        """Disjoint hexagons that make up the region. Only the paper's cells need any cutting."""
        for place, cell in enumerate(self.cells):
            pieces = [cell]
            for earlier in self.cells[:place] if self.claim.lattice == "paper" else ():
                pieces = [rest for piece in pieces for rest in self._without(piece, earlier)]
            yield from pieces

    def _without(self, piece: Array, other: Array) -> list[Array]:
        if self._within(piece, other, range(6)) is None:
            return [piece]
        outside = -other[OPPOSITE] - self.one
        ways = []
        for order in (np.roll(np.arange(6), turn).tolist() for turn in range(6)):
            parts = []
            for place, side in enumerate(order):
                rest = self._within(piece, other, order[:place])
                if rest is not None:
                    parts.append(self._within(rest, outside, [OPPOSITE[side]]))
            ways.append([part for part in parts if part is not None])
        return min(ways, key=len)

    def _within(self, piece: Array, other: Array, sides: Sequence[int]) -> Array | None:
        """The nodes of a piece that obey some of the other's bounds, with each bound attained."""
        piece = piece.copy()
        for k in sides:
            if not self._holds(other[k] + piece[OPPOSITE[k]]):
                return None
            if not self._holds(other[k] - piece[k]):
                piece[k] = other[k]
            for j in range(6):
                if not self._holds((corner := piece[BEFORE[j]] + piece[AFTER[j]]) - piece[j]):
                    piece[j] = corner
        return piece

    def _holds(self, form: Array) -> bool:
        """Whether a form in t is at least 0 at large radii."""
        constant, slope = form[:2].tolist()
        if slope:
            turning = -(constant // slope) if slope > 0 else constant // -slope + 1
            self.settled = max(self.settled, turning)
        return (slope, constant) >= (0, 0)


def doubled_area(h: Array) -> Array:
    """Twice the nodes of a hexagon: a box, less two of its corners."""
    one = np.eye(h.shape[1], dtype=np.int64)[0]
    box = np.outer(h[0] + h[3] + one, h[2] + h[5] + one)
    a, b = h[0] + h[2] - h[1], h[3] + h[5] - h[4]
    return np.asarray(2 * box - np.outer(a, a + one) - np.outer(b, b + one))


def negation(fact: Fact) -> Fact:
    return -fact[0] - 1, *(-factor for factor in fact[1:])


def facts_of(forms: Array) -> list[Fact]:
    return list(map(tuple, forms.tolist()))


def trimmed(numbers: Iterable[int]) -> tuple[int, ...]:
    """As they are stored, with no zeros at the end."""
    kept = list(map(int, numbers))
    while kept and not kept[-1]:
        kept.pop()
    return tuple(kept)
