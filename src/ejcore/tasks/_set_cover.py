"""The cheapest sites that serve a demand, given only what each site serves."""

from collections.abc import Iterable
from typing import Any

from ejcore._support import allowance, show
from ejcore.domains.graphs import AmountProgress
from ejcore.errors import InputError
from ejcore.networks import (
    AsListed,
    Name,
    Partial,
    Survive,
    as_sets,
    checked_names,
    distinct,
    question_among,
)
from ejcore.results import Cover
from ejcore.tasks._deploy import check_progress, deploy


def set_cover(
    sets: Any,
    *,
    demand: Iterable[Name] | None = None,
    costs: Any = None,
    existing: Iterable[Name] = (),
    times: Any = 1,
    budget: float | None = None,
    weights: Any = None,
    partial: Partial = False,
    survive: Survive | None = None,
    unavailable: Iterable[Name] = (),
    spares: Iterable[Name] | None = None,
    time_limit: float | None = 30.0,
    threads: int | None = None,
    progress: AmountProgress | None = None,
) -> Cover:
    """The cheapest choice of sites that serves all the demand.

    `sets` maps each site to the elements that it serves. It may also be a SciPy sparse matrix, a
    NumPy boolean matrix or a boolean data frame, with a row for each element and a column for each
    site. `demand` defaults to all that some site serves, and for a matrix to every row. The other
    arguments are as for `place`.
    """
    limits = allowance(time_limit, threads)
    check_progress(progress)
    family = as_sets(sets)
    if demand is not None:
        demand = checked_names(demand, "demand")
    elif len(distinct(family.members)) < len(family.elements):
        demand = list(family.elements)  # the stored sets would not show an empty row
    reach = AsListed(family, demand or ())
    if isinstance(family.elements, range) and len(reach.elements) > len(family.elements):
        stray = next(name for name in reach.elements if name not in family.elements)
        raise InputError(f"{show(stray)}, in demand, is not the number of a row of the matrix")
    question = question_among(locals())
    chosen, members = deploy(reach, question, "cover", limits, progress)
    return Cover(replacements=chosen, sets=family, **members)
