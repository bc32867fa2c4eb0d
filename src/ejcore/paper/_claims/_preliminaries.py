"""Sections 2 to 4: the geometry, the lattice and locality."""

from ejcore._cover import distance, multiplicity_histogram
from ejcore._geometry import STEPS, Lattice, fitting_mirrors, turned
from ejcore._support import Node, ball_size
from ejcore.networks import Network, Placement, mesh_of
from ejcore.paper._algebra import generator_symmetries, label
from ejcore.paper._claims._judge import CORRECTED, Claims, listed, unlisted
from ejcore.paper._claims._measures import (
    ORIGIN,
    common,
    fewest,
    lost_to_one_fault,
    nodes_of,
    useful_hosts,
)
from ejcore.tasks import repair

claims = Claims()


def _walked(t: int) -> dict[Node, int]:
    """The hops to each node within t, by breadth-first search."""
    found, frontier = {ORIGIN: 0}, {ORIGIN}
    for steps in range(1, t + 1):
        frontier = {(x + dx, y + dy) for x, y in frontier for dx, dy in STEPS} - found.keys()
        found |= dict.fromkeys(frontier, steps)
    return found


def _printed_unit_images(p: Node) -> list[Node]:
    a, b = p
    return [(a, b), (-a, -b), (-b, a - b), (b, b - a), (b - a, -a), (a - b, a)]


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


@claims.add(
    "Section 2", "nodes whose distance is not max(|x|, |y|, |x+y|)", stated=0, radii=listed()
)
def _wrong_distances(on: Placement) -> int:
    return sum(distance(node) != steps for node, steps in _walked(on.t).items())


@claims.add("Section 2", "a ball has N = 3t^2+3t+1 nodes", stated=lambda t: 3 * t * t + 3 * t + 1)
def _nodes_in_a_ball(on: Placement) -> int:
    return multiplicity_histogram(on.t, [ORIGIN], [])[0]


@claims.add(
    "Section 2",
    "with omega at 120 degrees, alpha generates a network of N nodes",
    stated=ball_size,
    recorded=CORRECTED,
    instead=lambda t: t * t + t + 1,
)
def _order_with_printed_omega(on: Placement) -> int:
    alpha = on.t + 1, on.t
    return Lattice(alpha, _printed_unit_images(alpha)[2]).area


@claims.add(
    "Section 2", "the nodes of a ball have N different labels", stated=ball_size, radii=listed()
)
def _different_labels(on: Placement) -> int:
    return len({label(on.t, node) for node in _walked(on.t)})


@claims.add(
    "Theorem 1",
    "networks (a+b < 14) where a search for a perfect placement belies divisibility",
    stated=0,
    radii=range(1, 6),  # at t = 5, some networks of a fitting order have no perfect placement
)
def _exceptions_to_divisibility(on: Placement) -> int:
    networks = [Network(a, b) for a in range(1, 14) for b in range(14 - a)]
    return sum(
        _can_tile(on.t, network) != bool(fitting_mirrors(on.t, mesh_of(network)))
        for network in networks
        if network.order % ball_size(on.t) == 0
    )


@claims.add(
    "Proposition 1",
    "the length of a step, at most, after multiplying by a unit of the table",
    stated=1,
    radii=(1,),
    recorded=CORRECTED,
    instead=3,
)
def _longest_image_of_a_step(_: Placement) -> int:
    return max(distance(image) for step in STEPS for image in _printed_unit_images(step))


@claims.add(
    "Proposition 1",
    "listed generators that give a network of N nodes",
    stated=12,
    radii=unlisted(2),
    recorded=CORRECTED,
    instead=4,
)
def _printed_generators_of_dense_networks(on: Placement) -> int:
    n = on.t + 1
    printed = _printed_unit_images((n, n - 1)) + _printed_unit_images((1, 1 - n))
    return sum(Network(*generator).order == ball_size(on.t) for generator in printed)


@claims.add(
    "Proposition 1",
    "distinct outcomes among the 12 true generators, repairing 1 to 3 faults",
    stated=1,
)
def _repair_numbers_by_generator(on: Placement) -> int:
    outcomes = set()
    for number, generator in enumerate(generator_symmetries(on.t)):
        placement = Placement(on.t, mirrored=number >= 6)
        triangle = [ORIGIN, generator, turned(generator)]
        plans = [repair(placement, triangle[:q], time_limit=None) for q in (1, 2, 3)]
        outcomes.add(tuple(plan.size for plan in plans))
    return len(outcomes)


@claims.add(
    "Theorem 2, Table 1",
    "nodes that one fault leaves unserved, inside its cell and outside",
    stated=lambda t: (ball_size(t), 0),
)
def _lost_inside_and_outside(on: Placement) -> tuple[int, int]:
    return lost_to_one_fault(on)


@claims.add(
    "Theorem 3, Table 1",
    "the farthest host that reaches the cell is 2t away",
    stated=lambda t: 2 * t,
    radii=listed(),
)
def _farthest_useful_host(on: Placement) -> int:
    return int(distance(useful_hosts(on.t)).max())


@claims.add(
    "Section 3",
    "replacements for one fault in the dense network EJ(t+1, t) itself",
    stated=2,
    recorded=CORRECTED,
    instead=1,
)
def _fewest_in_the_dense_network(on: Placement) -> int | str:
    return fewest(Placement(on.t, Network(on.t + 1, on.t)), [ORIGIN])


@claims.add(
    "Section 3", "replacements for one fault in the networks of 3, 4, 7, 9 and 12 cells", stated=2
)
def _fewest_in_larger_networks(on: Placement) -> object:
    t, multipliers = on.t, [(1, 1), (2, 0), (2, 1), (3, 0), (2, 2)]
    networks = [Network(a * (t + 1) - b * t, a * t + b * (2 * t + 1)) for a, b in multipliers]
    return common(fewest(Placement(t, network), [ORIGIN]) for network in networks)
