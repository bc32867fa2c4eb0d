"""`ejcore network`."""

import argparse

from ejcore._geometry import describe_radii
from ejcore._support import ball_size
from ejcore.cli import _values
from ejcore.cli._wording import node_lines
from ejcore.errors import InputError
from ejcore.network import mesh_of
from ejcore.placement import Placement, layout_of

MOST_LISTED = 10_000

SUMMARY = "describe a network and its perfect placements"
EXAMPLE = """\
ejcore network 10,8 -t 4
ejcore network --torus 7,7"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("network", nargs="?", type=_values.pair, metavar="A,B", help="EJ(A, B)")
    parser.add_argument("--torus", type=_values.pair, metavar="W,H", help="a W by H torus instead")
    parser.add_argument(
        "-t", type=_values.integer, help="list the resources of the perfect placement of radius T"
    )


def run(args: argparse.Namespace) -> int:
    network = _values.network_from(args.network, args.torus)
    if not network or (args.network and args.torus):
        raise InputError("give either A,B or --torus W,H (see ejcore network --help)")
    placement = None if args.t is None else Placement(args.t, network)
    print(f"Network:            {network}")
    print(f"Nodes:              {network.order:,}, labelled 0 to {network.order - 1}")
    print(f"Diameter:           {network.diameter:,}")
    print(f"Perfect placements: {describe_radii(mesh_of(network))}")
    if placement:
        count = network.order // ball_size(placement.t)
        print(f"Resources:          {count:,}, in {placement}")
        if count <= MOST_LISTED:
            print(*node_lines(layout_of(placement).listed(), network), sep="\n")
        else:
            print(f"  (not listed past {MOST_LISTED:,})")
    return 0
