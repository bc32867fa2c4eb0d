"""Every best repair: counted without being listed, or listed lazily."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ejcore._support import LockedIterator, Node, allowance
from ejcore.domains.graphs import Covering, as_amount
from ejcore.domains.hexagons import Part, corners_of, whole_matrix
from ejcore.errors import LimitError
from ejcore.networks import (
    Name,
    Partial,
    Placement,
    Question,
    layout_of,
)
from ejcore.results import Objective, checked_objective
from ejcore.setcover import (
    Crew,
    Diagram,
    Exhausted,
    Model,
    OutOfMemory,
    Progress,
    best_covers,
    cheapest_covers,
    options,
    solve,
)
from ejcore.tasks._inherit import UNSTATED, Repairable, is_by_listing, repair_asked
from ejcore.tasks._repair import hexagonal_clusters, in_the_mesh
from ejcore.tasks._repair_listed import repair_needs

MAX_COUNTED_ENTRIES = 20_000_000


def repairs(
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
) -> Iterator[tuple[Name, ...]]:
    """Lazily, each repair that `repair` could call optimal, once, as a sorted tuple of nodes.

    The arguments are those of `repair`. The call finds all the repairs in a compact form, or raises
    `LimitError` at the time limit. Listing them from that form has no time limit.
    """
    asked, crew = repair_asked(locals()), Crew(allowance(time_limit, threads), progress)
    with _limits_as_errors():
        clusters, in_order = _solved_clusters(*asked, objective, crew)
    return LockedIterator(map(in_order, _every_union(clusters)))


def count_repairs(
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
) -> int:
    """How many repairs `repairs` gives, exactly. At the time limit this raises `LimitError`."""
    asked, crew = repair_asked(locals()), Crew(allowance(time_limit, threads), progress)
    with _limits_as_errors():
        clusters, _ = _solved_clusters(*asked, objective, crew)
        return math.prod(
            cluster.count(diagram, crew) ** len(cluster.copies)
            for cluster in clusters
            for diagram in cluster.diagrams
        )


class _Cluster:
    """A task for the crew: the best covers of one matrix, of which there may be many copies."""

    cost = options.WORK_WORTH_A_THREAD + 1

    def __init__(
        self, source: Part | Covering, objective: Objective, cheapest: list[int] | None = None
    ) -> None:
        """`cheapest` is one best cover, which a matrix with costs or backup must come with."""
        self._source, self._objective, self._cheapest = source, objective, cheapest
        self.copies = source.origins if isinstance(source, Part) else [(0, 0)]
        self.diagrams: list[Diagram] = []
        self._hosts: list[Node] = []
        self.done = False

    def step(self, crew: Crew) -> None:
        if isinstance(self._source, Covering):
            model, corner_rows = self._source.model, []
        elif matrix := whole_matrix(self._source.problem, MAX_COUNTED_ENTRIES, crew):
            nodes, self._hosts, starts, columns = matrix
            corners = set(corners_of(self._source.problem))
            corner_rows = [row for row, node in enumerate(nodes) if node in corners]
            model = Model(starts, columns, len(self._hosts))
        else:
            raise LimitError(
                f"a cluster is past the limit of {MAX_COUNTED_ENTRIES:,} entries for counting; it "
                "has one for each node that lost service and each host that can serve it"
            )
        if self._objective == "overlap":  # It is the nodes that each host serves, less a constant.
            model = model.with_costs(np.bincount(model.columns, minlength=model.column_count))
        with crew.phase("counting"):
            if self._cheapest is None:
                self.diagrams = best_covers(model, crew, corner_rows)
            else:
                self.diagrams = cheapest_covers(model, self._cheapest, crew)
        self.done = True

    def covers(self, diagram: Diagram) -> Iterator[list[int]]:
        return filter(self._is_lean, diagram) if self._has_free_hosts else iter(diagram)

    def count(self, diagram: Diagram, crew: Crew) -> int:
        if not self._has_free_hosts:
            return diagram.count(crew)
        count = 0
        for columns in diagram:
            if crew.expired():
                raise Exhausted
            count += self._is_lean(columns)
        return count

    @cached_property
    def _has_free_hosts(self) -> bool:
        return isinstance(self._source, Covering) and not self._source.model.costs.all()

    def _is_lean(self, columns: list[int]) -> bool:
        """A host that costs nothing could join any repair, so each must be needed."""
        assert isinstance(self._source, Covering)
        model = self._source.model
        is_entry = np.isin(model.columns, columns)
        is_tight = np.add.reduceat(is_entry, model.starts[:-1], dtype=int) <= model.needs
        needed = model.columns[is_entry & np.repeat(is_tight, np.diff(model.starts))]
        return len(np.unique(needed)) == len(columns)

    def sites(self, columns: list[int], copy: Node) -> list[Any]:
        """The nodes of these columns, or on a graph their numbers."""
        if isinstance(self._source, Covering):
            return columns
        return [(x + copy[0], y + copy[1]) for x, y in map(self._hosts.__getitem__, columns)]


def _solved_clusters(
    placement: Placement,
    question: Question,
    objective: Objective,
    crew: Crew,
) -> tuple[list[_Cluster], Callable[[list[Any]], tuple[Name, ...]]]:
    """The clusters with their diagrams, and the way from their sites to the user's sorted names."""
    objective = checked_objective(objective)
    in_order: Callable[[list[Any]], tuple[Name, ...]]
    unit = Fraction(1)
    if is_by_listing(placement, question):
        covering = Covering(repair_needs(placement, question, objective)[0])
        covering.check_feasible("repair")
        names, unit = covering.site_names, covering.cost_unit
        clusters = [_Cluster(covering, objective, _cheapest_columns(covering, crew))]

        def in_order(columns: list[Any]) -> tuple[Name, ...]:
            return tuple([names[column] for column in sorted(columns)])
    else:
        parts, _ = hexagonal_clusters(placement, in_the_mesh(placement, question))
        clusters = [_Cluster(part, objective) for part in parts]
        in_order = layout_of(placement).mesh.shown

    def standing() -> tuple[Any, Any]:
        total = sum(diagram.total * len(c.copies) for c in clusters for diagram in c.diagrams)
        cost = as_amount(total * unit)
        return cost, cost if all(cluster.done for cluster in clusters) else None

    crew.run(clusters, standing)
    crew.log_counts()
    if not all(cluster.done for cluster in clusters):
        raise Exhausted
    return clusters, in_order


