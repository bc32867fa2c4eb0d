"""The hexagonal plane, on axes 60° apart. The .pxd files here are its compiled form."""

from ejcore._geometry._hexagons import STEPS, Hexagon, hops, turned
from ejcore._geometry._lattice import Lattice, cross
from ejcore._geometry._nearby import Nearby

__all__ = ["STEPS", "Hexagon", "Lattice", "Nearby", "cross", "hops", "turned"]
