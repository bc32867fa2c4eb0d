"""The controller's calls: a repair that starts from the replacements that are running."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ejcore._geometry import Layout
from ejcore._support import Allowance, Node
from ejcore.domains.hexagons import Faults, split, translates
from ejcore.errors import InfeasibleError
from ejcore.networks import Placement, layout_of
from ejcore.overlap import keep_running
from ejcore.results import Plan
from ejcore.setcover import Crew
from ejcore.tasks._all_clusters import Searches


class Upkeep(NamedTuple):
    """Hosts by name. A running host that is in none of the three is no longer needed."""

    proved: set[Node]  # the fewest for their clusters
    unproved: set[Node]
    untouched: set[Node]  # running in clusters that the changes cannot have affected


def upkeep(
    layout: Layout,
    faults: Faults,
    running: Collection[Node],
    changes: Sequence[Node],
    partial: bool,
    limits: Allowance,
) -> Upkeep:
    """Repair anew around the changes, and move few replacements. No other fault may be near."""
    crew, mesh = Crew(limits), layout.mesh
    parts, unserved = split(layout, faults, running, changes)
    if unserved.count and not partial:
        raise InfeasibleError(mesh.shown(unserved.names), unserved.count, "repair")
    result = Upkeep(set(), set(), set())
    searches = Searches([part for part in parts if part.touched], crew, layout)
    searches.run()
    for search, origins in searches.copies.items():
        keep_running(search, crew)
        hosts = map(mesh.name, translates([(search.cover(), origins)]))
        (result.proved if search.proved else result.unproved).update(hosts)
    for part in parts:
        if not part.touched:
            result.untouched.update(map(mesh.name, part.problem.running_hosts()))
    crew.log_counts()
    return result


def review(
    placement: Placement, faults: Faults, running: Collection[Node], limits: Allowance
) -> tuple[Plan, set[Node]]:
    """Running hosts that serve all they can as a plan, and those not proved to be the fewest."""
    layout = layout_of(placement)
    parts, unserved = split(layout, faults, running)
    searches = Searches(parts, Crew(limits), layout)
    stopped = searches.run()
    doubtful = set(running)
    for search, origins in searches.copies.items():
        if search.return_to_running():
            doubtful.difference_update(
                map(layout.mesh.name, translates([(search.cover(), origins)]))
            )
    stopped = (stopped or "time") if doubtful else None
    return searches.plan(placement, faults, unserved, "size", stopped, running), doubtful
