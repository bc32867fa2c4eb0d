"""The columns that every audit of several faults shares."""

from collections import Counter
from collections.abc import Iterable
from typing import TypeAlias

from ejcore._cover import multiplicity_histogram
from ejcore._support import Node
from ejcore.paper._accounting import alternating_sum, intersection_masses
from ejcore.paper._audits._settings import Settings
from ejcore.results import placement_on
from ejcore.tasks import repair

Row: TypeAlias = list[object]
ReadRow: TypeAlias = dict[str, str]

REPAIR_COLUMNS = (
    "lattice", "t", "q", "size", "lower_bound", "proved", "saving", "failed", "replacements",
    "uncovered", "multiplicities", "max_multiplicity", "overlap", "p2", "p3", "p4", "p_higher",
    "residual", "excess",
)  # fmt: skip


def repair_row(settings: Settings, t: int, failed: list[Node]) -> Row:
    placement = placement_on(settings.lattice, t)
    plan = repair(placement, failed, time_limit=settings.time_limit, threads=1)
    # Coverage is counted afresh, so that `uncovered` and `residual` test the solver's word.
    served = multiplicity_histogram(t, plan.failed, plan.replacements)
    masses, most, q = intersection_masses(served), max(served), len(plan.failed)
    return [
        settings.lattice,
        t,
        q,
        plan.size,
        plan.lower_bound,
        plan.optimal,
        2 * q - plan.size,
        nodes_text(plan.failed),
        nodes_text(plan.replacements),
        served.get(0, 0),
        _list_text([served.get(times, 0) for times in range(1, most + 1)]),
        most,
        plan.overlap,
        *[masses.get(j, 0) for j in (2, 3, 4)],
        _list_text([masses[j] for j in range(5, most + 1)]),
        plan.overlap - alternating_sum(masses),
        plan.overlap - q * t * t,
    ]


def nodes_text(nodes: Iterable[Node]) -> str:
    """JSON, which no spreadsheet takes for a number, a date or a formula."""
    return f"[{','.join([f'[{x},{y}]' for x, y in nodes])}]"


def _list_text(numbers: list[int]) -> str:
    return f"[{','.join(map(str, numbers))}]"


def tally_text(counts: Counter[int]) -> str:
    return ", ".join(f"{size}: {count:,}" for size, count in sorted(counts.items()))


def values_text(values: Iterable[int]) -> str:
    """Rising numbers as the command line takes them: 1..3,10."""
    runs: list[list[int]] = []
    for value in values:
        if runs and runs[-1][1] == value - 1:
            runs[-1][1] = value
        else:
            runs.append([value, value])
    return ",".join(str(first) if first == last else f"{first}..{last}" for first, last in runs)
