"""Puts results into words for people, in ASCII so that any terminal shows them."""

import re
from collections.abc import Iterable, Iterator

from ejcore._support import counted
from ejcore.cli._remarks import first_few, printable
from ejcore.networks import Name, Network, has_terms, is_listed, mesh_of, reach_of
from ejcore.results import FAULTS, Cover, Placed, Plan
from ejcore.tasks import repair

MOST_LISTED = 10_000  # resources of a lattice
NOT_LISTED = f"  (not listed past {MOST_LISTED:,})"
WITHIN = {
    "time": "in the time limit",
    "memory": "in the memory limit",
    "limit": "within the search's size limits",
}


def spelled(node: Name) -> str:
    """A name as a list may hold it, with none of the control codes that a terminal would obey."""
    if not isinstance(node, str) or re.fullmatch(r"\w[\w.-]*", node):
        return str(node)
    return '"' + printable(node).replace('"', '""') + '"'


def node_lines(nodes: Iterable[Name], labelled: Network | None = None) -> list[str]:
    """One node a line, in a form that reads back as a node list."""
    if not labelled:
        return [f"  {spelled(node)}" for node in nodes]
    width = len(str(labelled.order - 1))
    by_label = sorted((labelled.label(node), node) for node in nodes)
    return [f"  {label:>{width}}  # {node}" for label, node in by_label]


def describe_plan(plan: Plan, labelled: Network | None) -> Iterator[str]:
    """A summary, the nodes that stay unserved, and then every replacement."""
    independent = _independent_size(plan)
    compared = f" (independent repair takes {independent:,})" if independent else ""
    lost = {*plan.failed, *(node for node in plan.dead if node in plan.placement)}
    yield f"Failed:       {counted(len(lost), 'resource')} of {plan.placement}"
    yield from _damage(plan, labelled)
    if plan.costs is None:
        yield f"Replacements: {plan.size:,}, {_standing(plan, plan.size)}{compared}"
    else:
        yield f"Replacements: {plan.size:,}"
        yield f"Cost:         {plan.cost:,}, {_cost_standing(plan)}"
    if plan.times != 1:
        most = "its own times" if isinstance(plan.times, dict) else f"{plan.times:,}"
        yield f"Backup:       each node gets back the sites that it had, up to {most}"
    if plan.size:
        served = (f"{nodes:,} {_times(times)}" for times, nodes in plan.multiplicities.items())
        yield f"Overlap:      {plan.overlap:,}{_overlap_standing(plan)}"
        yield f"Nodes served: {', '.join(served)}"
    is_assumed = plan.placement.kind == "perfect" and not has_terms(plan)
    if is_assumed and not mesh_of(plan.placement.network).is_whole:
        yield (
            "Assumed:      resources on the perfect lattice, whose gaps at the network's own edges "
            "and damage are repaired too; --placement or --resources gives the deployed ones"
        )
    if beyond := plan.left_out_count:
        yield (
            f"Left out:     {counted(beyond, 'living node')} that no resource ever reached; "
            "ejcore place serves every node"
        )
    if count := plan.unserved_count:
        why = "out of every host's reach" if plan.times == 1 else "with too few hosts in reach"
        yield f"Unserved:     {counted(count, 'node')}, {why}{_first(plan)}"
        yield from node_lines(plan.unserved, labelled)
    if plan.size:
        yield "Activate:"
        yield from node_lines(plan.replacements, labelled)


def describe_placed(placed: Placed) -> Iterator[str]:
    """A summary, and then every resource, unless a lattice has too many."""
    placement = placed.placement
    yield f"Network:   {placement.network}"
    if placed.count is not None:
        yield f"Radius:    {placed.t:,}, {_radius_standing(placed)}"
    noun = reach_of(placement.network, placed.t).noun if is_listed(placement.network) else "node"
    yield from _figures(placed, f"Resources: {placed.size:,} of radius {placed.t:,}", noun)
    if placement.kind == "perfect":
        yield f"Lattice:   {placement}, with a resource at {placement.origin}"
    yield "Add at:" if placed.existing else "Place at:"
    is_shown = placement.kind == "custom" or placed.size <= MOST_LISTED
    yield from node_lines(placed.added) if is_shown else [NOT_LISTED]


