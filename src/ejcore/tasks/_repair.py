"""The main job: the fewest replacements for what has failed or died."""

from collections.abc import Iterable
from typing import Any

from ejcore._geometry import NOTHING
from ejcore._support import MAX_COORDINATE, allowance
from ejcore.domains.hexagons import Part, Unserved, check_takes_damage, in_order, split
from ejcore.errors import InfeasibleError
from ejcore.networks import (
    Name,
    Partial,
    Placement,
    Question,
    as_placement,
    failed_resources,
    layout_of,
    question_of,
)
from ejcore.overlap import LeastOverlap, lower_quickly, start_from_table
from ejcore.results import Objective, Plan, checked_objective
from ejcore.setcover import Crew, Progress, first_cause
from ejcore.tasks._all_clusters import Searches
from ejcore.tasks._inherit import UNSTATED, Repairable, is_by_listing, repair_asked


def repair(
    placement: Repairable,
    failed: Iterable[Name] = (),
    *,
    dead: Iterable[Name] = (),
    dead_links: Iterable[Iterable[Name]] = (),
    unavailable: Iterable[Name] = (),
    spares: Iterable[Name] | None = None,
    demand: Iterable[Name] | None = None,
    times: Any = None,
    costs: Any = None,
    partial: Partial = UNSTATED,
    objective: Objective = "size",
    time_limit: float | None = 30.0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Plan:
    """The fewest replacements that serve every living node that has lost its service.

    `placement` is a result of `place` or `set_cover`, a `Placement`, or an int for `Placement(t)`.
    A result brings its terms, which a keyword replaces, except that `unavailable` adds to its own.
    Each living node of the `demand` then gets back as many sites as it had, up to its `times`, at
    the least of the `costs`.

    A `failed` resource serves nothing, but still routes and needs service. A `dead` node, resource
    or not, does none of the three, and `dead_links` are pairs of neighbours that carry nothing.

    No replacement stands on a resource, failed or not, nor on a dead or `unavailable` node; with
    `spares`, only those nodes host. If no host reaches some node, this raises `InfeasibleError`,
    or with `partial` gives each node all that it can.

    `objective="overlap"` also proves the least overlap among the smallest repairs, or where that is
    out of reach returns the least that it finds, with `stopped` saying why. After `time_limit`
    seconds the best plan so far comes back with its bound. Short of that, the plan is the same on
    every run, whatever the number of `threads` (all cores by default).

    `progress(lower_bound, cost)` is called now and then from the calling thread. `cost` is None
    until every cluster has a cover.
    """
    crew = Crew(limits := allowance(time_limit, threads), progress)
    objective = checked_objective(objective)
    is_bare = type(placement) is int or type(placement) is Placement
    has_no_terms = spares is demand is times is costs is None and partial is UNSTATED
    if is_bare and has_no_terms and dead is dead_links is unavailable is NOTHING:
        # Reading a whole question would take a tenth of a small repair.
        placement = as_placement(placement)  # type: ignore[arg-type]
        given = Question._of({"failed": in_order(failed_resources(placement, failed))})
    else:
        placement, question = repair_asked(locals())
        if is_by_listing(placement, question):
            from ejcore.tasks._repair_listed import repair_listed

            return repair_listed(placement, question, objective, limits, progress)
        given = in_the_mesh(placement, question)
    parts, unserved = hexagonal_clusters(placement, given)
    layout = layout_of(placement)
    searches = Searches(parts, crew, layout)
    tabled = {
        search
        for search in searches.copies
        if layout.kind == "perfect" and start_from_table(search, layout.mirrored)
    }
    stopped = searches.run()
    if objective == "overlap":
        refinements = [
            LeastOverlap(search, layout, search in tabled)
            for search in searches.copies
            if search.proved
        ]
        crew.run(refinements, searches.standing)
        stopped = first_cause([stopped, *(refinement.stopped for refinement in refinements)])
    elif len(tabled) < len(searches.copies):
        lower_quickly(searches.copies, crew)
    crew.log_counts()
    return searches.plan(placement, given, unserved, objective, stopped)


def in_the_mesh(placement: Placement, question: Question) -> Question:
    """The question of a hexagonal repair, checked, with the mesh's own names for the nodes."""
    mesh = layout_of(placement).mesh
    return question_of(
        failed=in_order(failed_resources(placement, question.failed)),
        unavailable=mesh.read(question.unavailable, "unavailable"),
        spares=None if question.spares is None else mesh.read(question.spares, "spares"),
        dead=mesh.read(question.dead, "dead", MAX_COORDINATE),
        dead_links=mesh.read_links(question.dead_links, "dead_links"),
        partial=question.partial,
    )


def hexagonal_clusters(placement: Placement, given: Question) -> tuple[list[Part], Unserved]:
    """The clusters that are repaired one by one, and what no host reaches."""
    layout = layout_of(placement)
    parts, unserved = split(layout, with_absent_as_dead(placement, given))
    if unserved.count and not given.partial:
        raise InfeasibleError(layout.mesh.shown(unserved.names), unserved.count, "repair")
    return parts, unserved


def with_absent_as_dead(placement: Placement, given: Question) -> Question:
    """The faults, and as dead all that the network itself lacks."""
    layout = layout_of(placement)
    if layout.mesh.is_whole and not (given.dead or given.dead_links):
        return given
    check_takes_damage(layout)
    return question_of(
        given,
        dead=in_order(layout.mesh.missing.union(given.dead)),
        dead_links=sorted(layout.mesh.cuts.union(given.dead_links)),
    )
