"""The flags of a search and of its result, which several commands share."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ejcore import plot, results
from ejcore._support import check_writable, counted
from ejcore.cli._progress import bounds_display
from ejcore.cli._remarks import mention
from ejcore.cli._values import integer
from ejcore.errors import InputError
from ejcore.results import Cover, Placed, Plan, Service
from ejcore.setcover import export_path


def add_time_limit(add: Callable[..., object], then: str, default: float = 30.0) -> None:
    meaning = f"{then} after S seconds (default {default:g}; inf for no limit)"
    add("--time-limit", type=float, default=default, metavar="S", help=meaning)


def add_search_flags(
    parser: argparse.ArgumentParser, then: str = "settle for the best found"
) -> None:
    add = parser.add_argument_group("the search").add_argument
    add_time_limit(add, then)
    add("--threads", type=integer, metavar="N", help="the default is all cores")
    add("-v", "--verbose", action="store_true", help="log each phase on standard error")


def limits_from(args: argparse.Namespace) -> dict[str, Any]:
    return {"time_limit": args.time_limit, "threads": args.threads}


@contextmanager
def searching(args: argparse.Namespace, bounded: str) -> Iterator[dict[str, Any]]:
    """The keywords that those flags give a search. A terminal shows `bounded` before its bound."""
    with bounds_display(bounded, args.time_limit) as progress:
        yield limits_from(args) | {"progress": None if args.verbose else progress}


def add_result_flags(parser: argparse.ArgumentParser, *, pictures: bool = True) -> None:
    add = parser.add_argument_group("the result").add_argument
    add("--json", action="store_true", help="print it as JSON")
    add("--export", type=Path, metavar="F", help="write its question as a .mps, .lp or .opb model")
    add("--minimize", action="store_true", help="negate its objective if that is maximised")
    parser.set_defaults(plot=None, geojson=None)
    if pictures:
        add_picture_flags(add)


def add_picture_flags(add: Callable[..., object]) -> None:
    add("--plot", type=Path, metavar="F", help="draw it in a .svg, .png or .pdf")
    add(
        "--geojson",
        type=Path,
        metavar="F",
        help="write a map of its H3 cells, or its points in degrees",
    )


def check_map(args: argparse.Namespace, network: object) -> None:
    if args.plot:
        plot.check_drawable(network)
    if args.geojson:
        results.check_map(network)


def check_result_flags(args: argparse.Namespace) -> None:
    if getattr(args, "export", None):
        export_path(args.export)
    elif getattr(args, "minimize", False):
        raise InputError("--minimize says how --export writes a model, so it needs --export")
    if args.plot:
        plot.check_destination(args.plot)
    if args.geojson:
        check_writable(args.geojson)


def deliver(result: Any, summary: Iterator[str], args: argparse.Namespace) -> int:
    """Print the result, write the files that the flags ask for, and return the exit code."""
    try:
        print(result.to_json() if args.json else "\n".join(summary), flush=True)
    except BrokenPipeError:
        if not (args.plot or args.geojson or args.export):  # with `| head`, files are still wanted
            raise
    if args.export:
        result.export(args.export, minimize=args.minimize)
    save_pictures(result, args)
    # A budget is expected to leave some demand unserved, and so that is no failure.
    if not result.unserved_count or getattr(result, "budget", None) is not None:
        return 0
    if args.json:
        kind = "plan" if isinstance(result, Plan) else "result"
        noun = "element" if isinstance(result, Cover) else "node"
        mention(f"the {kind} leaves {counted(result.unserved_count, noun)} unserved")
    return 1


def save_pictures(result: Plan | Placed | Service, args: argparse.Namespace) -> None:
    if args.geojson:
        result.to_geojson(args.geojson)
    if args.plot:
        plot.save_plan(result, args.plot)
