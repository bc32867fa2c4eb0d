"""`ejcore place`."""

import argparse
from typing import Any

from ejcore.cli import _sites, _solving, _terms, _values
from ejcore.cli._wording import describe_placed
from ejcore.errors import InputError
from ejcore.networks import Distances, Graph, Name
from ejcore.tasks import least_radius, place

EXAMPLE = """\
ejcore place -t 2 --torus 12,12
ejcore place -t 3 --machine machine.json --json > placed.json
ejcore place -t 3 --machine machine.json --existing machine.json
ejcore place --count 4 --torus 12,12
ejcore place -t 480 --graph roads.graphml --length travel_time"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-t", type=_values.amount, help=_sites.RADIUS)
    add("--count", type=_values.integer, metavar="N", help="find the least t for N new resources")
    _sites.add_network_flags(parser, "the network (one is required)")
    _terms.add_term_flags(parser, "--dead", "--dead-links")
    _solving.add_search_flags(parser)
    _solving.add_result_flags(parser)


def run(args: argparse.Namespace) -> int:
    if args.t is None and args.count is None:
        raise InputError("required: -t, or --count to find the least t (see ejcore place --help)")
    if args.t is not None and args.count is not None:
        raise InputError("--count finds the least t, so give either -t or --count")
    _solving.check_result_flags(args)
    network, reader = _sites.finite_network_from(args, _sites.NETWORK_FLAGS, "place")
    _solving.check_map(args, network)
    dead, dead_links = reader.nodes(args.dead), reader.links(args.dead_links)
    terms = _terms.terms_from(args, reader)
    if isinstance(network, Distances) and (dead or dead_links):
        raise InputError(
            "distances have no routes to break: leave sites out with --unavailable, and customers "
            "with --demand"
        )
    if dead or dead_links:
        network, terms = network.without(dead, dead_links), _without(network, set(dead), terms)
    bounded = _terms.objective_of(args, "Resources") if args.count is None else "Radius: at least"
    with _solving.searching(args, bounded) as limits:
        if args.count is None:
            placed = place(args.t, network, **terms, **limits)
        else:
            placed = least_radius(network, args.count, **terms, **limits)
    return _solving.deliver(placed, describe_placed(placed), args)


def _without(network: object, dead: set[Name], terms: dict[str, Any]) -> dict[str, Any]:
    """The lists were read against the whole network, and so may name dead nodes."""
    left = dict(terms)
    # A hexagonal network knows the nodes that it lacks, and a graph does not.
    for key in terms if isinstance(network, Graph) else ("existing", "demand"):
        if isinstance(given := terms[key], list):
            left[key] = [node for node in given if node not in dead]
        elif isinstance(given, dict):
            left[key] = {node: value for node, value in given.items() if node not in dead}
    return left
