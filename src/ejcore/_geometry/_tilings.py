"""Which balls tile which networks."""

from dataclasses import replace
from functools import lru_cache

from ejcore._geometry._hexagons import turned
from ejcore._geometry._lattice import Lattice
from ejcore._geometry._mesh import Mesh
from ejcore._support import ball_size

RADII_SEARCHED = 100_000
MAX_SIDE = 10**14  # keeps every node's name within the limit on coordinates


@lru_cache(maxsize=64)
def perfect_lattice(t: int, mirrored: bool) -> Lattice:
    generator = (t, t + 1) if mirrored else (t + 1, t)
    return Lattice(generator, turned(generator))


def paper_lattice(t: int) -> Lattice:
    return Lattice((t + 1, t), (-t, 1))


def upright(generator: tuple[int, int]) -> tuple[int, int]:
    """The one turn (a, b) of a generator with a > 0 and b ≥ 0."""
    while generator[0] <= 0 or generator[1] < 0:
        generator = turned(generator)
    return generator


def fitting_mirrors(t: int, mesh: Mesh) -> list[bool]:
    """The values of `mirrored` for which the perfect t-placement wraps with the mesh."""
    periods = (mesh.periods.short, mesh.periods.long) if mesh.periods else ()
    return [m for m in (False, True) if all(p in perfect_lattice(t, m) for p in periods)]


def describe_radii(mesh: Mesh) -> str:
    """The radii with a perfect placement: all up to RADII_SEARCHED, and that of a single cell."""
    order, diameter = mesh.order + len(mesh.absent), mesh.whole_diameter
    tried = [*range(1, min(diameter, RADII_SEARCHED + 1)), diameter]
    radii = [str(t) for t in tried if t and order % ball_size(t) == 0 and fitting_mirrors(t, mesh)]
    searched = f" (searched to {RADII_SEARCHED:,})" if diameter > RADII_SEARCHED else ""
    return (f"t = {', '.join(radii)}" if radii else "no radius") + searched


def why_no_tiling(t: int, mesh: Mesh) -> str:
    size, order = ball_size(t), mesh.order + len(mesh.absent)
    if order % size:
        cause = f"its {order} nodes do not divide into balls of {size}"
    elif mesh.is_torus:
        cause = f"its width and height must both be multiples of {size}"
    else:
        cause = f"neither ({t + 1}, {t}) nor its mirror ({t}, {t + 1}) divides its generator"
    others = " and ".join(map(str, _nearest_meshes(t, mesh)))
    return (
        f"{replace(mesh, absent=frozenset(), cuts=frozenset())} has no perfect placement of radius "
        f"{t}: {cause}. It admits {describe_radii(mesh)}. "
        + (f"Nearest with radius {t}: {others}. " if others else "")
        + "place (ejcore place) finds the fewest resources for any network, and Placement.custom "
        "(--resources) takes any set of them."
    )


def _nearest_meshes(t: int, mesh: Mesh) -> list[Mesh]:
    """A few meshes of nearly this shape that have a perfect t-placement."""
    a, b = mesh.sides or (0, 0)
    sides = []
    if mesh.is_torus:
        size = ball_size(t)
        for up in 0, size - 1:
            sides.append((max(size, (a + up) // size * size), max(size, (b + up) // size * size)))
    else:
        for mirrored in False, True:
            lattice = perfect_lattice(t, mirrored)
            dx, dy = lattice.remainder((a, b))
            sides.append(upright(lattice.short if (dx, dy) == (a, b) else (a - dx, b - dy)))
        sides.sort(key=lambda other: abs(Mesh(other).order - mesh.order))
    return [Mesh(pair, mesh.is_torus) for pair in dict.fromkeys(sides) if max(pair) <= MAX_SIDE]
