"""The steps that `place` and `set_cover` share, from a user's terms to the members of a result."""

from typing import Any

import numpy as np

from ejcore._support import Allowance, show
from ejcore.domains.graphs import AmountProgress, Covering, Needs, as_amount, named, read_needs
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
    covering = Covering(needs)
    covering.check_feasible(result)
    found = covering.solve(limits, progress, start=lattice_start(needs))
    sites, members = described(needs, stated, found.added)
    bound = "lower_bound" if needs.budget is None else "upper_bound"
    return sites, members | {
        bound: covering.objective(found.bound),
        "optimal": found.value == found.bound,
        "stopped": None if found.value == found.bound else found.stopped or "time",
        "proofs": found.steps,
    }


def lattice_start(needs: Needs) -> Array | None:
    """On a wrapped network, a lattice is a cover that a local search would seldom come upon."""
    reach = needs.reach
    is_even = needs.costs is None and needs.budget is None and needs.times == 1
    if not (is_even and isinstance(reach.network, Network)):
        return None
    mesh = mesh_of(reach.network)
    return reach.read_sites(mesh.shown(lattice_cover(reach.t, mesh)), "a lattice", absent=True)


def described(needs: Needs, stated: Question, added: Array) -> tuple[tuple[Name, ...], Members]:
    """All the sites once these are added, and those members of a result that take no search."""
    reach, sites = needs.reach, np.sort(np.concatenate([needs.existing, added]))
    is_served = reach.times_served(sites, needs.times)[needs.demand] >= needs.times
    unserved = needs.demand[~is_served]
    served = as_amount(needs.weight_of(np.flatnonzero(is_served)))
    return named(reach.sites, sites), terms_of(stated) | {
        "size": len(sites),
        "cost": as_amount(needs.cost_of(added)),
        "lower_bound": 0,
        "served": served,
        "upper_bound": served,
        "unserved": named(reach.elements, unserved[:MAX_UNSERVED_LISTED]),
        "unserved_count": len(unserved),
    }
