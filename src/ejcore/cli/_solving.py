"""The flags of a search and of its result, which `repair`, `place` and `watch` share."""

import argparse
from pathlib import Path

from ejcore import plot
from ejcore.cli import _values
from ejcore.results import Placed, Plan


def add_search_flags(parser: argparse.ArgumentParser, *, threads: bool = True) -> None:
    add = parser.add_argument_group("the search").add_argument
    add(
        "--time-limit",
        type=float,
        default=30.0,
        metavar="S",
        help="settle for the best found after S seconds (default 30; inf for no limit)",
    )
    if threads:
        add("--threads", type=_values.integer, metavar="N", help="the default is all cores")
    add("-v", "--verbose", action="store_true", help="log each phase on standard error")


def add_result_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the result").add_argument
    add("--json", action="store_true", help="print it as JSON")
    add("--plot", type=Path, metavar="F", help="draw it in a .svg, .png or .pdf")


def check_result_flags(args: argparse.Namespace) -> None:
    if args.plot:
        plot.check_destination(args.plot)


def deliver(result: Plan | Placed, text: str, picture: Path | None) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:
        if not picture:  # with `| head`, the picture is still wanted
            raise
    if picture:
        plot.save_plan(result, picture)
