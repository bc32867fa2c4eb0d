"""`ejcore cover`."""

import argparse

from ejcore.cli import _solving, _terms
from ejcore.cli._files import add_columns_flag
from ejcore.cli._lists import reader_of_sets
from ejcore.cli._wording import describe_cover
from ejcore.readers import read_sets
from ejcore.tasks import set_cover

EXAMPLE = """\
ejcore cover sets.txt
ejcore cover sets.txt --times 2 --partial --json > cover.json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sets", metavar="F", help="an OR-Library or PACE file, or - for stdin")
    _terms.add_term_flags(parser)
    add_columns_flag(parser)
    _solving.add_search_flags(parser)
    _solving.add_result_flags(parser, pictures=False)


def run(args: argparse.Namespace) -> int:
    _solving.check_result_flags(args)
    sets, costs = read_sets(args.sets)
    terms = _terms.terms_from(args, reader_of_sets(sets))
    if terms["costs"] is None:
        terms["costs"] = costs
    with _solving.searching(args, _terms.objective_of(args, "Cost")) as limits:
        cover = set_cover(sets, **terms, **limits)
    return _solving.deliver(cover, describe_cover(cover), args)
