"""The flags of a search and of its result, which several commands share."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ejcore import plot
from ejcore._support import check_writable
from ejcore.cli import _values
from ejcore.cli._progress import bounds_display
from ejcore.results import Placed, Plan, Service, check_cells
from ejcore.setcover import export_path


def add_search_flags(
    parser: argparse.ArgumentParser,
    *,
    at_the_limit: str = "settle for the best found",
) -> None:
    add = parser.add_argument_group("the search").add_argument
    add(
        "--time-limit",
        type=float,
        default=30.0,
        metavar="S",
        help=f"{at_the_limit} after S seconds (default 30; inf for no limit)",
    )
    add("--threads", type=_values.integer, metavar="N", help="the default is all cores")
    add("-v", "--verbose", action="store_true", help="log each phase on standard error")


@contextmanager
def searching(args: argparse.Namespace, bounded: str) -> Iterator[dict[str, Any]]:
    """The keywords that those flags give a search. A terminal shows `bounded` before its bound."""
    with bounds_display(bounded, args.time_limit, hidden=args.verbose) as progress:
        yield {"time_limit": args.time_limit, "threads": args.threads, "progress": progress}


def objective_of(args: argparse.Namespace, usual: str) -> str:
    if getattr(args, "count", None) is not None:
        return "Radius: at least"
    if args.budget is not None:
        return "Served: at most"
    return f"{'Cost' if args.costs else usual}: at least"


def add_result_flags(parser: argparse.ArgumentParser, *, pictures: bool = True) -> None:
    add = parser.add_argument_group("the result").add_argument
    add("--json", action="store_true", help="print it as JSON")
    add("--export", type=Path, metavar="F", help="write its question as a .mps, .lp or .opb model")
    parser.set_defaults(plot=None, geojson=None)
    if pictures:
        add_picture_flags(add)


def add_picture_flags(add: Callable[..., object]) -> None:
    add("--plot", type=Path, metavar="F", help="draw it in a .svg, .png or .pdf")
    add("--geojson", type=Path, metavar="F", help="write a map of its H3 cells")


def check_map(args: argparse.Namespace, network: object) -> None:
    if args.geojson:
        check_cells(network)


def check_result_flags(args: argparse.Namespace) -> None:
    if getattr(args, "export", None):
        export_path(args.export)
    if args.plot:
        plot.check_destination(args.plot)
    if args.geojson:
        check_writable(args.geojson)


def deliver(result: Any, describe: Callable[[Any], str], args: argparse.Namespace) -> None:
    """Print a plan, a placement or a cover, and write the files that the flags ask for."""
    try:
        print(result.to_json() if args.json else describe(result), flush=True)
    except BrokenPipeError:
        if not (args.plot or args.geojson or args.export):  # with `| head`, files are still wanted
            raise
    if args.export:
        result.export(args.export)
    save_pictures(result, args)


def save_pictures(result: Plan | Placed | Service, args: argparse.Namespace) -> None:
    if args.geojson:
        result.to_geojson(args.geojson)
    if args.plot:
        plot.save_plan(result, args.plot)
