"""Sums an audit's rows up as a LaTeX table."""

import csv
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ejcore.cli._mathematics import runs, table, tally
from ejcore.results import LATTICE_TITLES

if TYPE_CHECKING:
    from ejcore.paper import AuditReport

Rows = Iterable[dict[str, str]]  # as read from an audit's CSV file


def latex_table(name: str, lattice: str, report: "AuditReport") -> str:
    columns, heads, summarize = AUDITS[name]
    with report.table.open(encoding="ascii", newline="") as file:
        rows = list(summarize(row for row in csv.DictReader(file) if row["proved"] == "True"))
    state = f"{report.unproved:,} unproved and left out" if report.unproved else "all proved"
    caption = f"The {name} audit on {LATTICE_TITLES[lattice]}. Rows: {report.rows:,}, {state}."
    return table(caption, columns, heads, rows)


def _one_fault(rows: Rows) -> Iterator[list[object]]:
    for row in rows:
        counts = (int(row[key]) for key in ("size", "covers", "least_overlap", "optimal_covers"))
        yield [row["t"], *(f"{n:,}" for n in counts), "yes" if row["canonical"] == "True" else "no"]


def _two_fault(rows: Rows) -> Iterator[list[object]]:
    by_radius: dict[int, Counter[int]] = defaultdict(Counter)
    for row in rows:
        by_radius[int(row["t"])][int(row["size"])] += 1
    for t, sizes in [*by_radius.items(), ("All", sum(by_radius.values(), Counter[int]()))]:
        yield [t, f"{sizes.total():,}", tally(sizes)]


def _multi_fault(rows: Rows) -> Iterator[list[object]]:
    savings: dict[int, Counter[int]] = defaultdict(Counter)
    multiplicity: Counter[int] = Counter()
    for row in rows:
        savings[faults := int(row["q"])][int(row["saving"])] += 1
        multiplicity[faults] = max(multiplicity[faults], int(row["max_multiplicity"]))
    for faults, counts in sorted(savings.items()):
        mean = sum(saving * count for saving, count in counts.items()) / counts.total()
        yield [faults, f"{counts.total():,}", f"{mean:.2f}", max(counts), multiplicity[faults]]


def _census(rows: Rows) -> Iterator[list[object]]:
    """Radii with the same counts share a row."""
    tallies: dict[tuple[int, int], Counter[int]] = defaultdict(Counter)
    for row in rows:
        tallies[int(row["q"]), int(row["t"])][int(row["size"])] += 1
    radii = defaultdict(list)
    for (faults, t), sizes in sorted(tallies.items()):
        radii[faults, sizes.total(), tally(sizes)].append(t)
    for (faults, shapes, counts), alike in radii.items():
        yield [faults, runs(alike, ", "), f"{shapes:,}", counts]


# By audit: the alignment of the columns, their heads, and what gives the rows.
AUDITS = {
    "one-fault": (
        "rrrrrl",
        ["$t$", "Replacements", "Repairs", "Least overlap", "Best repairs", "Canonical"],
        _one_fault,
    ),
    "two-fault": ("rrl", ["$t$", "Pairs", "Repair number: pairs"], _two_fault),
    "multi-fault": (
        "rrrrr",
        ["Faults", "Instances", "Mean saving", "Best saving", "Greatest multiplicity"],
        _multi_fault,
    ),
    "census": ("rlrl", ["Faults", "$t$", "Shapes", "Repair number: shapes"], _census),
}
