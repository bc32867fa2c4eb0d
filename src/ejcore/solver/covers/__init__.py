"""Small covers, found by local search, and the incumbent that holds the best and its bound."""

from ejcore.solver.covers._incumbent import Incumbent
from ejcore.solver.covers._lattices import lattice_cover

__all__ = ["Incumbent", "lattice_cover"]
