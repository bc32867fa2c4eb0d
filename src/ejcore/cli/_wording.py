"""Puts results into words for people, in ASCII so that any terminal shows them."""

from collections.abc import Iterable, Iterator
from itertools import islice

from ejcore._support import Node
from ejcore.networks import Network, layout_of, mesh_of
from ejcore.results import Placed, Plan
from ejcore.tasks import repair

MOST_LISTED = 10_000  # resources of a lattice
NOT_LISTED = f"  (not listed past {MOST_LISTED:,})"
MOST_NAMED = 4  # dead nodes, and dead links
WITHIN = {
    "time": "in the time limit",
    "memory": "in the memory limit",
    "limit": "within the search's size limits",
}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def node_lines(nodes: Iterable[Node], labelled: Network | None) -> list[str]:
    """One node a line, in a form that reads back as a node list."""
    if not labelled:
        return [f"  {node}" for node in nodes]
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
        f"Replacements: {plan.size:,}, {_standing(plan)}{compared}",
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
    lines = [
        f"Network:   {placement.network}",
        f"Resources: {placed.size:,} of radius {placed.t:,}, {_standing(placed)}",
    ]
    if placement.kind == "perfect":
        lines.append(f"Lattice:   {placement}, with a resource at {placement.origin}")
    is_listed = placement.kind == "custom" or placed.size <= MOST_LISTED
    listing = node_lines(placed.resources, None) if is_listed else [NOT_LISTED]
    return "\n".join([*lines, "Place at:", *listing])


def _damage(plan: Plan, labelled: Network | None) -> Iterator[str]:
    def name(node: Node) -> str:
        return str(labelled.label(node) if labelled and node in labelled else node)

    if plan.dead:
        resources = sum(node in plan.placement for node in plan.dead)
        among = f", including {counted(resources, 'resource')}" if resources else ""
        yield f"Dead nodes:   {len(plan.dead):,}{among}: {first_few(map(name, plan.dead))}"
    if plan.dead_links:
        links = (f"{name(p)} to {name(q)}" for p, q in plan.dead_links)
        yield f"Dead links:   {len(plan.dead_links):,}: {first_few(links)}"


def first_few(names: Iterator[str]) -> str:
    return ", ".join(islice(names, MOST_NAMED)) + (", ..." if next(names, None) else "")


def _standing(result: Plan | Placed) -> str:
    if result.lower_bound >= result.size:
        return "proved the fewest"
    found = f"the best found {WITHIN[result.stopped or 'time']}"
    return f"{found}; at least {result.lower_bound:,} are needed"


def _independent_size(plan: Plan) -> int | None:
    """What repairing each fault by itself takes, where all faults are alike."""
    hosts_limited = plan.unavailable or plan.spares is not None
    damaged = plan.dead or plan.dead_links or not mesh_of(plan.placement.network).is_whole
    if len(plan.failed) < 2 or plan.placement.kind == "custom" or hosts_limited or damaged:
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
