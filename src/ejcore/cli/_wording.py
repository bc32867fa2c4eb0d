"""Puts results into words for people, in ASCII so that any terminal shows them."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from ejcore._support import counted
from ejcore.networks import Name, Network, layout_of, mesh_of
from ejcore.results import Cover, Placed, Plan
from ejcore.tasks import repair

MOST_LISTED = 10_000  # resources of a lattice
NOT_LISTED = f"  (not listed past {MOST_LISTED:,})"
MOST_NAMED = 4  # dead nodes, and dead links
WITHIN = {
    "time": "in the time limit",
    "memory": "in the memory limit",
    "limit": "within the search's size limits",
}


def spelled(node: Name) -> str:
    """A name as a list may hold it, with none of the control codes that a terminal would obey."""
    if not isinstance(node, str) or re.fullmatch(r"\w[\w.-]*", node):
        return str(node)
    text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in node)
    return '"' + text.replace('"', '""') + '"'


def node_lines(nodes: Iterable[Name], labelled: Network | None) -> list[str]:
    """One node a line, in a form that reads back as a node list."""
    if not labelled:
        return [f"  {spelled(node)}" for node in nodes]
    width = len(str(labelled.order - 1))
    by_label = sorted((labelled.label(node), node) for node in nodes)
    return [f"  {label:>{width}}  # {node}" for label, node in by_label]


def describe_plan(plan: Plan, labelled: Network | None) -> str:
    """A summary, the nodes that stay unserved, and then every replacement."""
    independent = _independent_size(plan)
    compared = f" (independent repair takes {independent:,})" if independent else ""
    lost = {*plan.failed, *(node for node in plan.dead if node in plan.placement)}
    lines = [
        f"Failed:       {counted(len(lost), 'resource')} of {plan.placement}",
        *_damage(plan, labelled),
        f"Replacements: {plan.size:,}, {_standing(plan, plan.size)}{compared}",
    ]
    if plan.size:
        served = (f"{nodes:,} {_times(times)}" for times, nodes in plan.multiplicities.items())
        lines += [
            f"Overlap:      {plan.overlap:,}{_overlap_standing(plan)}",
            f"Nodes served: {', '.join(served)}",
        ]
    if plan.placement.kind == "perfect" and not layout_of(plan.placement).mesh.is_whole:
        lines.append(
            "Assumed:      resources on the perfect lattice, whose gaps at the network's own edges "
            "and damage are repaired too; --placement or --resources gives the deployed ones"
        )
    if beyond := plan.left_out_count:
        lines.append(
            f"Left out:     {counted(beyond, 'living node')} that no resource ever reached; "
            "ejcore place serves every node"
        )
    if count := plan.unserved_count:
        first = f" (the first {len(plan.unserved):,} follow)" * (len(plan.unserved) < count)
        lines.append(f"Unserved:     {counted(count, 'node')}, out of every host's reach{first}")
        lines += node_lines(plan.unserved, labelled)
    if plan.size:
        lines += ["Activate:", *node_lines(plan.replacements, labelled)]
    return "\n".join(lines)


def describe_placed(placed: Placed) -> str:
    """A summary, and then every resource, unless a lattice has too many."""
    placement = placed.placement
    lines = [f"Network:   {placement.network}"]
    if placed.count is not None:
        lines.append(f"Radius:    {placed.t:,}, {_radius_standing(placed)}")
    lines += _figures(placed, f"Resources: {placed.size:,} of radius {placed.t:,}", "node")
    if placement.kind == "perfect":
        lines.append(f"Lattice:   {placement}, with a resource at {placement.origin}")
    is_listed = placement.kind == "custom" or placed.size <= MOST_LISTED
    listing = node_lines(placed.added, None) if is_listed else [NOT_LISTED]
    return "\n".join([*lines, "Add at:" if placed.existing else "Place at:", *listing])


def describe_cover(cover: Cover) -> str:
    lines = _figures(cover, f"Sets:      {cover.size:,} of {len(cover.sets or ()):,}", "element")
    return "\n".join(
        [*lines, "Add:" if cover.existing else "Choose:", *node_lines(cover.added, None)]
    )


def _figures(result: Placed | Cover, sites: str, noun: str) -> list[str]:
    """The line about the sites, finished, and the lines about their cost and their service."""
    if existing := len(result.existing):
        sites += f": {existing:,} existing and {result.size - existing:,} new"
    if result.budget is not None:
        standing = f"{_found(result)}; no choice serves more than {result.upper_bound:,}"
        served = counted(result.served, noun) if result.weights is None else f"{result.served:,}"
        lines = [
            sites,
            f"Cost:      {result.cost:,} of a budget of {result.budget:,}",
            f"Served:    {served}, {'proved the most' if result.optimal else standing}",
        ]
    elif result.costs is not None:
        standing = f"{_found(result)}; no choice costs less than {result.lower_bound:,}"
        standing = "proved the least" if result.lower_bound >= result.cost else standing
        lines = [sites, f"Cost:      {result.cost:,}, {standing}"]
    else:
        lines = [f"{sites}, {_standing(result, result.cost)}"]
    if result.times > 1:
        lines.append(f"Backup:    each {noun} needs {result.times:,} sites in reach")
    if count := result.unserved_count:
        lines.append(f"Unserved:  {counted(count, noun)}")
        if result.budget is None:
            first = f" (the first {len(result.unserved):,} follow)" * (len(result.unserved) < count)
            lines[-1] += f" that no choice could serve{first}"
            lines += node_lines(result.unserved, None)
    return lines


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


def first_few(names: Iterator[str]) -> str:
    return ", ".join(islice(names, MOST_NAMED)) + (", ..." if next(names, None) else "")


def _found(result: Plan | Placed | Cover) -> str:
    if result.optimal:  # a least radius is proved, but its number of sites or their cost is not
        return "the best found"
    return f"the best found {WITHIN[result.stopped or 'time']}"


def _standing(result: Plan | Placed | Cover, count: int) -> str:
    if result.lower_bound >= count:
        return "proved the fewest"
    return f"{_found(result)}; at least {result.lower_bound:,} are needed"


def _independent_size(plan: Plan) -> int | None:
    """What repairing each fault by itself takes, where all faults are alike."""
    hosts_limited = plan.unavailable or plan.spares is not None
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
