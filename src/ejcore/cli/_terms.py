"""The flags that state a deployment's terms, which `place` and `cover` share."""

import argparse
import re
from pathlib import Path
from typing import Any

from ejcore._support import show
from ejcore.cli._lists import Reader, add_list_flags
from ejcore.cli._sites import load
from ejcore.cli._values import integer
from ejcore.networks import Name
from ejcore.results import Placed


def add_term_flags(parser: argparse.ArgumentParser, *lists: str) -> None:
    add_list_flags(parser, "--existing", "--demand", *lists, "--unavailable", "--spares")
    add = parser.add_argument_group("backup, costs and budgets").add_argument
    add("--times", type=integer, default=1, metavar="K", help="serve each from K sites")
    add("--costs", metavar="F", help="a table with the cost of each site")
    add("--budget", type=_amount, metavar="B", help="serve the most that this much can pay for")
    add("--weights", metavar="F", help="a table with the worth of serving each, under a budget")
    for noun in "cost", "weight":
        add(f"--{noun}-column", default=noun, metavar="NAME", help=f"the column with the {noun}s")
    add("--partial", action="store_true", help="serve all that can be served, and list the rest")


def _amount(word: str) -> float:
    try:
        return integer(word)
    except argparse.ArgumentTypeError:
        try:
            return float(re.sub(r",(?=\d\d?$)", ".", word))  # 12,5 is plain, but 1,200 is not
        except ValueError:
            message = f"expected a number such as 2500 or 12.5, not {show(word)}"
            raise argparse.ArgumentTypeError(message) from None


def terms_from(args: argparse.Namespace, sites: Reader, elements: Reader) -> dict[str, Any]:
    """The keywords for `place` or `set_cover`."""
    return {
        "existing": [site for file in args.existing for site in _existing(args, sites, file)],
        "demand": elements.nodes(args.demand) if args.demand else None,
        "unavailable": sites.nodes(args.unavailable),
        "spares": sites.spares(args.spares),
        "times": args.times,
        "costs": sites.values(args.costs, args.cost_column),
        "budget": args.budget,
        "weights": elements.values(args.weights, args.weight_column),
        "partial": args.partial,
    }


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
