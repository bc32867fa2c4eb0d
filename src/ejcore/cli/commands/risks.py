"""`ejcore risks`."""

import argparse
from itertools import chain

from ejcore._support import counted
from ejcore.cli import _lists, _reports, _solving
from ejcore.cli._remarks import mention
from ejcore.results import csv_lines, risks_json, risks_table
from ejcore.tasks import installation_of, risks

EXAMPLE = """\
ejcore risks placed.json --out risks.csv
ejcore risks -t 1 --torus 7,7 --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _reports.add_input_flags(parser)
    _lists.add_list_flags(parser, "--unavailable", "--spares")
    _solving.add_search_flags(parser)
    _reports.add_output_flags(parser)


def run(args: argparse.Namespace) -> int:
    deployed, reader = _reports.deployed_from(args)
    unavailable, spares = reader.nodes(args.unavailable), reader.spares(args.spares)
    found = risks(deployed, unavailable=unavailable, spares=spares, **_solving.limits_from(args))
    placement = installation_of(deployed).placement
    if _reports.wants_json(args):
        _reports.deliver(chain(risks_json(found, placement.t), "\n"), args.out)
    else:
        _reports.deliver(csv_lines(risks_table(found), placement.network), args.out)
    if unproved := sum(not risk.optimal for risk in found):
        mention(f"a limit left the size unproved for {counted(unproved, 'fault')}")
    return 0
