"""Writes the question that a result answers as a model for other solvers."""

from fractions import Fraction
from os import PathLike

import numpy as np

from ejcore._geometry import Mesh
from ejcore._support import Node, ball_size
from ejcore.domains.graphs import Needs, Survival, listed_covering, read_needs, read_repair
from ejcore.domains.hexagons import HexagonProblem, Part, whole_matrix
from ejcore.errors import InputError, LimitError
from ejcore.networks import AsListed, as_sets, layout_of, question_of, reach_of
from ejcore.results import Cover, Placed, Plan
from ejcore.setcover import MAX_EXPORTED_ENTRIES, ExportedModel, Model, export_path
from ejcore.tasks._inherit import is_by_listing
from ejcore.tasks._repair import hexagonal_clusters, in_the_mesh


def export(result: Plan | Placed | Cover, path: str | PathLike[str], minimize: bool) -> None:
    destination = export_path(path)
    if isinstance(result, Plan):
        program = _of_plan(result)
    elif isinstance(result, Cover) and result.sets is None:
        program = _of_balls(result)
    elif isinstance(result, Placed) and _is_known_to_be_too_large(result):
        raise _too_large()
    else:
        program = _of_listed(result)
    program.write(destination, minimize)


def _of_plan(plan: Plan) -> ExportedModel:
    if is_by_listing(plan.placement, plan):
        fewest = _of_listed(plan)
    else:
        given = in_the_mesh(plan.placement, question_of(plan, partial=True))
        parts, _ = hexagonal_clusters(plan.placement, given)
        fewest = _of_clusters(layout_of(plan.placement).mesh, parts)
    if plan.objective == "size":
        return fewest
    model, count = fewest.model, len(fewest.sites)
    nodes_served = np.bincount(model.columns, minlength=count)
    return ExportedModel(
        Model(model.starts, model.columns, count, costs=nodes_served),
        fewest.sites,
        fewest.elements,
        f"the overlap of at most {plan.size} replacements",
        constant=Fraction(-len(fewest.elements)),
        most_columns=plan.size,
    )


def _of_listed(result: Plan | Placed | Cover) -> ExportedModel:
    covering = listed_covering(_needs_of(result))
    if isinstance(covering, Survival) and not covering.list_all_threats(
        MAX_EXPORTED_ENTRIES, MAX_EXPORTED_ENTRIES
    ):
        raise _too_large()
    if len(covering.model.columns) > MAX_EXPORTED_ENTRIES:
        raise _too_large()
    named = covering.model, covering.site_names, covering.row_names
    if result.budget is not None:
        return ExportedModel(
            *named, "the weight served", covering.weight_unit, covering.served_before
        )
    measure = "number" if result.costs is None else "cost"
    return ExportedModel(*named, f"the {measure} of the sites added", covering.cost_unit)


def _needs_of(result: Plan | Placed | Cover) -> Needs:
    if isinstance(result, Plan):
        return read_repair(result.placement, result)[0]
    if isinstance(result, Placed):
        return read_needs(reach_of(result.placement.network, result.t), result)[0]
    return read_needs(AsListed(as_sets(result.sets), result.demand or ()), result)[0]


def _of_balls(cover: Cover) -> ExportedModel:
    if cover.t is None or cover.demand is None:
        raise InputError(
            "this cover was pickled by an earlier release, which did not keep its question; run "
            "min_cover again"
        )
    plane, is_limited = Mesh(axes=cover.axes), cover.spares is not None
    groups = [[node] for node in plane.converted(list(cover.demand))]
    hosts = plane.converted(list(cover.spares or ()))
    problem = HexagonProblem.of_nodes(cover.t, groups, hosts, is_limited)
    return _of_clusters(plane, [Part(problem, [(0, 0)])])


def _of_clusters(mesh: Mesh, parts: list[Part]) -> ExportedModel:
    """One matrix, with a block for each copy of each cluster."""
    sites: list[Node] = []
    elements: list[Node] = []
    lengths, blocks, room = [np.zeros(1, np.intc)], [np.zeros(0, np.intc)], MAX_EXPORTED_ENTRIES
    for part in parts:
        if not (matrix := whole_matrix(part.problem, room // len(part.origins))):
            raise _too_large()
        nodes, hosts, starts, columns = matrix
        room -= len(columns) * len(part.origins)
        used, renumbered = np.unique(columns, return_inverse=True)
        hosts = [hosts[column] for column in used.tolist()]
        for dx, dy in part.origins:
            lengths.append(np.diff(starts))
            blocks.append(renumbered.astype(np.intc) + len(sites))
            sites += mesh.converted([(x + dx, y + dy) for x, y in hosts])
            elements += mesh.converted([(x + dx, y + dy) for x, y in nodes])
    model = Model(np.cumsum(np.concatenate(lengths)), np.concatenate(blocks), len(sites))
    return ExportedModel(model, sites, elements, "the number of the sites added")


def _is_known_to_be_too_large(placed: Placed) -> bool:
    """A perfect placement is found with no listing, so its network may be far too large for one."""
    if placed.placement.kind != "perfect" or placed.spares is not None:
        return False
    ball = ball_size(placed.t)
    return (placed.size * ball - len(placed.unavailable)) * ball > MAX_EXPORTED_ENTRIES


def _too_large() -> LimitError:
    return LimitError(
        f"the model is past the limit of {MAX_EXPORTED_ENTRIES:,} entries for export; it has one "
        "for each node and each site that serves it"
    )
