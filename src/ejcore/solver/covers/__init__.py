"""Small covers, found by heuristics."""

from ejcore.solver.covers._incumbent import Incumbent

__all__ = ["Incumbent"]
