"""Rules: repairs in closed form, for every radius from some radius on."""

import math
from collections.abc import Iterable

from ejcore._support import NodeLike, allowance
from ejcore.results import (
    LatticeName,
    Objective,
    Rule,
    checked_cells,
    checked_lattice,
    checked_objective,
)
from ejcore.tasks._rule_guesses import QUICK_ATTEMPTS, Guesses
from ejcore.tasks._rule_overlap import least_overlap_rule


def rule(
    cells: Iterable[NodeLike],
    *,
    lattice: LatticeName = "perfect",
    objective: Objective = "size",
    time_limit: float | None = 30.0,
) -> Rule:
    """The fewest replacements for these failed cells, in closed form, proved for all large t.

    Cell (i, j) is the resource i·(t + 1, t) + j·(−t, 2t + 1), or with `lattice="paper"`
    i·(t, −1) + j·(1, t + 1). The replacements have the least overlap found, and with
    `objective="overlap"` that is proved the least too. If no rule is proved in `time_limit`
    seconds, this raises `EJError`.
    """
    question = checked_lattice(lattice), checked_cells(cells), allowance(time_limit).deadline
    if checked_objective(objective) == "overlap":
        return least_overlap_rule(*question)
    return Guesses.thorough(*question).rule()


def quick_rule(cells: Iterable[NodeLike], lattice: LatticeName) -> Rule:
    """The first rule that is proved, whatever its overlap."""
    guesses = Guesses(lattice, failed := checked_cells(cells), math.inf)
    for attempt in QUICK_ATTEMPTS:
        guesses.solve([attempt])
        if proved := guesses.proved():
            return proved
    return rule(failed, lattice=lattice, time_limit=None)
