"""Small covers, found by heuristics."""

from ejcore.solver.covers._incumbent import Incumbent
from ejcore.solver.covers._lattices import lattice_cover

__all__ = ["Incumbent", "lattice_cover"]
