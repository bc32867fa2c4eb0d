"""`ejcore place`."""

import argparse

from ejcore.cli import _lists, _sites, _solving, _values
from ejcore.cli._progress import bounds_display
from ejcore.cli._wording import describe_placed
from ejcore.tasks import place

SUMMARY = "find the fewest resources that serve every node of a network"
EXAMPLE = """\
ejcore place -t 2 --torus 12,12
ejcore place -t 3 --machine machine.json --json > placed.json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-t", type=_values.integer, required=True, help="the hops within which a resource serves"
    )
    _sites.add_network_flags(parser, "the network (one is required)")
    _lists.add_list_flags(parser, "--dead", "--dead-links", "--unavailable", "--spares")
    _solving.add_search_flags(parser)
    _solving.add_result_flags(parser)


def run(args: argparse.Namespace) -> int:
    _solving.check_result_flags(args)
    network, reader = _sites.finite_network_from(args, _sites.NETWORK_FLAGS, "place")
    with bounds_display("Resources", args.time_limit, hidden=args.verbose) as progress:
        placed = place(
            args.t,
            network.without(reader.nodes(args.dead), reader.links(args.dead_links)),
            unavailable=reader.nodes(args.unavailable),
            spares=reader.spares(args.spares),
            time_limit=args.time_limit,
            threads=args.threads,
            progress=progress,
        )
    _solving.deliver(placed, placed.to_json() if args.json else describe_placed(placed), args)
    return 0
