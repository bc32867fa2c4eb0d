"""`ejcore audit`."""

import argparse
from collections.abc import Iterator
from contextlib import nullcontext
from functools import partial
from itertools import chain
from pathlib import Path

from ejcore._support import show
from ejcore.cli._audit_tables import AUDITS, latex_table
from ejcore.cli._progress import progress_bar
from ejcore.cli._remarks import mention
from ejcore.cli._solving import add_time_limit
from ejcore.cli._values import integer
from ejcore.results import LATTICE_TITLES

EXAMPLE = """
ejcore audit two-fault --lattice paper --out results
ejcore audit census --sizes 1..5 --radii 1..3,1000000 --out results
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("audit", choices=AUDITS)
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
        print(latex_table(args.audit, args.lattice, report))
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
