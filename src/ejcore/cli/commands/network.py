"""`ejcore network`."""

import argparse

from ejcore._geometry import describe_radii
from ejcore._support import ball_size
from ejcore.cli import _sites, _values
from ejcore.cli._wording import MOST_LISTED, NOT_LISTED, node_lines
from ejcore.errors import InputError, LimitError
from ejcore.networks import Network, Placement, layout_of, mesh_of

EXAMPLE = """\
ejcore network 10,8 -t 4
ejcore network --torus 7,7
ejcore network --machine machine.json"""

FLAGS = "A,B, --torus, --machine or --nodes"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("network", nargs="?", type=_values.pair, metavar="A,B", help="EJ(A, B)")
    add("-t", type=_values.integer, help="list the resources of the perfect placement of radius T")
    _sites.add_network_flags(parser, "another network than EJ(A, B)", ej=False)


def run(args: argparse.Namespace) -> int:
    if args.network and (args.torus, args.machine, args.nodes) != (None, None, None):
        raise InputError(f"give either {FLAGS}, not two of them")
    network, _ = _sites.finite_network_from(args, FLAGS, "network")
    mesh = mesh_of(network)
    placement = None if args.t is None else Placement(args.t, network)
    print(f"Network:            {network}")
    if network.axes == 120:
        print("Axes:               120 degrees apart")
    print(f"Nodes:              {network.order:,}, labelled 0 to {network.order - 1}")
    print(f"Diameter:           {_diameter(network)}")
    radii = describe_radii(mesh) if mesh.sides else "any radius"
    caveat = " in the whole lattice; ejcore place allows for edges and damage"
    print(f"Perfect placements: {radii}{'' if mesh.is_whole else caveat}")
    if placement:
        resources = None
        count = network.order // ball_size(placement.t)
        if count <= MOST_LISTED or not mesh.is_whole:
            count = len(resources := mesh.shown(layout_of(placement).listed()))
        print(f"Resources:          {count:,}, in {placement}")
        if not mesh.is_whole:
            print("                    (edges and damage can leave nodes out of their reach)")
        is_listed = resources is not None and count <= MOST_LISTED
        print(*node_lines(resources or (), network) if is_listed else [NOT_LISTED], sep="\n")
    return 0


def _diameter(network: Network) -> str:
    try:
        hops = network.diameter
    except LimitError as error:
        return f"not computed: {error}"
    return f"{hops:,}" if isinstance(hops, int) else "infinite: the network is in several parts"
