"""Where to put resources in a finite network, so that they serve its demand."""

import numbers
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any, SupportsIndex

from ejcore._geometry import fitting_mirrors, perfect_lattice
from ejcore._support import MAX_HOST_COORDINATE, Node, allowance, ball_size, checks
from ejcore.domains.graphs import AmountProgress
from ejcore.domains.hexagons import Damage, Part, lattice_cover
from ejcore.errors import InfeasibleError, LimitError
from ejcore.networks import (
    Name,
    Network,
    Partial,
    Placement,
    Survive,
    as_network,
    checked_radius,
    mesh_of,
    question_among,
    reach_of,
    warn_if_in_pieces,
)
from ejcore.results import Placed
from ejcore.setcover import Crew
from ejcore.tasks._all_clusters import Searches
from ejcore.tasks._deploy import check_progress, deploy

MAX_SEARCHED_ORDER = 10**6


def place(
    t: SupportsIndex | float,
    network: Any,
    *,
    existing: Iterable[Name] = (),
    demand: Iterable[Name] | None = None,
    times: Any = 1,
    costs: Any = None,
    budget: float | None = None,
    weights: Any = None,
    partial: Partial = False,
    survive: Survive | None = None,
    unavailable: Iterable[Name] = (),
    spares: Iterable[Name] | None = None,
    time_limit: float | None = 30.0,
    threads: int | None = None,
    progress: AmountProgress | None = None,
) -> Placed:
    """The fewest resources such that every node of the network lies within t of one.

    `network` is a Network, a Graph, a networkx graph or Distances. t counts hops, unless there are
    lengths. Each node of the `demand`, by default all, needs `times` different resources within t,
    which is one number or a mapping by node.
    `existing` resources stay and cost nothing. With `costs`, a mapping or a Series by node, the new
    ones are the cheapest. With a `budget`, they serve the greatest total of `weights` that it
    allows. With `survive`, the demand stays served after the death of any one of the "nodes", the
    "links" or "both".

    If some node cannot be served and there is no budget, this raises `InfeasibleError`, or with
    `partial` serves all the others. With `partial="most"`, that node also gets all that it can.

    `progress(bound, best)` gets costs, or under a budget weights served. The other arguments are as
    for `repair`, and on a large, regular network the search may use the whole `time_limit`.
    """
    limits = allowance(time_limit, threads)
    check_progress(progress)
    network = as_network(network)
    radius = checked_radius(network, t)
    if isinstance(network, Network):
        warn_if_in_pieces(mesh_of(network))
        # An iterator can be read only once, and an array does not say whether it is empty.
        if type(existing) is not tuple:
            existing = checks.nodes(existing, "existing")
        if type(unavailable) is not tuple:
            unavailable = checks.nodes(unavailable, "unavailable", MAX_HOST_COORDINATE)
        may_fall_short = bool(unavailable) or spares is not None
        if (
            demand is costs is budget is weights is survive is None
            and isinstance(times, numbers.Integral)
            and checks.integer(times, "times") == 1
            and not existing
            and (partial is False or (partial is True and not may_fall_short))
        ):
            placed = _place_hexagons(radius, network, unavailable, spares, Crew(limits, progress))
            return replace(placed, partial=True) if partial else placed
        Placement.custom(t, (), network)  # refuses a radius that circles a thin network too often
    question = question_among(locals())
    sites, members = deploy(reach_of(network, radius), question, "placement", limits, progress)
    return Placed(placement=Placement.custom(t, sites, network), **members, _listed=True)


def _place_hexagons(t: int, network: Network, unavailable: Any, spares: Any, crew: Crew) -> Placed:
    """Serve each node once. This needs no list of who serves whom."""
    mesh = mesh_of(network)
    barred = mesh.read(unavailable, "unavailable")
    allowed = None if spares is None else mesh.read(spares, "spares")
    given: dict[str, Any] = {
        "unavailable": mesh.shown(barred),
        "spares": None if allowed is None else mesh.shown(allowed),
    }
    by_counting = -(-mesh.order // ball_size(t))
    proved: dict[str, Any] = {"optimal": True, "stopped": None, "proofs": ()}
    if exact := _without_search(t, network, barred, allowed):
        return Placed(placement=exact, size=by_counting, lower_bound=by_counting, **proved, **given)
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
    if len(searches.copies) == 1:
        (search,) = searches.copies
        search.take_counting_bound(by_counting)
        with crew.phase("lattices"):
            search.start_from(lattice_cover(t, mesh))
    stopped = searches.run()
    crew.log_counts()
    resources = mesh.shown(searches.cover())
    bound = max(searches.standing()[0], by_counting)
    if bound < len(resources):
        proved |= {"optimal": False, "stopped": stopped}
    proved["proofs"] = searches.proofs(mesh)
    placement = Placement.custom(t, resources, network)
    return Placed(placement=placement, size=len(resources), lower_bound=bound, **proved, **given)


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