def describe_cover(cover: Cover) -> Iterator[str]:
    yield from _figures(cover, f"Sets:      {cover.size:,} of {len(cover.sets or ()):,}", "element")
    yield "Add:" if cover.existing else "Choose:"
    yield from node_lines(cover.added)


def _figures(result: Placed | Cover, sites: str, noun: str) -> Iterator[str]:
    """The line about the sites, finished, and the lines about their cost and their service."""
    if existing := len(result.existing):
        sites += f": {existing:,} existing and {result.size - existing:,} new"
    is_counted = result.budget is None and result.costs is None
    yield f"{sites}, {_standing(result, result.cost)}" if is_counted else sites
    if result.budget is not None:
        standing = f"{_found(result)}; no choice serves more than {result.upper_bound:,}"
        served = counted(result.served, noun) if result.weights is None else f"{result.served:,}"
        yield f"Cost:      {result.cost:,} of a budget of {result.budget:,}"
        yield f"Served:    {served}, {'proved the most' if result.optimal else standing}"
    elif result.costs is not None:
        yield f"Cost:      {result.cost:,}, {_cost_standing(result)}"
    if isinstance(result.times, dict):
        needy = sum(times > 1 for times in result.times.values())
        yield f"Backup:    several sites in reach for {counted(needy, noun)}"
    elif result.times > 1:
        yield f"Backup:    each {noun} needs {result.times:,} sites in reach"
    if result.survive:
        but = ", if any choice does" * bool(result.partial)
        yield f"Survives:  any one {FAULTS[result.survive]}{but}"
    if (count := result.unserved_count) and result.budget is None:
        yield f"Unserved:  {counted(count, noun)} that no choice could serve{_first(result)}"
        yield from node_lines(result.unserved)
    elif count:
        yield f"Unserved:  {counted(count, noun)}"


def _radius_standing(placed: Placed) -> str:
    sites = counted(placed.count or 0, "new resource")
    if placed.optimal:
        return f"proved the least for {sites}"
    return f"{_found(placed)} for {sites}; it is at least {placed.radius_bound:,}"


def _damage(plan: Plan, labelled: Network | None) -> Iterator[str]:
    def name(node: Name) -> str:
        return spelled(labelled.label(node) if labelled and node in labelled else node)

    if plan.dead:
        resources = sum(node in plan.placement for node in plan.dead)
        among = f", including {counted(resources, 'resource')}" if resources else ""
        yield f"Dead nodes:   {len(plan.dead):,}{among}: {first_few(map(name, plan.dead))}"
    if plan.dead_links:
        links = (f"{name(p)} to {name(q)}" for p, q in plan.dead_links)
        yield f"Dead links:   {len(plan.dead_links):,}: {first_few(links)}"


def _first(result: Plan | Placed | Cover) -> str:
    listed = len(result.unserved)
    return f" (the first {listed:,} follow)" if listed < result.unserved_count else ""


def _found(result: Plan | Placed | Cover) -> str:
    if result.optimal:  # a least radius is proved, but its number of sites or their cost is not
        return "the best found"
    return f"the best found {WITHIN[result.stopped or 'time']}"


def _standing(result: Plan | Placed | Cover, count: int) -> str:
    if result.lower_bound >= count:
        return "proved the fewest"
    return f"{_found(result)}; at least {result.lower_bound:,} are needed"


def _cost_standing(result: Plan | Placed | Cover) -> str:
    if result.lower_bound >= result.cost:
        return "proved the least"
    return f"{_found(result)}; no choice costs less than {result.lower_bound:,}"


def _independent_size(plan: Plan) -> int | None:
    """What repairing each fault by itself takes, where all faults are alike."""
    hosts_limited = plan.unavailable or plan.spares is not None or has_terms(plan)
    if len(plan.failed) < 2 or plan.placement.kind == "custom" or hosts_limited:
        return None
    if plan.dead or plan.dead_links or not mesh_of(plan.placement.network).is_whole:
        return None
    alone = repair(plan.placement, plan.failed[:1], time_limit=0.5)
    return alone.size * len(plan.failed) if alone.optimal else None


def _overlap_standing(plan: Plan) -> str:
    if plan.objective != "overlap":
        return ""
    if plan.optimal:
        return ", proved the least"
    return f", the least found {WITHIN[plan.stopped or 'time']}, with no proof"


def _times(times: int) -> str:
    return {1: "once", 2: "twice"}.get(times, f"{times} times")
