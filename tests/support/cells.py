"""Failed resources, given by their steps along a lattice's two generators."""

from ejcore import Placement


def on_perfect(t, steps):
    return [(i * (t + 1) - j * t, i * t + j * (2 * t + 1)) for i, j in steps]


def on_paper(t, steps):
    return [(i * (t + 1) - j * t, i * t + j) for i, j in steps]


LATTICES = {"perfect": (Placement, on_perfect), "paper": (Placement.paper, on_paper)}


def block(width, height):
    return [(i, j) for i in range(width) for j in range(height)]
