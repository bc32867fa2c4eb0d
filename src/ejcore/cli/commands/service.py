"""`ejcore service`."""

import argparse
from itertools import chain

from ejcore._support import check_room, counted
from ejcore.cli import _reports, _solving
from ejcore.cli._remarks import mention
from ejcore.results import csv_lines
from ejcore.tasks import service

EXAMPLE = """\
ejcore service placed.json --out routes.csv
ejcore service -t 1 --torus 7,7 --links"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _reports.add_input_flags(parser)
    add = _reports.add_output_flags(parser)
    add("--links", action="store_true", help="a row of CSV for each link in use, not each node")
    add(
        "--nearest", action="store_true", help="give each node its nearest site, whatever the loads"
    )
    _solving.add_picture_flags(add)


def run(args: argparse.Namespace) -> int:
    _solving.check_result_flags(args)
    served = service(_reports.deployed_from(args)[0], balance=not args.nearest)
    network = served.placement.network
    _solving.check_map(args, network)
    wants_json = _reports.wants_json(args)
    if args.out and (wants_json or not args.links):
        check_room(args.out, served._route_nodes * len("0, "))
    _solving.save_pictures(served, args)
    if wants_json:
        _reports.deliver(chain(served._json_pieces(), "\n"), args.out)
    else:
        table = served._link_table() if args.links else served._table_to_stream()
        _reports.deliver(csv_lines(table, network), args.out)
    if served.unserved:
        mention(f"no living resource reaches {counted(len(served.unserved), served._reach.noun)}")
    return 0
