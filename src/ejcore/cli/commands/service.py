"""`ejcore service`."""

import argparse

from ejcore._support import counted
from ejcore.cli import _reports, _solving
from ejcore.cli._remarks import mention
from ejcore.results import as_csv
from ejcore.tasks import service

EXAMPLE = """\
ejcore service placed.json --out routes.csv
ejcore service -t 1 --torus 7,7 --links"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _reports.add_input_flags(parser)
    add = _reports.add_output_flags(parser)
    add("--links", action="store_true", help="a row of CSV for each link in use, not each node")
    _solving.add_picture_flags(add)


def run(args: argparse.Namespace) -> int:
    _solving.check_result_flags(args)
    served = service(_reports.deployed_from(args)[0])
    network = served.placement.network
    _solving.check_map(args, network)
    _solving.save_pictures(served, args)
    if _reports.wants_json(args):
        text = served.to_json()
    else:
        text = as_csv(served._link_table() if args.links else served._table(), network)
    _reports.deliver(text, args.out)
    if served.unserved:
        mention(f"no living resource reaches {counted(len(served.unserved), 'node')}")
    return 0
