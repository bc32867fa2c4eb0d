"""Grows the tree that proves one stage, and keeps only the steps that its leaves rest on."""

import time
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ejcore._support import Node
from ejcore.overlap.proofs._branching import (
    Branching,
    Gap,
    OnResource,
    between_radii,
    choose,
    serving,
)
from ejcore.overlap.proofs._relaxation import Closer, ProductSum, Share
from ejcore.overlap.proofs._stage import (
    NORMALS,
    Array,
    Fact,
    OverlapClaim,
    ProofStage,
    facts_of,
    negation,
    trimmed,
)
from ejcore.overlap.proofs._subproblem import Guide, ProofCase
from ejcore.results import OverlapProof, ProofTree

GUIDE = 150  # The radius that stands for all large ones.


class Refuted(Exception):
    """These hosts repair the cells with less overlap than was claimed."""

    def __init__(self, t: int, hosts: list[Node]) -> None:
        self.t, self.hosts = t, hosts


class Unproved(Exception):
    """The time ran out, or no branch is left to try."""


class GrowingProof(NamedTuple):
    step: Fact | Gap | OnResource | Share | ProductSum  # A fact is split on.
    children: dict[int, "GrowingProof"]  # For a gap, the key is the ball that serves it.
    needs: frozenset[Fact | Share]  # from the path above


def prove(claim: OverlapClaim, since: int, deadline: float) -> OverlapProof:
    """One tree serves all radii, but for small ones where the paper's region has other pieces."""
    settled = ProofStage(claim, since, endless=True).settled
    stages = [ProofStage(claim, t, endless=t == settled) for t in range(since, settled + 1)]
    try:
        return OverlapProof(tuple(_Prover(stage, deadline).tree() for stage in stages))
    except RecursionError:
        raise Unproved from None


