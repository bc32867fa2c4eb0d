"""Proves a claimed repair number for every radius, where the other checks try a few."""

from collections.abc import Callable, Sequence

from ejcore._geometry import cross
from ejcore._support import Node
from ejcore.errors import EJError
from ejcore.paper._every_radius import prove_shape
from ejcore.paper._lattices import resources_at
from ejcore.results import LatticeName

Faults = Callable[[int], Sequence[Node]]  # each coordinate is linear in t


def always_needs(size: int, faults: Faults, lattice: LatticeName, radii: Sequence[int]) -> bool:
    """Whether the faults are proved to need `size` replacements, from the least of the radii on."""
    u, v = resources_at(lattice, radii[-1], [(1, 0), (0, 1)])
    cells = [(cross(p, v) // cross(u, v), cross(u, p) // cross(u, v)) for p in faults(radii[-1])]
    if len(radii) < 2 or any(resources_at(lattice, t, cells) != list(faults(t)) for t in radii):
        return False
    try:
        rule, plans = prove_shape(tuple(cells), lattice)
    except EJError:
        return False
    return rule.size == size and all(plan.size == size for plan in plans if plan.t >= radii[0])
