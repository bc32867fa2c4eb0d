"""`ejcore audit`."""

import argparse
import csv
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from ejcore._support import show
from ejcore.cli._mathematics import runs, table, tally
from ejcore.cli._progress import progress_bar
from ejcore.cli._remarks import mention
from ejcore.cli._solving import add_time_limit
from ejcore.cli._values import integer
from ejcore.results import LATTICE_TITLES

if TYPE_CHECKING:
    from ejcore.paper import AuditReport

Rows = Iterable[dict[str, str]]  # as read from an audit's CSV file

EXAMPLE = """
ejcore audit two-fault --lattice paper --out results
ejcore audit census --sizes 1..5 --radii 1..3,1000000 --out results
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("audit", choices=_AUDITS)
    add("--out", type=Path, required=True, metavar="DIR", help="where to write, or to resume")
    lattice = "the perfect placement (default), or the paper's overlapping lattice"
    radii = "such as 1..3,10 (default: the paper's, and 1..3 for a census)"
    sizes = "numbers of faults (default: 3..6 for multi-fault, 1..6 for a census)"
    add("--lattice", choices=LATTICE_TITLES, default="perfect", help=lattice)
    add("--radii", type=_numbers, metavar="LIST", help=radii)
    add("--sizes", type=_numbers, metavar="LIST", help=sizes)
    add("--instances", type=integer, metavar="N", help="for multi-fault (default 19400)")
    add("--seed", type=integer, metavar="N", help="for multi-fault (default 0)")
    add_time_limit(add, "leave a row unproved")
    add("--latex", action="store_true", help="print the summary as a LaTeX table")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", type=integer, metavar="N", help="local processes (default: all cores)")
    where("--scheduler", metavar="ADDRESS", help="run on the workers of this Dask scheduler")


def run(args: argparse.Namespace) -> int:
    from ejcore.paper import audit, dask_executor

    waiting = partial(mention, "waiting for the scheduler to get a worker")
    workers = nullcontext() if args.scheduler is None else dask_executor(args.scheduler, waiting)
    with workers as executor, progress_bar(unit="batch") as bar:
        report = audit(
            args.audit,
            args.out,
            lattice=args.lattice,
            radii=args.radii,
            sizes=args.sizes,
            instances=args.instances,
            seed=args.seed,
            time_limit=args.time_limit,
            jobs=args.jobs,
            executor=executor,
            progress=partial(bar, args.audit) if bar else None,
        )
    if args.latex:
        print(_latex(args.audit, args.lattice, report))
        mention(f"the rows are in {report.table}")
    else:
        print(f"{report.summary}\nThe rows are in {report.table}")
    return 0


def _numbers(word: str) -> Iterator[int]:
    """An argparse type for 1..3,10. It is lazy, so that a huge range can be refused."""
    ranges = []
    for part in word.split(","):
        first, dots, last = part.partition("..")
        try:
            numbers = range(integer(first), integer(last if dots else first) + 1)
        except argparse.ArgumentTypeError:
            numbers = range(0)
        if not numbers:
            raise argparse.ArgumentTypeError(
                f"expected whole numbers and rising ranges such as 1..3,10, not {show(word)}"
            )
        ranges.append(numbers)
    return chain(*ranges)


def _latex(name: str, lattice: str, report: "AuditReport") -> str:
    columns, heads, summarize = _AUDITS[name]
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


_AUDITS = {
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