class _Prover:
    def __init__(self, stage: ProofStage, deadline: float) -> None:
        self._stage, self._deadline, self._closer = stage, deadline, Closer(stage)
        self._guides: dict[tuple[int, bool], Guide] = {}

    def tree(self) -> ProofTree:
        stage = self._stage
        root = ProofCase.root(self._guide(max(GUIDE * stage.endless, stage.first)))
        pieces = tuple(tuple(map(trimmed, piece)) for piece in stage.pieces)
        return ProofTree(pieces, tuple(self._steps(self._prove(root), list(root.facts), [])))

    def _guide(self, t: int, *, insists: bool = False) -> Guide:
        if (t, insists) not in self._guides:
            self._guides[t, insists] = Guide(self._stage, t, insists)
        return self._guides[t, insists]

    def _prove(self, at: ProofCase) -> GrowingProof:
        if time.monotonic() >= self._deadline:
            raise Unproved
        priced = at.priced
        if priced.is_closed or at.guide.insists:
            tree = self._close(priced)
        elif branching := choose(priced):
            tree = self._branch(priced, branching)
        else:
            centres = np.rint(priced.point[2 : 2 + 2 * at.named]).astype(int).reshape(-1, 2)
            raise Refuted(at.guide.t, [(x, y) for x, y in centres.tolist()])
        for share in reversed(priced.shares[len(at.shares) :]):
            if share in tree.needs:
                pattern = self._stage.patterns[share.pattern]
                conditions = facts_of(pattern.conditions @ self._stage.for_ball(share.ball))
                tree = GrowingProof(share, {0: tree}, tree.needs - {share} | set(conditions))
                tree = self._justified(at, conditions, tree)
        priced.forget()
        at.forget()
        return tree

    def _close(self, at: ProofCase) -> GrowingProof:
        """Make a leaf of what is closed at its guide's radius, if that holds at all the others."""
        facts = at.strongest_facts()
        leaf = None if at.polytope else self._closer.contradiction(facts, at.named)
        found = leaf or self._closer.bound(facts, at.shares, at.named)
        if isinstance(found, ProductSum):
            used = [fact for pair in found.products for fact in pair]
            return GrowingProof(found, {}, frozenset([*used, *found.shares]))
        return self._reopen(at, found)

    def _reopen(self, at: ProofCase, products: Array) -> GrowingProof:
        """Go on where no leaf holds at all radii. The products are those that prevent one."""
        low, high = at.radii(4 * GUIDE)
        means = [b / a for a, b in products[:2, :2].tolist() if a > 1]
        radii = {low, high, *(min(max(int(t) + k, low), high) for t in means for k in (0, 1))}
        others = [at.guided_by(self._guide(t)) for t in sorted(radii, reverse=True)]
        if other := next((other for other in others if not other.is_closed), None):
            return self._prove(other)
        if not (at.guide.insists and at.polytope):
            for other in (other for other in others if other.polytope):
                return self._prove(at.guided_by(self._guide(other.guide.t, insists=True)))
        elif wall := between_radii(at, products):
            return self._branch(at, Branching([wall]))
        elif not at.is_closed and (branching := choose(at)):
            return self._branch(at, branching)
        if low == high:
            raise Unproved
        return self._branch(at, Branching([(-low - 1, 1, *at.facts[0][2:])]))

    def _branch(self, at: ProofCase, branching: Branching) -> GrowingProof:
        stage = self._stage
        within, then, conditions = at, branching.then, []
        for wall in branching.walls:
            within = within.given([wall])
        if isinstance(then, Gap):
            conditions = facts_of(stage.cells[then.cell] - NORMALS @ then.node)
            tree = self._serve(within, then, conditions)
        elif isinstance(then, OnResource):
            steps = stage.centres[then.ball] - stage.resource(then.cell)
            conditions = facts_of(np.vstack([steps, -steps]))
            tree = GrowingProof(then, {}, frozenset(conditions))
        else:
            tree = self._prove(within)
        return self._justified(at, branching.walls, self._justified(within, conditions, tree))

    def _serve(self, at: ProofCase, gap: Gap, conditions: Iterable[Fact]) -> GrowingProof:
        children, needs = {}, set[Fact | Share](conditions)
        for ball, facts in enumerate(serving(at, gap.node)):
            if far := next(filter(None, (at.source(negation(fact)) for fact in facts)), None):
                needs.add(far)
                continue
            child = children[ball] = self._prove(at.given(facts, ball + 1))
            if ball < at.named and child.needs.isdisjoint(set(facts).difference(at.facts)):
                return child
            needs |= child.needs.difference(facts)
        return GrowingProof(gap, children, frozenset(needs))

    def _justified(
        self, at: ProofCase, conditions: Sequence[Fact], tree: GrowingProof
    ) -> GrowingProof:
        """The tree, below a split on each condition that it needs and that is not evident."""
        if not (needed := [fact for fact in conditions if fact in tree.needs]):
            return tree
        fact, *rest = needed
        if source := at.source(fact):
            tree = self._justified(at, rest, tree)
            return tree._replace(needs=tree.needs - {fact} | {source})
        tree = self._justified(at.given([fact]), rest, tree)
        if fact not in tree.needs:
            return tree
        other = self._prove(at.given([opposite := negation(fact)]))
        if opposite not in other.needs:
            return other
        return GrowingProof(
            fact, {0: tree, 1: other}, tree.needs - {fact} | other.needs - {opposite}
        )

    def _steps(self, tree: GrowingProof, facts: list[Fact], shares: list[Share]) -> Iterator[Any]:
        """The tree as it is stored, where facts and shares go by their places on the path."""
        step, children = tree.step, tree.children
        if isinstance(step, ProductSum):
            used = sorted((shares.index(share), m) for share, m in step.shares.items())
            pairs = sorted((sorted(map(facts.index, pair)), m) for pair, m in step.products.items())
            terms = tuple(n for place, m in used for n in (m, place))
            products = tuple(n for places, m in pairs for n in (m, *places))
            yield "sum", step.claim_weight, trimmed(step.piece_weights), terms, products
        elif isinstance(step, OnResource):
            yield "resource", step.ball, *step.cell
        elif isinstance(step, Share):
            pattern = self._stage.patterns[step.pattern]
            yield "share", step.ball, pattern.piece, pattern.letters
            yield from self._steps(children[0], facts, [*shares, step])
        elif isinstance(step, Gap):
            yield "serve", step.cell, *map(trimmed, step.node), tuple(children)
            for ball, child in children.items():
                served = facts_of(self._stage.balls[ball] - NORMALS @ step.node)
                yield from self._steps(child, facts + served, shares)
        else:
            yield "split", trimmed(step)
            yield from self._steps(children[0], [*facts, step], shares)
            yield from self._steps(children[1], [*facts, negation(step)], shares)
