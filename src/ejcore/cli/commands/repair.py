"""`ejcore repair`."""

import argparse
from collections.abc import Callable
from typing import TypeVar

from ejcore._support import Node
from ejcore.cli import _lists, _sites, _solving, _terms
from ejcore.cli._remarks import mention_absent_nodes
from ejcore.cli._wording import describe_plan
from ejcore.errors import InfeasibleError, InputError
from ejcore.networks import Network, Placement
from ejcore.tasks import repair

Answer = TypeVar("Answer")

EXAMPLE = """\
ejcore repair -t 4 0,0 5,4 -4,9
ejcore repair -t 1 --torus 7,7 --labels 0 9 --json
ejcore repair --placement placed.json --dead dead.csv --plot repair.png"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_question_arguments(parser)
    _solving.add_search_flags(parser)
    _solving.add_result_flags(parser)


def add_question_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    failed = "the failed resources, which still route; a graph's by name"
    add("failed", nargs="*", metavar="X,Y", help=failed)
    add("--labels", action="store_true", help="every node is an integer label of the network")
    add(
        "--objective",
        choices=["size", "overlap"],
        default="size",
        help="prove the fewest replacements (default), or also their least overlap",
    )
    _sites.add_placement_flags(parser)
    _terms.add_repair_term_flags(parser, "--file", "--dead", "--dead-links")


def run(args: argparse.Namespace) -> int:
    _solving.check_result_flags(args)
    given, placement, reader = _sites.resources_from(args)
    _solving.check_map(args, placement.network)
    plan = ask(repair, args, given, placement, reader)
    return _solving.deliver(plan, describe_plan(plan, reader.labelled), args)


def ask(
    task: Callable[..., Answer],
    args: argparse.Namespace,
    given: object,
    placement: Placement,
    reader: _lists.Reader,
) -> Answer:
    """Call a task that takes the arguments of `repair`."""
    labelled = reader.labelled
    typed = reader.typed(args.failed)
    mention_absent_nodes(typed, reader.network, "the command")
    failed = [*typed, *reader.nodes(args.file)]
    if labelled:
        _check_labelled_resources(failed, placement, labelled)
    try:
        has_costs = args.costs or getattr(given, "costs", None)
        with _solving.searching(
            args, f"{'Cost' if has_costs else 'Replacements'}: at least"
        ) as limits:
            return task(
                given,
                failed,
                dead=reader.nodes(args.dead),
                dead_links=reader.links(args.dead_links),
                **_terms.repair_terms_from(args, reader),
                objective=args.objective,
                **limits,
            )
    except InfeasibleError as error:
        why = str(error).partition(": ")[2]
        for node in error.nodes if labelled else ():
            why = why.replace(str(node), f"node {reader.network.label(node)}")
        raise InfeasibleError(error.nodes, error.count, "repair", why) from None


def _check_labelled_resources(failed: list[Node], placement: Placement, network: Network) -> None:
    """`repair` checks this too, but speaks in coordinates."""
    for node in failed:
        if node not in placement:
            server = placement.resource_of(node)
            nearest = f"; the nearest resource is node {network.label(server)}" if server else ""
            raise InputError(
                f"node {network.label(node)} is not a resource of {placement}{nearest}. For "
                "another node, --unavailable or --dead may be meant"
            )
