"""The fewest resources that serve every node of a finite network."""

from collections import Counter
from collections.abc import Collection, Iterable
from typing import SupportsIndex

from ejcore._geometry import fitting_mirrors, perfect_lattice
from ejcore._support import Node, NodeLike, allowance, ball_size, checks, show
from ejcore.domains.hexagons import Damage, Part, lattice_cover
from ejcore.errors import InfeasibleError, InputTypeError, LimitError
from ejcore.networks import Network, Placement, mesh_of, warn_if_in_pieces
from ejcore.results import Placed
from ejcore.setcover import Crew, Progress
from ejcore.tasks._all_clusters import Searches

MAX_SEARCHED_ORDER = 10**6


def place(
    t: SupportsIndex,
    network: Network,
    *,
    unavailable: Iterable[NodeLike] = (),
    spares: Iterable[NodeLike] | None = None,
    time_limit: float | None = 30.0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Placed:
    """The fewest resources such that every node of the network lies within t hops of one.

    Where a perfect placement fits, that is the answer. The other arguments are as for `repair`,
    and on all but small networks the search uses the whole `time_limit`.
    """
    crew, t = Crew(allowance(time_limit, threads), progress), checks.radius(t, least=1)
    if not isinstance(network, Network):
        raise InputTypeError(f"network must be a Network, not {show(network)}")
    mesh = mesh_of(network)
    warn_if_in_pieces(mesh)
    barred = mesh.read(unavailable, "unavailable")
    allowed = None if spares is None else mesh.read(spares, "spares")
    given = mesh.shown(barred), None if allowed is None else mesh.shown(allowed)
    by_counting = -(-mesh.order // ball_size(t))
    if exact := _without_search(t, network, barred, allowed):
        return Placed(exact, *given, by_counting, by_counting, True, None, ())
    if (order := mesh.order + len(mesh.absent)) > MAX_SEARCHED_ORDER:
        raise LimitError(
            f"{network} has {order:,} nodes, past the limit of {MAX_SEARCHED_ORDER:,} where no "
            "perfect placement fits"
        )

    Placement.custom(t, (), network)  # refuses a radius that circles a thin network too often
    graph = Damage.to_place(mesh, min(t, mesh.order), barred, allowed)
    if graph.unserved:
        raise InfeasibleError(mesh.shown(graph.unserved), result="placement")
    searches = Searches([Part(problem, [(0, 0)]) for problem, _ in graph.clusters()], crew)
    if len(searches.origins) == 1:
        (search,) = searches.origins
        search.take_counting_bound(by_counting)
        with crew.phase("lattices"):
            search.start_from(lattice_cover(t, mesh))
    stopped = searches.run()
    crew.log_counts()
    resources = mesh.shown(searches.cover())
    bound = max(searches.standing()[0], by_counting)
    optimal = bound == len(resources)
    placement, proofs = Placement.custom(t, resources, network), searches.proofs(mesh)
    return Placed(
        placement, *given, len(resources), bound, optimal, None if optimal else stopped, proofs
    )


def _without_search(
    t: int, network: Network, barred: Collection[Node], allowed: Collection[Node] | None
) -> Placement | None:
    """A perfect placement, or a single resource, that stands only where it may."""
    mesh = mesh_of(network)
    if not mesh.is_whole:
        return None
    for mirrored in fitting_mirrors(t, mesh):
        # Two nodes are resources of one placement if they leave the same remainder.
        lattice = perfect_lattice(t, mirrored)
        blocked = set(map(lattice.remainder, barred))
        if allowed is None:
            origins = (
                lattice.remainder((x, 0)) for x in range(min(len(blocked) + 1, lattice.area))
            )
        else:
            spares = Counter(map(lattice.remainder, allowed))
            origins = (p for p in sorted(spares) if spares[p] * lattice.area == mesh.order)
        for origin in origins:
            if origin not in blocked:
                return Placement(t, network, origin=mesh.flipped(origin), mirrored=mirrored)
    if t >= mesh.whole_diameter and allowed is None and (0, 0) not in barred:
        return Placement.custom(t, [(0, 0)], network)
    return None
