"""`ejcore repairs`."""

import argparse
import json
from decimal import Decimal

from ejcore.cli import _sites, _solving
from ejcore.cli.commands.repair import add_question_arguments, ask
from ejcore.tasks import count_repairs, repairs

EXAMPLE = """\
ejcore repairs -t 2 0,0
ejcore repairs -t 3 0,0 4,3 -3,7 --objective overlap --count"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_question_arguments(parser)
    parser.add_argument("--count", action="store_true", help="print only how many there are")
    _solving.add_search_flags(parser, "give up")


def run(args: argparse.Namespace) -> int:
    given, placement, reader = _sites.resources_from(args)
    if args.count:
        # `str` refuses an int of more than 4,300 digits.
        print(Decimal(ask(count_repairs, args, given, placement, reader)))
        return 0
    labelled = reader.labelled
    for nodes in ask(repairs, args, given, placement, reader):
        print(json.dumps(sorted(map(labelled.label, nodes)) if labelled else nodes))
    return 0