def _cheapest_columns(covering: Covering, crew: Crew) -> list[int] | None:
    """Sizes can be tried one by one, but costs cannot, so the engine first finds the least."""
    model = covering.model
    if not model.row_count or (covering.needs.costs is None and model.needs.max() == 1):
        return None
    found = solve(model, crew)
    if found.stopped:
        raise Exhausted if found.stopped == "time" else OutOfMemory
    return found.chosen


def _every_union(clusters: Sequence[_Cluster]) -> Iterator[list[Any]]:
    """One cover from each copy of each diagram, in every way. `itertools.product` is not lazy."""
    factors = [(c, diagram, copy) for c in clusters for diagram in c.diagrams for copy in c.copies]
    walks: list[Iterator[list[int]]] = []
    chosen: list[list[Any]] = []
    while True:
        for cluster, diagram, copy in factors[len(walks) :]:
            walks.append(cluster.covers(diagram))
            chosen.append(cluster.sites(next(walks[-1]), copy))
        yield [site for sites in chosen for site in sites]
        while walks and (columns := next(walks[-1], None)) is None:
            del walks[-1], chosen[-1]
        if not walks:
            return
        cluster, _, copy = factors[len(walks) - 1]
        chosen[-1] = cluster.sites(columns or [], copy)


@contextmanager
def _limits_as_errors() -> Iterator[None]:
    try:
        yield
    except OutOfMemory:
        raise LimitError(
            f"finding all the best repairs takes more than the limit of "
            f"{options.MEMORY_BUDGET >> 20} MiB; `repair` finds one"
        ) from None
    except Exhausted:
        raise LimitError(
            "the time limit ran out before all the best repairs were found; raise time_limit "
            "(--time-limit), or let `repair` find one"
        ) from None
