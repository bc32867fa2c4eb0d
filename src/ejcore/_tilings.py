"""Which balls tile which networks."""

from ejcore._geometry import Lattice, turned
from ejcore.errors import LimitError
from ejcore.network import Network

RADII_SEARCHED = 100_000


def ball_size(t: int) -> int:
    return 3 * t * (t + 1) + 1


def perfect_lattice(t: int, mirrored: bool) -> Lattice:
    generator = (t, t + 1) if mirrored else (t + 1, t)
    return Lattice(generator, turned(generator))


def paper_lattice(t: int) -> Lattice:
    return Lattice((t + 1, t), (-t, 1))


def fitting_mirrors(t: int, network: Network) -> list[bool]:
    """The values of `mirrored` for which the perfect t-placement wraps with the network."""
    periods = network._periods
    lattices = {mirrored: perfect_lattice(t, mirrored) for mirrored in (False, True)}
    return [m for m, fit in lattices.items() if periods.short in fit and periods.long in fit]


def admitted_radii(network: Network) -> list[int]:
    """Radii with a perfect placement: all up to RADII_SEARCHED, and that of a single cell."""
    order, diameter = network.order, network.diameter
    radii = [*range(1, min(diameter, RADII_SEARCHED + 1)), diameter]
    return [t for t in radii if t and order % ball_size(t) == 0 and fitting_mirrors(t, network)]


def describe_radii(network: Network) -> str:
    radii = ", ".join(map(str, admitted_radii(network)))
    searched = f" (searched to {RADII_SEARCHED:,})" if network.diameter > RADII_SEARCHED else ""
    return (f"t = {radii}" if radii else "no radius") + searched


def nearest_networks(t: int, network: Network) -> list[Network]:
    """A few networks of nearly this shape that have a perfect t-placement."""
    a, b = network._sides
    if network._is_torus:
        size = ball_size(t)
        sides = [(max(size, (a + up) // size * size), max(size, (b + up) // size * size))
                 for up in (0, size - 1)]  # fmt: skip
        return [Network.torus(*pair) for pair in dict.fromkeys(sides)]
    nearest = []
    for mirrored in False, True:
        lattice = perfect_lattice(t, mirrored)
        dx, dy = lattice.remainder((a, b))
        nearest.append(Network(*(lattice.short if (dx, dy) == (a, b) else (a - dx, b - dy))))
    return sorted(dict.fromkeys(nearest), key=lambda other: abs(other.order - network.order))


def why_no_tiling(t: int, network: Network) -> str:
    size = ball_size(t)
    if network.order % size:
        cause = f"its {network.order} nodes do not divide into balls of {size}"
    elif network._is_torus:
        cause = f"its width and height must both be multiples of {size}"
    else:
        cause = f"neither ({t + 1}, {t}) nor its mirror ({t}, {t + 1}) divides its generator"
    try:
        nearest = (
            f"Nearest with radius {t}: {' and '.join(map(str, nearest_networks(t, network)))}. "
        )
    except LimitError:  # they would be too large to exist
        nearest = ""
    return (
        f"{network} has no perfect placement of radius {t}: {cause}. "
        f"It admits {describe_radii(network)}. "
        f"{nearest}"
        "Placement.custom (--resources) takes any set of resources."
    )
