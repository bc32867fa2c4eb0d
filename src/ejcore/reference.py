"""The kernels in plain Python, written to be checked by eye.

Each has the arguments, errors, values and order of its namesake in `ejcore`, which documents it,
and returns lists where that returns arrays. They work node by node, so they suit small t.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, product
from typing import SupportsIndex

from ejcore._kernels import kernel_checks
from ejcore._kernels.kernel_checks import CoverProblem
from ejcore._support import LockedIterator, Node, NodeLike, checks
from ejcore.errors import InfeasibleError

__all__ = [
    "ball",
    "count_covers",
    "covers",
    "distance",
    "min_cover",
    "multiplicity_histogram",
    "overlap_histogram",
]


def distance(
    p: NodeLike | Iterable[NodeLike], q: NodeLike | Iterable[NodeLike] = (0, 0)
) -> int | list[int]:
    """The hops between two nodes, or a list of them if p or q holds many nodes."""
    start, end = kernel_checks.node_or_rows(p, "p"), kernel_checks.node_or_rows(q, "q")
    if isinstance(start, tuple):
        return _hops(start, end) if isinstance(end, tuple) else [_hops(start, b) for b in end]
    if isinstance(end, tuple):
        return [_hops(a, end) for a in start]
    kernel_checks.check_paired(len(start), len(end))
    return [_hops(a, b) for a, b in zip(start, end, strict=True)]


def ball(t: SupportsIndex, center: NodeLike = (0, 0)) -> list[Node]:
    """The nodes within t hops of `center`, sorted."""
    return _ball(*kernel_checks.listed_ball(t, center))


def covers(
    t: SupportsIndex,
    k: SupportsIndex,
    *,
    demand: Iterable[NodeLike] | None = None,
    candidates: Iterable[NodeLike] | None = None,
) -> Iterator[list[Node]]:
    """Each k-subset of `candidates` whose balls cover `demand`, lazily, in lexicographic order."""
    return LockedIterator(_covers(kernel_checks.cover_problem(t, k, demand, candidates)))


def count_covers(
    t: SupportsIndex,
    k: SupportsIndex,
    *,
    demand: Iterable[NodeLike] | None = None,
    candidates: Iterable[NodeLike] | None = None,
) -> int:
    """How many covers `covers` yields."""
    return sum(1 for _ in _covers(kernel_checks.cover_problem(t, k, demand, candidates)))


def overlap_histogram(
    t: SupportsIndex,
    k: SupportsIndex = 2,
    *,
    demand: Iterable[NodeLike] | None = None,
    candidates: Iterable[NodeLike] | None = None,
) -> dict[int, int]:
    """{overlap: covers}, where a node of `demand` served n times adds n − 1 to the overlap."""
    problem = kernel_checks.cover_problem(t, k, demand, candidates)
    nodes = _demand(problem)

    @cache
    def served_by(center: Node) -> int:
        return len(_within(problem.t, center, nodes))

    return _histogram(sum(map(served_by, cover)) - len(nodes) for cover in _covers(problem))


def multiplicity_histogram(
    t: SupportsIndex, failed: Iterable[NodeLike], replacements: Iterable[NodeLike]
) -> dict[int, int]:
    """{times served: nodes of the failed region}.

    Unlike its compiled twin this lists every ball, so it stops at the limit on listed nodes.
    """
    radius = checks.radius(t)
    cells = kernel_checks.distinct_nodes(failed, "failed")
    centers = kernel_checks.distinct_nodes(replacements, "replacements")
    listed = (len(cells) + len(centers)) * checks.ball_size(radius)
    kernel_checks.check_listing(listed, "the reference's list of these balls")

    region = {node for cell in cells for node in _ball(radius, cell)}
    served = Counter(node for center in centers for node in _ball(radius, center))
    return _histogram(served[node] for node in region)


def min_cover(
    t: SupportsIndex, demand: Iterable[NodeLike], candidates: Iterable[NodeLike]
) -> list[Node]:
    """The sorted centres of a smallest cover of `demand`, with the least overlap at that size.

    Raises InfeasibleError if no candidate reaches some node. The time is exponential: this is an
    oracle for the solver's tests, on up to about sixty nodes.
    """
    radius = checks.radius(t)
    nodes = sorted(kernel_checks.distinct_nodes(demand, "demand"))
    centers = sorted(kernel_checks.distinct_nodes(candidates, "candidates"))
    servers = [[centers[i] for i in _within(radius, node, centers)] for node in nodes]
    if not all(servers):
        raise InfeasibleError(node for node, some in zip(nodes, servers, strict=True) if not some)
    serves = {center: _bitset(_within(radius, center, nodes)) for center in centers}

    @cache
    def best(bare: int) -> tuple[int, int, tuple[Node, ...]]:
        """The least (size, overlap + len(nodes), centres) that covers the bare nodes."""
        if not bare:
            return 0, 0, ()
        options = []
        for center in servers[next(_members(bare))]:  # one of these must serve the first bare node
            size, load, rest = best(bare & ~serves[center])
            options.append((size + 1, load + serves[center].bit_count(), (center, *rest)))
        return min(options)

    return sorted(best(_bitset(range(len(nodes))))[2])


def _covers(problem: CoverProblem) -> Iterator[list[Node]]:
    """Try every k − 1 candidates, with each later one that serves all the nodes they miss."""
    demand, candidates = _demand(problem), _candidates(problem)
    if problem.k == 0 and not demand:
        yield []
    if not 0 < problem.k <= len(candidates):
        return

    # Any order is right. Outlying nodes come first because they rule out the most.
    demand = sorted(demand, key=lambda p: p[0] ** 2 + p[0] * p[1] + p[1] ** 2, reverse=True)
    servers_by_node = _servers(problem.t, demand, candidates)
    everyone = (1 << len(candidates)) - 1
    for indices in combinations(range(len(candidates)), problem.k - 1):
        chosen = _bitset(indices)
        last = everyone >> chosen.bit_length() << chosen.bit_length()  # all after the chosen
        for servers in servers_by_node:
            if not servers & chosen:
                last &= servers
                if not last:
                    break
        if last:
            first = [candidates[index] for index in indices]
            for index in _members(last):
                yield [*first, candidates[index]]


def _servers(t: int, nodes: list[Node], candidates: list[Node]) -> list[int]:
    """For each node, the bitset of the candidates whose x, y and x + y are within t of its own."""
    axes = [[x for x, _ in candidates], [y for _, y in candidates], [x + y for x, y in candidates]]

    @cache
    def strip(axis: int, middle: int) -> int:
        return _bitset(index for index, at in enumerate(axes[axis]) if abs(at - middle) <= t)

    return [strip(0, x) & strip(1, y) & strip(2, x + y) for x, y in nodes]


def _demand(problem: CoverProblem) -> list[Node]:
    return _ball(problem.t, (0, 0)) if problem.demand is None else problem.demand


def _candidates(problem: CoverProblem) -> list[Node]:
    if problem.candidates is None:
        return [node for node in _ball(2 * problem.t, (0, 0)) if node != (0, 0)]
    return problem.candidates


def _hops(p: Node, q: Node) -> int:
    dx, dy = p[0] - q[0], p[1] - q[1]
    return max(abs(dx), abs(dy), abs(dx + dy))


def _ball(t: int, center: Node) -> list[Node]:
    x, y = center
    square = product(range(x - t, x + t + 1), range(y - t, y + t + 1))
    return [node for node in square if _hops(node, center) <= t]


def _within(t: int, center: Node, nodes: list[Node]) -> list[int]:
    """The indices of the nodes within t hops of `center`."""
    return [index for index, node in enumerate(nodes) if _hops(node, center) <= t]


def _bitset(indices: Iterable[int]) -> int:
    """A set of distinct indices, as the bits of an int."""
    return sum(1 << index for index in indices)


def _members(bitset: int) -> Iterator[int]:
    """The indices in a bitset, in rising order."""
    while bitset:
        lowest = bitset & -bitset
        yield lowest.bit_length() - 1
        bitset ^= lowest


def _histogram(values: Iterable[int]) -> dict[int, int]:
    return dict(sorted(Counter(values).items()))
