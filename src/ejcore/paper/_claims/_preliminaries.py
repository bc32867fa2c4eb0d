"""Sections 2 to 4: the geometry, the lattice and locality."""

from functools import lru_cache

from ejcore._cover import distance, multiplicity_histogram
from ejcore._geometry import STEPS, Hexagon, Lattice, fitting_mirrors, turned
from ejcore._support import Node, ball_size
from ejcore.networks import Network, Placement, mesh_of
from ejcore.paper._algebra import generator_symmetries, label
from ejcore.paper._claims._judge import CORRECTED, PAPER, Claim, listed, unlisted
from ejcore.paper._claims._measures import (
    ORIGIN,
    common,
    fewest,
    lattice_of,
    nodes_of,
    paper_step,
    unserved,
)
from ejcore.paper._lattices import generators
from ejcore.tasks import repair


def _walked(placement: Placement) -> dict[Node, int]:
    """The hops to each node within t, by breadth-first search."""
    found, frontier = {ORIGIN: 0}, {ORIGIN}
    for steps in range(1, placement.t + 1):
        frontier = {(x + dx, y + dy) for x, y in frontier for dx, dy in STEPS} - found.keys()
        found |= dict.fromkeys(frontier, steps)
    return found


def _printed_unit_images(p: Node) -> list[Node]:
    a, b = p
    return [(a, b), (-a, -b), (-b, a - b), (b, b - a), (b - a, -a), (a - b, a)]


def _order_with_printed_omega(placement: Placement) -> int:
    alpha = placement.t + 1, placement.t
    return Lattice(alpha, _printed_unit_images(alpha)[2]).area


def _printed_generators_of_dense_networks(placement: Placement) -> int:
    n = placement.t + 1
    printed = _printed_unit_images((n, n - 1)) + _printed_unit_images((1, 1 - n))
    return sum(Network(*generator).order == ball_size(placement.t) for generator in printed)


def _can_tile(t: int, network: Network) -> bool:
    """By backtracking, without assuming that the resources form a lattice."""
    offsets = nodes_of(t)
    nodes = sorted(map(network.node, range(network.order)), key=distance)
    balls = {(x, y): {network.reduce((x + dx, y + dy)) for dx, dy in offsets} for x, y in nodes}

    def extends(served: set[Node]) -> bool:
        bare = next((node for node in nodes if node not in served), None)
        return bare is None or any(
            extends(served | balls[centre])
            for centre in balls[bare]
            if served.isdisjoint(balls[centre])
        )

    return extends(balls[ORIGIN])


def _exceptions_to_divisibility(placement: Placement) -> int:
    t = placement.t
    networks = [Network(a, b) for a in range(1, 14) for b in range(14 - a)]
    return sum(
        _can_tile(t, network) != bool(fitting_mirrors(t, mesh_of(network)))
        for network in networks
        if network.order % ball_size(t) == 0
    )


def _repair_numbers_by_generator(placement: Placement) -> int:
    t, outcomes = placement.t, set()
    for number, generator in enumerate(generator_symmetries(t)):
        on, triangle = Placement(t, mirrored=number >= 6), [ORIGIN, generator, turned(generator)]
        outcomes.add(tuple(repair(on, triangle[:q], time_limit=None).size for q in (1, 2, 3)))
    return len(outcomes)


def _lost_to_one_fault(placement: Placement) -> tuple[int, int]:
    t = placement.t
    resources = Lattice(*generators(lattice_of(placement), t)).within(6 * t)
    survivors = [resource for resource in resources if resource != ORIGIN]
    inside = unserved(t, [ORIGIN], survivors)
    return inside, unserved(t, resources, survivors) - inside


@lru_cache(maxsize=32)
def useful_hosts(t: int) -> list[Node]:
    """The centres whose balls meet the cell at the origin, sought somewhat beyond 2t."""
    cell = Hexagon.ball(ORIGIN, t)
    return [host for host in nodes_of(2 * t + 2) if cell.cut(Hexagon.ball(host, t))[0]]


