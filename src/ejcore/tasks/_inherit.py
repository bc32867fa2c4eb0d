"""How a repair takes its question over from the result that it repairs."""

from typing import Any, SupportsIndex, TypeAlias

from ejcore._support import checks
from ejcore.errors import InputError
from ejcore.networks import (
    Name,
    Network,
    Placement,
    Question,
    as_placement,
    checked_names,
    checked_partial,
    has_terms,
    is_listed,
    mesh_of,
    question_among,
    question_of,
    reach_of,
    terms_of,
)
from ejcore.results import Cover, Placed, placement_of

Repairable: TypeAlias = Placed | Cover | Placement | SupportsIndex

# A budget, a margin for faults and the sites that were there first only shape the placement.
INHERITED = "demand", "times", "partial", "unavailable", "spares", "costs"


class _AsTheResultSays(int):
    """The default of `partial`. A False that the caller gives replaces the result's own."""

    def __repr__(self) -> str:
        return "False"


UNSTATED: Any = _AsTheResultSays()


def repair_asked(arguments: dict[str, Any]) -> tuple[Placement, Question]:
    """The placement and the question of a repair or a controller, given its `locals()`.

    A keyword replaces the term of a result, except that `unavailable` adds to it.
    """
    given, question = arguments["placement"], question_among(arguments)
    terms = vars(question)
    if (times := terms["times"]) is None:
        del terms["times"]
    elif hasattr(type(times), "__index__") and not getattr(times, "ndim", 0):
        terms["times"] = checks.integer(times, "times")
    if terms["partial"] is UNSTATED:
        del terms["partial"]
    else:
        terms["partial"] = checked_partial(terms["partial"])
    if not isinstance(given, (Placed, Cover)):
        return as_placement(given), question

    placement = placement_of(given)
    if isinstance(given, Cover) and question.demand is not None:
        terms["demand"] = checked_names(question.demand, "demand")  # which is read twice
    inherited = {key: term for key, term in terms_of(given).items() if key in INHERITED}
    terms = inherited | {key: term for key, term in terms.items() if term is not None}
    added = site_names(placement, question.unavailable, "unavailable")
    question = question_of(**terms | {"unavailable": (*given.unavailable, *added)})
    network = placement.network
    is_uneven = isinstance(network, Network) and not mesh_of(network).is_whole
    if given.unserved_count and is_uneven and not has_terms(question):
        # With no terms, a repair would also serve what the network's own gaps have cut off.
        question = question_of(question, demand=tuple(network))
    return placement, question


def is_by_listing(placement: Placement, question: Question) -> bool:
    """Whether the repair goes node by node, and not by the geometry of hexagons."""
    if not has_terms(question):
        return is_listed(placement.network)
    if placement.network is None:
        raise InputError(
            f"demand, times and costs need a finite network, not {placement}; give the placement "
            "a Network (on the command line, a flag such as --torus)"
        )
    return True


def site_names(placement: Placement, given: Any, what: str) -> tuple[Name, ...]:
    """A user's sites, checked and sorted."""
    if not is_listed(placement.network):
        mesh = mesh_of(placement.network)
        return mesh.shown(mesh.read(given, what))
    reach = reach_of(placement.network, placement.t)
    return tuple(reach.sites[site] for site in reach.read_sites(given, what).tolist())
