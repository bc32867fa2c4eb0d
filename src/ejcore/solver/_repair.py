"""The main job: the fewest replacements for a set of failed resources."""

from collections.abc import Callable, Iterable
from typing import SupportsIndex

from ejcore._support import Node, NodeLike, allowance, checks
from ejcore.errors import InfeasibleError, InputTypeError, LimitError
from ejcore.placement import Placement, as_placement, failed_resources, layout_of
from ejcore.plan import Objective, Plan, Proof, checked_objective
from ejcore.solver import _schedule
from ejcore.solver._search import Search
from ejcore.solver.containers._points import relative, translates
from ejcore.solver.overlap._least_overlap import LeastOverlap
from ejcore.solver.problem._clusters import Shape, origins_by_shape
from ejcore.solver.problem._hosts import Hosts
from ejcore.solver.problem._region import Region

MAX_OVERLAP_RADIUS = 100


def repair(
    placement: Placement | SupportsIndex,
    failed: Iterable[NodeLike],
    *,
    unavailable: Iterable[NodeLike] = (),
    spares: Iterable[NodeLike] | None = None,
    objective: Objective = "size",
    time_limit: float | None = 30.0,
    threads: int | None = None,
    progress: Callable[[int, int | None], object] | None = None,
) -> Plan:
    """The fewest replacements that serve every node that the `failed` resources served.

    An int for `placement` means `Placement(t)`. No replacement stands on a resource, failed or
    not, nor on an `unavailable` node; with `spares`, only those nodes host. Nodes that cannot host
    still route, and still need service. If no repair exists, this raises `InfeasibleError`.

    `objective="overlap"` also proves the least overlap among the smallest repairs. After
    `time_limit` seconds the best plan so far comes back with its bound. Short of that, the plan is
    the same on every run, whatever the number of `threads` (all cores by default).

    `progress(lower_bound, size)` is called now and then from the calling thread. `size` is None
    until every cluster has a cover.
    """
    limits = allowance(time_limit, threads)
    placement, objective = as_placement(placement), checked_objective(objective)
    if objective == "overlap" and layout_of(placement).reach > MAX_OVERLAP_RADIUS:
        raise LimitError(
            f"the radius t is {placement.t:,}, past the limit of {MAX_OVERLAP_RADIUS} for the "
            "overlap objective; the size objective has no such limit"
        )
    if progress is not None and not callable(progress):
        raise InputTypeError(f"progress must be a function or None, not {checks.show(progress)}")
    cells = relative(failed_resources(placement, failed), (0, 0))  # a quicker sort
    barred = tuple(sorted(layout_of(placement).mesh.read(unavailable, "unavailable")))
    allowed = (
        None if spares is None else tuple(sorted(layout_of(placement).mesh.read(spares, "spares")))
    )

    copies = {
        start_search(placement, shape, origins[0]): origins
        for shape, origins in origins_by_shape(layout_of(placement), cells, barred, allowed).items()
    }
    report = None if progress is None else lambda: _report(copies, progress)
    _schedule.run(list(copies), limits, report)
    optimal = True
    for search in copies:
        optimal &= search.finish()
    if objective == "overlap":
        refinements = [LeastOverlap(search) for search in copies if search.done]
        _schedule.run(refinements, limits, report)
        optimal = optimal and all(refinement.proved for refinement in refinements)

    replacements = translates([(search.cover(), origins) for search, origins in copies.items()])
    if placement.network:
        replacements = tuple(sorted(map(layout_of(placement).mesh.name, replacements)))
    served: dict[int, int] = {}
    proofs = []
    for search, origins in copies.items():
        for times, nodes in search.multiplicities().items():
            served[times] = served.get(times, 0) + nodes * len(origins)
        if search.lower_bound:
            witnesses, weights = search.evidence()
            proofs.append(Proof(search.lower_bound, witnesses, weights, tuple(origins)))
    return Plan(
        placement,
        cells,
        barred,
        allowed,
        objective,
        replacements=replacements,
        size=len(replacements),
        lower_bound=sum([proof.bound * len(proof.offsets) for proof in proofs]),
        optimal=optimal,
        overlap=sum([(times - 1) * nodes for times, nodes in served.items()]),
        multiplicities=dict(sorted(served.items())),
        proofs=tuple(proofs),
    )


def start_search(placement: Placement, shape: Shape, origin: Node) -> Search:
    """A search with a first cover, if there is any doubt that one exists."""
    t = layout_of(placement).reach
    search = Search(
        Region.of_cells(t, shape.cells, shape.survivors, shape.shifts),
        Hosts(t, shape.listed, shape.spares_only),
    )
    if unservable := search.unservable():
        raise InfeasibleError(
            {layout_of(placement).mesh.name((x + origin[0], y + origin[1])) for x, y in unservable},
            result="repair",
        )
    return search


def _report(
    copies: dict[Search, list[Node]], progress: Callable[[int, int | None], object]
) -> None:
    bound = sum(search.lower_bound * len(origins) for search, origins in copies.items())
    size = sum(search.size * len(origins) for search, origins in copies.items())
    progress(bound, size if all(search.size or search.done for search in copies) else None)
