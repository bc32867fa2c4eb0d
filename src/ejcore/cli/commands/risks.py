"""`ejcore risks`."""

import argparse

from ejcore._support import counted
from ejcore.cli import _lists, _reports, _solving
from ejcore.cli._streams import mention
from ejcore.networks import Placement
from ejcore.results import as_csv, risks_json, risks_table
from ejcore.tasks import risks

SUMMARY = "list what each lone dead node or link would cost, the worst first"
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
    found = risks(
        deployed,
        unavailable=reader.nodes(args.unavailable),
        spares=reader.spares(args.spares),
        time_limit=args.time_limit,
        threads=args.threads,
    )
    placement = deployed if isinstance(deployed, Placement) else deployed.placement
    if _reports.wants_json(args):
        _reports.deliver(risks_json(found, placement.t), args.out)
    else:
        _reports.deliver(as_csv(risks_table(found), placement.network), args.out)
    if unproved := sum(not risk.optimal for risk in found):
        mention(f"a limit left the size unproved for {counted(unproved, 'fault')}")
    return 0
