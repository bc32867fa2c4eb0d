"""`ejcore audit`."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path

from ejcore._support import show
from ejcore.cli import _values
from ejcore.cli._audit_tables import audit_latex
from ejcore.cli._streams import mention

SUMMARY = "repeat one of the paper's audits, or take a census of fault shapes, as CSV"
EXAMPLE = """
ejcore audit two-fault --lattice paper --out results
ejcore audit census --sizes 1..5 --radii 1..3,1000000 --out results
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("audit", choices=["one-fault", "two-fault", "multi-fault", "census"])
    add("--out", type=Path, required=True, metavar="DIR", help="where to write, or to resume")
    add(
        "--lattice",
        choices=["perfect", "paper"],
        default="perfect",
        help="the perfect placement (default), or the paper's overlapping lattice",
    )
    add(
        "--radii",
        type=_numbers,
        metavar="LIST",
        help="such as 1..3,10 (default: the paper's, and 1..3 for a census)",
    )
    add(
        "--sizes",
        type=_numbers,
        metavar="LIST",
        help="numbers of faults (default: 3..6 for multi-fault, 1..6 for a census)",
    )
    add("--instances", type=_values.integer, metavar="N", help="for multi-fault (default 19400)")
    add("--seed", type=_values.integer, metavar="N", help="for multi-fault (default 0)")
    add(
        "--time-limit",
        type=float,
        default=30.0,
        metavar="S",
        help="seconds until a row is left unproved (default 30; inf for none)",
    )
    add("--latex", action="store_true", help="print the summary as a LaTeX table")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", type=_values.integer, metavar="N", help="local processes (default: all cores)")
    where("--scheduler", metavar="ADDRESS", help="run on the workers of this Dask scheduler")


def run(args: argparse.Namespace) -> int:
    from ejcore.paper import audit

    with ExitStack() as stack:
        executor = None
        if args.scheduler is not None:
            from ejcore.paper import dask_executor

            executor = stack.enter_context(dask_executor(args.scheduler, _mention_no_workers))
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
            progress=stack.enter_context(_progress_bar(args.audit)),
        )
    if args.latex:
        print(audit_latex(args.audit, args.lattice, report))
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
            numbers = range(_values.integer(first), _values.integer(last if dots else first) + 1)
        except argparse.ArgumentTypeError:
            numbers = range(0)
        if not numbers:
            raise argparse.ArgumentTypeError(
                f"expected whole numbers and rising ranges such as 1..3,10, not {show(word)}"
            )
        ranges.append(numbers)
    return chain(*ranges)


def _mention_no_workers() -> None:
    print("ejcore: waiting for the scheduler to get a worker", file=sys.stderr)


@contextmanager
def _progress_bar(name: str) -> Iterator[Callable[[int, int], None] | None]:
    if not (sys.stderr and sys.stderr.isatty()):
        yield None
        return
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # its thread would be running when the workers fork
    with ExitStack() as stack:
        bar = None

        def report(done: int, total: int) -> None:
            nonlocal bar
            if bar is None:
                bar = tqdm(desc=name, total=total, initial=done, unit="batch", miniters=1)
                stack.enter_context(bar)
            bar.update(done - bar.n)

        yield report
