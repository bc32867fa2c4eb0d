"""The steps that `place` and `set_cover` share, from a user's terms to the members of a result."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ejcore._support import Allowance, show
from ejcore.domains.graphs import (
    AmountProgress,
    Answer,
    Covering,
    Needs,
    Solvable,
    as_amount,
    covering_of,
    named,
    read_needs,
)
from ejcore.domains.hexagons import lattice_cover
from ejcore.errors import InputTypeError
from ejcore.networks import Array, Name, Network, Question, Reach, mesh_of, terms_of
from ejcore.results import MAX_UNSERVED_LISTED

Members = dict[str, Any]  # of a Placed or a Cover, by name


def check_progress(progress: object) -> None:
    if progress is not None and not callable(progress):
        raise InputTypeError(f"progress must be a function or None, not {show(progress)}")


def deploy(
    reach: Reach,
    question: Question,
    result: str,
    limits: Allowance,
    progress: AmountProgress | None,
) -> tuple[tuple[Name, ...], Members]:
    """All the sites, the existing ones included, and the other members of the `result`."""
    needs, stated = read_needs(reach, question)
    covering = covering_of(needs)
    covering.check_feasible(result)
    found = covering.solve(limits, progress, start=lattice_start(needs))
    if needs.budget is not None and not found.value:
        found = found._replace(added=_thriftily(covering, found.added, limits, progress))
    sites, members = described(needs, stated, found)
    bound = "lower_bound" if needs.budget is None else "upper_bound"
    return sites, members | {
        bound: covering.objective(found.bound),
        "optimal": found.value == found.bound,
        "stopped": None if found.value == found.bound else found.stopped or "time",
    }


def _thriftily(
    covering: Solvable, added: Array, limits: Allowance, progress: AmountProgress | None
) -> Array:
    """Where a budget pays for all that can be served, the cheapest sites that serve as much."""
    needs, served = covering.needs, covering.objective(0)
    needs = replace(needs, demand=covering.rows, budget=None, weights=None)
    report = progress and (lambda *_: progress(served, served))
    lattice = lattice_start(needs)
    start = lattice if lattice is not None and 0 < len(lattice) < len(added) else added
    return min(Covering(needs).solve(limits, report, start=start).added, added, key=needs.cost_of)


def lattice_start(needs: Needs) -> Array | None:
    """On a wrapped network, a lattice is a cover that a local search would seldom come upon."""
    reach = needs.reach
    is_even = (
        needs.costs is None and needs.budget is None and needs.most_times == 1 and not needs.survive
    )
    if not (is_even and isinstance(reach.network, Network)):
        return None
    mesh = mesh_of(reach.network)
    return reach.read_sites(mesh.shown(lattice_cover(reach.t, mesh)), "a lattice", absent=True)


def described(needs: Needs, stated: Question, found: Answer) -> tuple[tuple[Name, ...], Members]:
    """All the sites once an answer's are added, and those members that take no further search."""
    reach, added = needs.reach, found.added
    sites, unserved = np.sort(np.concatenate([needs.existing, added])), needs.left_short(added)
    served = as_amount(needs.weight_of(np.setdiff1d(needs.demand, unserved, assume_unique=True)))
    return named(reach.sites, sites), terms_of(stated) | {
        "size": len(sites),
        "cost": as_amount(needs.cost_of(added)),
        "lower_bound": 0,
        "served": served,
        "upper_bound": served,
        "unserved": named(reach.elements, unserved[:MAX_UNSERVED_LISTED]),
        "unserved_count": len(unserved),
        "proofs": found.steps,
        "_threats": named_threats(reach, found.threats),
    }


def named_threats(reach: Reach, threats: Iterable[tuple[int, int, int]]) -> tuple[Any, ...]:
    return tuple([(reach.sites[p], reach.sites[q], reach.elements[node]) for p, q, node in threats])
