"""The flags that state the terms of a question."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

from ejcore._support import show
from ejcore.cli._lists import Reader, add_list_flags
from ejcore.cli._sites import load
from ejcore.cli._values import amount, integer
from ejcore.networks import Name, Survive
from ejcore.results import Placed


def add_term_flags(parser: argparse.ArgumentParser, *lists: str) -> None:
    """For `place` and `cover`."""
    add = add_repair_term_flags(parser, "--existing", *lists)
    parser.set_defaults(times=1)
    add("--budget", type=amount, metavar="B", help="serve the most that this much can pay for")
    add("--weights", metavar="F", help="a table with the worth of serving each, under a budget")
    add("--weight-column", default="weight", metavar="NAME", help="the column with the weights")
    add("--survive", choices=get_args(Survive), help="keep the service if any one of these dies")
    add(
        "--partial-most", action="store_true", help="as --partial, but give the rest all it can get"
    )


def add_repair_term_flags(
    parser: argparse.ArgumentParser,
    *lists: str,
    partial: str = "serve all that can be served, and list the rest",
) -> Callable[..., object]:
    """Returns the function that adds more flags to the group."""
    add_list_flags(parser, *lists, "--demand", "--unavailable", "--spares")
    add = parser.add_argument_group("the terms").add_argument
    add(
        "--times", type=_count_or_file, metavar="K", help="serve each from K sites; or a table of K"
    )
    add("--times-column", default="times", metavar="NAME", help="the column with those")
    add("--costs", metavar="F", help="a table with the cost of each site")
    add("--cost-column", default="cost", metavar="NAME", help="the column with the costs")
    add("--partial", action="store_true", help=partial)
    return add


def _count_or_file(word: str) -> int | str:
    try:
        return integer(word)
    except argparse.ArgumentTypeError:
        if word == "-" or Path(word).exists():
            return word
        message = f"expected a whole number, or the file of a table, not {show(word)}"
        raise argparse.ArgumentTypeError(message) from None


def terms_from(args: argparse.Namespace, sites: Reader) -> dict[str, Any]:
    """The keywords for `place` or `set_cover`."""
    return {
        "existing": [site for file in args.existing for site in _existing(args, sites, file)],
        **repair_terms_from(args, sites),
        "budget": args.budget,
        "weights": sites.of_elements.values(args.weights, args.weight_column),
        "survive": args.survive,
        "partial": "most" if args.partial_most else args.partial,
    }


def repair_terms_from(args: argparse.Namespace, sites: Reader) -> dict[str, Any]:
    """The keywords for `repair`, which leave a result's terms alone if no flag is given."""
    elements, is_table = sites.of_elements, isinstance(args.times, str)
    terms = {
        "demand": elements.nodes(args.demand) if args.demand else None,
        "unavailable": sites.nodes(args.unavailable),
        "spares": sites.spares(args.spares),
        "times": elements.values(args.times, args.times_column) if is_table else args.times,
        "costs": sites.values(args.costs, args.cost_column),
    }
    return terms | {"partial": True} if args.partial else terms


def _existing(args: argparse.Namespace, reader: Reader, file: str) -> list[Name]:
    """Besides a list, this takes a result of place, or the machine for its Ethernet chips."""
    if file != "-" and Path(file).is_file():  # which can be read twice
        if reader.machine and args.machine != "-" and Path(file).samefile(args.machine):
            return reader.machine.ethernet_chips(file)
        with Path(file).open("rb") as opened:
            if b'"ejcore-placed/' in opened.read(100):
                return list(load(file, Placed.from_json).resources)
    return reader.nodes([file])


def objective_of(args: argparse.Namespace, usual: str) -> str:
    """What a search's bound is a bound on."""
    if args.budget is not None:
        return "Served: at most"
    return f"{'Cost' if args.costs else usual}: at least"
