"""The arguments and limits of the kernels, so that both twins accept and refuse alike."""

from collections.abc import Iterable, Mapping, Set
from typing import Any, NamedTuple

from ejcore._support import Node, ball_size, checks
from ejcore.errors import InputError, LimitError

MAX_LISTED_NODES = 20_000_000  # a ball of radius 2,581, which takes 320 MB as an array
MAX_SEARCH_STEPS = 10**15  # eleven days, at a step a nanosecond


class CoverProblem(NamedTuple):
    """Checked arguments. Nodes are sorted and distinct; None stands for the default."""

    t: int
    k: int
    demand: list[Node] | None
    candidates: list[Node] | None


def cover_problem(t: Any, k: Any, demand: Any, candidates: Any) -> CoverProblem:
    t, k = checks.radius(t), checks.at_least(k, 0, "the number of balls k")
    if demand is None:
        check_listing(ball_size(t), f"the default demand at t = {t:,}")
    else:
        demand = sorted(distinct_nodes(demand, "demand"))
    if candidates is None:
        choices = ball_size(2 * t) - 1
        check_listing(choices, f"the default set of candidates at t = {t:,}")
    else:
        candidates = sorted(distinct_nodes(candidates, "candidates"))
        choices = len(candidates)
    _check_search(choices, k)
    return CoverProblem(t, k, demand, candidates)


def _check_search(choices: int, k: int) -> None:
    # The binomial grows factor by factor, because in full it can have millions of digits.
    steps = 1
    for taken in range(min(k - 1, choices - (k - 1))):
        steps = steps * (choices - taken) // (taken + 1)
        if steps > MAX_SEARCH_STEPS:
            raise LimitError(
                f"a search for {k:,} of {choices:,} candidates takes up to C({choices}, {k - 1}) "
                f"steps, past the limit of {MAX_SEARCH_STEPS:,} search steps"
            )


def listed_ball(t: Any, center: Any) -> tuple[int, Node]:
    t, center = checks.radius(t), checks.node(center, "center")
    check_listing(ball_size(t), f"a ball of radius {t:,}")
    return t, center


def check_listing(size: int, name: str) -> None:
    if size > MAX_LISTED_NODES:
        raise LimitError(
            f"{name} has {size:,} nodes, past the limit of {MAX_LISTED_NODES:,} listed nodes"
        )


def distinct_nodes(values: Any, name: str) -> list[Node]:
    return list(dict.fromkeys(checks.nodes(values, name)))


def node_or_rows(value: Any, name: str) -> Node | list[Node]:
    """One node as a tuple, or a collection of nodes as a list."""
    if getattr(value, "ndim", None) == 2 or checks.is_table(value):
        return checks.nodes(value, name)
    if not _is_collection(value) or checks.is_table_row(value):
        return checks.node(value, name)
    items = list(value)
    if not items or _is_collection(items[0]) or checks.is_table_row(items[0]):
        return checks.nodes(items, name)
    # A set of two numbers has no x and y, and must not gain them by being listed.
    return checks.node(value if isinstance(value, Set | Mapping) else tuple(items), name)


def _is_collection(value: Any) -> bool:
    return (
        isinstance(value, Iterable)
        and not isinstance(value, str | bytes | bytearray)
        and getattr(value, "ndim", None) != 0
    )


def check_paired(p_rows: int, q_rows: int) -> None:
    if p_rows != q_rows:
        raise InputError(f"p and q must have equally many nodes, not {p_rows:,} and {q_rows:,}")
