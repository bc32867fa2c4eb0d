"""Finds the cells of the perfect placement that can share a host, at any radius at all."""

from itertools import product

from ejcore.certificate.rules._hexagons import ball, meet
from ejcore.certificate.rules._lattices import LATTICES
from ejcore.certificate.rules._spans import spans

SURROUNDINGS = (2, 0)  # a host that serves any node of a cell is within 2t of its resource


def linked_cells() -> list[tuple[int, int]]:
    """Every cell but (0, 0) that shares a possible host with (0, 0) at some t ≥ 1.

    Such a cell's resource is within 4t hops, so its norm x² + xy + y² is at most 16t². Norms
    multiply, so that is (i² + ij + j²)(3t² + 3t + 1), which leaves only |i|, |j| ≤ 2 to try.
    """
    resource = LATTICES["perfect"].resource
    home = ball(resource(0, 0), SURROUNDINGS)
    return [
        (i, j)
        for i, j in product(range(-2, 3), repeat=2)
        if (i or j)
        and any(meet(span, home, ball(resource(i, j), SURROUNDINGS)) for span in spans(1))
    ]
