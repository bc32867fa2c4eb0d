"""The main job: the fewest replacements for what has failed or died."""

from collections.abc import Iterable
from typing import SupportsIndex

from ejcore._support import MAX_COORDINATE, allowance, show
from ejcore.domains.hexagons import Part, Unserved, check_takes_damage, in_order, split
from ejcore.errors import InfeasibleError, InputTypeError
from ejcore.networks import (
    Graph,
    Name,
    Placement,
    Question,
    as_placement,
    failed_resources,
    layout_of,
    question_among,
    question_of,
)
from ejcore.overlap import LeastOverlap, lower_quickly, start_from_table
from ejcore.results import Objective, Plan, checked_objective
from ejcore.setcover import Crew, Progress, first_cause
from ejcore.tasks._all_clusters import Searches


def repair(
    placement: Placement | SupportsIndex,
    failed: Iterable[Name] = (),
    *,
    dead: Iterable[Name] = (),
    dead_links: Iterable[Iterable[Name]] = (),
    unavailable: Iterable[Name] = (),
    spares: Iterable[Name] | None = None,
    partial: bool = False,
    objective: Objective = "size",
    time_limit: float | None = 30.0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Plan:
    """The fewest replacements that serve every living node that has lost its service.

    An int for `placement` means `Placement(t)`. A `failed` resource serves nothing, but still
    routes and needs service. A `dead` node, resource or not, does none of the three, and
    `dead_links` are pairs of neighbours that carry nothing.

    No replacement stands on a resource, failed or not, nor on a dead or `unavailable` node; with
    `spares`, only those nodes host. If no host reaches some node, this raises `InfeasibleError`,
    or with `partial` serves all the others.

    `objective="overlap"` also proves the least overlap among the smallest repairs, or where that is
    out of reach returns the least that it finds, with `stopped` saying why. After `time_limit`
    seconds the best plan so far comes back with its bound. Short of that, the plan is the same on
    every run, whatever the number of `threads` (all cores by default).

    `progress(lower_bound, size)` is called now and then from the calling thread. `size` is None
    until every cluster has a cover.
    """
    crew = Crew(limits := allowance(time_limit, threads), progress)
    placement, objective = as_placement(placement), checked_objective(objective)
    question = question_among(locals())
    check_partial(partial)
    if isinstance(placement.network, Graph):
        from ejcore.tasks._repair_graph import repair_graph

        return repair_graph(placement, question, objective, limits, progress)
    given, parts, unserved = hexagonal_clusters(placement, question)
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


def hexagonal_clusters(
    placement: Placement, question: Question
) -> tuple[Question, list[Part], Unserved]:
    """The checked faults, the clusters that are repaired one by one, and what no host reaches."""
    layout = layout_of(placement)
    mesh = layout.mesh
    given = question_of(
        failed=in_order(failed_resources(placement, question.failed)),
        unavailable=mesh.read(question.unavailable, "unavailable"),
        spares=None if question.spares is None else mesh.read(question.spares, "spares"),
        dead=mesh.read(question.dead, "dead", MAX_COORDINATE),
        dead_links=mesh.read_links(question.dead_links, "dead_links"),
    )
    parts, unserved = split(layout, with_absent_as_dead(placement, given))
    if unserved.count and not question.partial:
        raise InfeasibleError(mesh.shown(unserved.names), unserved.count, "repair")
    return given, parts, unserved


def check_partial(partial: object) -> None:
    if not isinstance(partial, bool):
        raise InputTypeError(f"partial must be True or False, not {show(partial)}")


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
