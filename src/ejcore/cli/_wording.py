"""Puts results into words for people, in ASCII so that any terminal shows them."""

from collections.abc import Iterable

from ejcore._support import Node
from ejcore.network import Network
from ejcore.plan import Plan
from ejcore.solver import repair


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
    """A summary, and then every replacement."""
    lines = [
        f"Failed:       {counted(len(plan.failed), 'resource')} of {plan.placement}",
        f"Replacements: {plan.size:,}, {_standing(plan)}",
    ]
    if plan.size:
        served = (f"{nodes:,} {_times(times)}" for times, nodes in plan.multiplicities.items())
        lines += [
            f"Overlap:      {plan.overlap:,}{_overlap_standing(plan)}",
            f"Nodes served: {', '.join(served)}",
            "Activate:",
            *node_lines(plan.replacements, labelled),
        ]
    return "\n".join(lines)


def _standing(plan: Plan) -> str:
    if plan.lower_bound < plan.size:
        standing = f"the best found in the time limit; at least {plan.lower_bound:,} are needed"
    else:
        standing = "proved the fewest"
    independent = _independent_size(plan)
    return f"{standing} (independent repair takes {independent:,})" if independent else standing


def _independent_size(plan: Plan) -> int | None:
    """What repairing each fault by itself takes, where all faults are alike."""
    hosts_limited = plan.unavailable or plan.spares is not None
    if len(plan.failed) < 2 or plan.placement.kind == "custom" or hosts_limited:
        return None
    alone = repair(plan.placement, plan.failed[:1], time_limit=0.5)
    return alone.size * len(plan.failed) if alone.optimal else None


def _overlap_standing(plan: Plan) -> str:
    if plan.objective != "overlap":
        return ""
    return ", proved the least" if plan.optimal else ", the least found in the time limit"


def _times(times: int) -> str:
    return {1: "once", 2: "twice"}.get(times, f"{times} times")
