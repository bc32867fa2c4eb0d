"""The set-cover engine. It knows numbered rows and columns, and nothing of what they stand for.

A question comes either as a `Model`, which `_solve` presolves and splits into parts, or as a
`_domain.Domain`, which lists rows and columns on request. `_search` then runs its techniques in
rounds, each through the interface of `_technique`:

- For a plain question, in which every need and cost is 1, `_small_search` is tried first. After it,
  `_row_generation` raises the bound with `_relaxation` and `_sweep`, while `_multistart` looks for
  covers with `_weighting_search`.
- For any other question, `_cost_search` and `_neighbourhoods` look for covers, or under a budget
  `_annealing` does.
- For either kind, `_branch_and_cut` raises the bound once the whole matrix is listed, and so does
  `_core_search` if all columns cost the same.
"""

from typing import TYPE_CHECKING

from ejcore._support import loaded_on_use
from ejcore.setcover._crew import Crew, Progress
from ejcore.setcover._growing import GrowingMatrix
from ejcore.setcover._meter import Exhausted, OutOfMemory
from ejcore.setcover._model import MAX_ENTRIES, MAX_TOTAL, Model, Solution, Step
from ejcore.setcover._solve import first_cause, solve

if TYPE_CHECKING:
    from ejcore.setcover._counting import best_covers, cheapest_covers
    from ejcore.setcover._diagram import Diagram
    from ejcore.setcover._export import MAX_EXPORTED_ENTRIES, ExportedModel, export_path
else:
    _homes = dict.fromkeys(("best_covers", "cheapest_covers"), f"{__name__}._counting")
    _homes["Diagram"] = f"{__name__}._diagram"
    _homes |= dict.fromkeys(
        ("MAX_EXPORTED_ENTRIES", "ExportedModel", "export_path"), f"{__name__}._export"
    )
    __getattr__, __dir__ = loaded_on_use(__name__, _homes)

__all__ = [
    "MAX_ENTRIES",
    "MAX_EXPORTED_ENTRIES",
    "MAX_TOTAL",
    "Crew",
    "Diagram",
    "Exhausted",
    "ExportedModel",
    "GrowingMatrix",
    "Model",
    "OutOfMemory",
    "Progress",
    "Solution",
    "Step",
    "best_covers",
    "cheapest_covers",
    "export_path",
    "first_cause",
    "options",
    "solve",
]
