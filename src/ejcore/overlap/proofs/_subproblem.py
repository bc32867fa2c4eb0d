"""A node of the search tree: what is known there, and what that implies at one guiding radius."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ejcore.overlap.proofs._relaxation import TOLERANCE, ProductRelaxation, Share, jitter
from ejcore.overlap.proofs._simplex import LinearProgram
from ejcore.overlap.proofs._stage import (
    NORMALS,
    SIDES,
    Array,
    Fact,
    ProofStage,
    doubled_area,
    facts_of,
)

SLACK = 1e-3  # in hops
AMPLE = 0.25  # times t², for twice the overlap


class Guide:
    """One radius, at which branches are chosen. Its programs measure in units of that radius.

    One that `insists` wants a bound well above the claim, so it goes on where others would stop.
    """

    def __init__(self, stage: ProofStage, t: int, insists: bool) -> None:
        self.stage, self.t, self.insists = stage, t, insists
        self.enough = AMPLE if insists else TOLERANCE
        self.change = np.eye(stage.width)[:, 1:]
        self.change[0, 0] = 1 / t
        self.resources = np.array([stage.resource(c)[:, :2] @ (1, t) for c in ((1, 0), (0, 1))])
        # The programs measure from here, which keeps their numbers small.
        self.middle = np.rint(np.mean(stage.claim.cells, axis=0) @ self.resources / t)
        self.change[2:, 0] = np.tile(self.middle, stage.claim.size)
        self.relaxation = ProductRelaxation(stage, self.change, stage.claim.size)
        areas = sum(doubled_area(piece[:, :2]) for piece in stage.pieces)
        self.region = float(np.array((1, t)) @ areas @ (1, t)) / t**2  # twice its area
        self.reaches = (NORMALS @ stage.centres @ self.change).reshape(-1, stage.width - 1)
        rooms = np.array([self._room(pattern.conditions) for pattern in stage.patterns])
        spans = rooms[:, :3] + rooms[:, 3:]
        has_node = (spans.min(axis=1) >= 0) & (rooms[:, ::2].sum(axis=1) >= 0)
        has_node &= rooms[:, 1::2].sum(axis=1) >= 0
        order = np.argsort(-np.minimum(spans, 8 * t).sum(axis=1), kind="stable")
        self.patterns = order[has_node[order]]  # Those that hold most widely come first.
        self.rooms = rooms[self.patterns]
        local = self.change[:4, :3]
        patterns = [stage.patterns[k] for k in self.patterns]
        self.areas = np.array([(local.T @ p.doubled_area @ local).ravel() for p in patterns])
        self.pieces = np.array([pattern.piece for pattern in patterns])
        own = np.array([(0, 1 + 2 * ball, 2 + 2 * ball) for ball in range(stage.claim.size)])
        high, low = (pick(own[:, :, None], own[:, None, :]) for pick in (np.maximum, np.minimum))
        self.products = (high * (high + 1) // 2 + low).reshape(-1, 9)  # of each ball's variables

    def _room(self, conditions: Array) -> list[int]:
        """The bounds of the hexagon of centres that meet the conditions."""
        room = [2**40] * 6
        for constant, slope, x, y in conditions.tolist():
            bound = constant + slope * self.t
            if x or y:
                room[SIDES[-x, -y]] = min(room[SIDES[-x, -y]], bound)
            elif bound < 0:
                return [-1] * 6
        return room


class ProofCase:
    """Its programs start from its parent's, and are made only when they are asked for."""

    def __init__(
        self,
        guide: Guide,
        facts: tuple[Fact, ...],
        shares: tuple[Share, ...] = (),
        named: int = 0,
        parent: "ProofCase | None" = None,
    ) -> None:
        self.guide, self.facts, self.shares, self.named = guide, facts, shares, named
        self._parent = parent
        self._children: dict[tuple[tuple[Fact, ...], int], ProofCase] = {}

    @classmethod
    def root(cls, guide: Guide) -> "ProofCase":
        stage = guide.stage
        above = stage.radius - stage.first * stage.one
        return cls(guide, tuple(facts_of(np.array([stage.one, above]))))

    def given(self, facts: Sequence[Fact], named: int = 0) -> "ProofCase":
        key = tuple(facts), max(named, self.named)
        if key not in self._children:
            self._children[key] = ProofCase(
                self.guide, self.facts + key[0], self.shares, key[1], self
            )
        return self._children[key]

    def forget(self) -> None:
        self._children.clear()
        vars(self).pop("priced", None)

    def guided_by(self, guide: Guide) -> "ProofCase":
        return ProofCase(guide, self.facts, self.shares, self.named)

    def source(self, fact: Fact) -> Fact | None:
        """A fact that makes this one evident, if there is any."""
        never_negative = self.guide.stage.never_negative
        if not any(fact[2:]) and never_negative(*fact[:2]):
            return self.facts[0]
        parallel = self._parallel.get(fact[2:], ())
        for known in [fact] if fact in parallel else parallel:
            if never_negative(fact[0] - known[0], fact[1] - known[1]):
                return known
        return None

    @cached_property
    def _parallel(self) -> dict[Fact, tuple[Fact, ...]]:
        parallel = dict(self._parent._parallel) if self._parent else {}
        for fact in self._new_facts():
            parallel[fact[2:]] = *parallel.get(fact[2:], ()), fact
        return parallel

    def _new_facts(self) -> tuple[Fact, ...]:
        return self.facts[len(self._parent.facts) if self._parent else 0 :]

    def radii(self, most: int) -> tuple[int, int]:
        """The least radius that the facts allow, and the greatest or else `most`."""
        stage = self.guide.stage
        bounds = self._parallel[self.facts[0][2:]]
        low = max([stage.first, *(-(b // a) for b, a, *_ in bounds if a > 0)])
        high = min([max(most, low + 1), *(b // -a for b, a, *_ in bounds if a < 0)])
        return low, high if stage.endless else low

    def strongest_facts(self) -> list[Fact]:
        """The first two facts, and the others that no parallel one makes evident."""
        never_negative = self.guide.stage.never_negative
        return list(self.facts[:2]) + [
            f
            for group in self._parallel.values()
            for f in dict.fromkeys(group)
            if f not in self.facts[:2]
            and not any(f != g and never_negative(f[0] - g[0], f[1] - g[1]) for g in group)
        ]

    @cached_property
    def polytope(self) -> LinearProgram | None:
        """The centres that obey the facts, or None if none do."""
        if self._parent:
            if self._parent.polytope is None or not self._new_facts():
                return self._parent.polytope
            program = self._parent.polytope.copy()
        else:
            width = self.guide.stage.width - 1
            program = LinearProgram.minimising(np.zeros(width), jitter(width))
        program.add_rows(np.array(self._new_facts()) @ self.guide.change)
        return program if program.solve() < math.inf else None

    @cached_property
    def rooms(self) -> Array:
        """For each named ball, the bounds of a hexagon that holds its centre."""
        assert self.polytope
        if self._parent and not self._new_facts():
            return self._parent.rooms
        reaches = self.polytope.greatest(self.guide.reaches[: 6 * self.named])
        return np.asarray(np.floor(reaches * self.guide.t + SLACK).reshape(-1, 6))

    @cached_property
    def _relaxed(self) -> tuple[LinearProgram, float]:
        relaxation, start = self.guide.relaxation, self._parent
        while start and "_relaxed" not in vars(start):
            start = start._parent
        program = start._relaxed[0].copy() if start else relaxation.program()
        facts = self.facts[len(start.facts) if start else 0 :]
        if self.named and facts:
            facts = (self.facts[0],) * (not start) + self._binding(facts)
        relaxation.extend(program, facts, self.shares[len(start.shares) if start else 0 :])
        return program, program.solve(self.guide.enough)

    def _binding(self, facts: Sequence[Fact]) -> tuple[Fact, ...]:
        """Those that touch the polytope. The products of the others would add nothing."""
        assert self.polytope
        slacks = -self.polytope.greatest(-np.array(facts) @ self.guide.change) * self.guide.t
        return tuple(fact for fact, slack in zip(facts, slacks, strict=True) if slack < SLACK)

    @property
    def is_closed(self) -> bool:
        return self.polytope is None or self._relaxed[1] >= self.guide.enough

    @property
    def shortfall(self) -> float:
        return self.guide.enough - self._relaxed[1]

    @cached_property
    def solution(self) -> Array:
        return self._relaxed[0].point

    @cached_property
    def point(self) -> Array:
        """The value of each of the stage's variables in the relaxation's solution."""
        guide, point = self.guide, np.zeros(self.guide.stage.width)
        point[:2] = 1, guide.t
        point[2 : 2 + 2 * self.named] = self.solution[guide.products[: self.named, 1:3]].flat
        point[2:] = (point[2:] + guide.change[2:, 0]) * guide.t
        return point

    def gains(self) -> Array:
        """By how much each pattern would raise each ball's share in the solution."""
        guide, named = self.guide, self.named
        shares = self.solution[guide.relaxation.shares[:named]]
        areas = self.solution[guide.products[:named]] @ guide.areas.T
        return np.asarray(areas - shares[:, guide.pieces])

    @cached_property
    def priced(self) -> "ProofCase":
        """The same with the shares that need no branching, as far as they raise the bound."""
        if not self.named or self.is_closed:
            return self
        guide = self.guide
        holds = (self.rooms[:, None] <= guide.rooms).all(axis=2)
        shares = [
            share
            for ball, k in best_patterns(guide, np.where(holds, self.gains(), 0))
            if (share := Share(ball, int(guide.patterns[k]))) not in self.shares
        ]
        if not shares:
            return self
        return ProofCase(guide, self.facts, (*self.shares, *shares), self.named, self).priced


def best_patterns(guide: Guide, gains: Array) -> list[tuple[int, int]]:
    """For each ball and piece the guide's pattern that gains most, if any does. The best lead."""
    gains = gains.round(7)
    balls, patterns = np.nonzero(gains > 0)
    best: dict[tuple[int, int], tuple[int, int]] = {}
    for k in np.argsort(-gains[balls, patterns], kind="stable").tolist():
        ball, pattern = int(balls[k]), int(patterns[k])
        best.setdefault((ball, guide.pieces[pattern]), (ball, pattern))
    return list(best.values())