def _fewest_in_networks(placement: Placement, multipliers: list[Node]) -> object:
    t = placement.t
    networks = [Network(a * (t + 1) - b * t, a * t + b * (2 * t + 1)) for a, b in multipliers]
    return common(fewest(Placement(t, network), [ORIGIN]) for network in networks)


CLAIMS = [
    Claim(
        "Section 2",
        "nodes whose distance is not max(|x|, |y|, |x+y|)",
        listed(),
        0,
        lambda on: sum(distance(node) != steps for node, steps in _walked(on).items()),
    ),
    Claim(
        "Section 2",
        "a ball has N = 3t^2+3t+1 nodes",
        unlisted(),
        lambda t: 3 * t * t + 3 * t + 1,
        lambda on: multiplicity_histogram(on.t, [ORIGIN], [])[0],
    ),
    Claim(
        "Section 2",
        "with omega at 120 degrees, alpha generates a network of N nodes",
        unlisted(),
        ball_size,
        _order_with_printed_omega,
        recorded=CORRECTED,
        instead=lambda t: t * t + t + 1,
    ),
    Claim(
        "Section 2",
        "the nodes of a ball have N different labels",
        listed(),
        ball_size,
        lambda on: len({label(on.t, node) for node in _walked(on)}),
    ),
    Claim(
        "Theorem 1",
        "networks (a+b < 14) where a search for a perfect placement belies divisibility",
        range(1, 6),  # at t = 5, some networks of a fitting order have no perfect placement
        0,
        _exceptions_to_divisibility,
    ),
    Claim(
        "Proposition 1",
        "the length of a step, at most, after multiplying by a unit of the table",
        (1,),
        1,
        lambda on: max(distance(image) for step in STEPS for image in _printed_unit_images(step)),
        recorded=CORRECTED,
        instead=3,
    ),
    Claim(
        "Proposition 1",
        "listed generators that give a network of N nodes",
        unlisted(2),
        12,
        _printed_generators_of_dense_networks,
        recorded=CORRECTED,
        instead=4,
    ),
    Claim(
        "Proposition 1",
        "distinct outcomes among the 12 true generators, repairing 1 to 3 faults",
        unlisted(),
        1,
        _repair_numbers_by_generator,
    ),
    Claim(
        "Theorem 2, Table 1",
        "nodes that one fault leaves unserved, inside its cell and outside",
        unlisted(),
        lambda t: (ball_size(t), 0),
        _lost_to_one_fault,
    ),
    Claim(
        "Theorem 3, Table 1",
        "the farthest host that reaches the cell is 2t away",
        listed(),
        lambda t: 2 * t,
        lambda on: int(distance(useful_hosts(on.t)).max()),
    ),
    Claim(
        "Section 3",
        "replacements for one fault in the dense network EJ(t+1, t) itself",
        unlisted(),
        2,
        lambda on: _fewest_in_networks(on, [(1, 0)]),
        recorded=CORRECTED,
        instead=1,
    ),
    Claim(
        "Section 3",
        "replacements for one fault in the networks of 3, 4, 7, 9 and 12 cells",
        unlisted(),
        2,
        lambda on: _fewest_in_networks(on, [(1, 1), (2, 0), (2, 1), (3, 0), (2, 2)]),
    ),
]

LATTICE_CLAIMS = [
    Claim(
        "Section 8",
        "g1 and g2 generate a perfect placement: nodes for each resource",
        unlisted(),
        ball_size,
        lambda on: Lattice(*generators("paper", on.t)).area,
        PAPER,
        CORRECTED,
        instead=lambda t: t * t + t + 1,
    ),
    Claim(
        "Section 8",
        "g1 and g2 generate a perfect placement: their labels",
        unlisted(),
        (0, 0),
        lambda on: (label(on.t, paper_step(on.t, 1, 0)), label(on.t, paper_step(on.t, 0, 1))),
        PAPER,
        CORRECTED,
        instead=lambda t: (0, 2 * t * t + 2 * t),
    ),
    Claim(
        "Section 8",
        "g1 and g2 generate a perfect placement: nodes that one fault leaves unserved",
        unlisted(),
        ball_size,
        lambda on: sum(_lost_to_one_fault(on)),
        PAPER,
        CORRECTED,
        instead=0,
    ),
]
