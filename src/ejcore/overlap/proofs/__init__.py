"""Proves a shape's least overlap for every radius at once. docs/internals/overlap.md says how."""

from ejcore.overlap.proofs._motion import Motion
from ejcore.overlap.proofs._prover import Refuted, Unproved, prove
from ejcore.overlap.proofs._stage import OverlapClaim

__all__ = ["Motion", "OverlapClaim", "Refuted", "Unproved", "prove"]
