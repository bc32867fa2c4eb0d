"""`ejcore repair`."""

import argparse
from pathlib import Path

from ejcore._support import Node
from ejcore.cli import _values
from ejcore.cli._progress import bounds_display
from ejcore.cli._wording import describe_plan
from ejcore.errors import InfeasibleError, InputError
from ejcore.network import Network
from ejcore.placement import Placement
from ejcore.readers import read_nodes
from ejcore.solver import repair

SUMMARY = "find the fewest replacements for failed resources"
EXAMPLE = """\
ejcore repair -t 4 0,0 5,4 -4,9
ejcore repair -t 1 --torus 7,7 --labels 0 9 --json"""


class _UnservedLabels(InfeasibleError):
    def __init__(self, error: InfeasibleError, network: Network) -> None:
        super().__init__(error.nodes)
        self._message = str(error)
        for node in error.nodes:
            self._message = self._message.replace(str(node), f"node {network.label(node)}")

    def __str__(self) -> str:
        return self._message


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("failed", nargs="*", metavar="X,Y", help="the failed resources")
    parser.add_argument(
        "-t", type=_values.integer, required=True, help="the hops within which a resource serves"
    )

    lists = parser.add_argument_group("node lists (CSV, TSV, text or JSON; - is standard input)")
    for flag, meaning in {
        "--file": "more failed resources",
        "--unavailable": "nodes that cannot host, but still route and need service",
        "--spares": "the only nodes that can host",
        "--resources": "all deployed resources, failed ones too, in place of a lattice",
    }.items():
        lists.add_argument(flag, metavar="F", action="append", default=[], help=meaning)
    lists.add_argument(
        "--labels", action="store_true", help="every node is an integer label of the network"
    )

    where = parser.add_argument_group("the network (by default the endless plane)")
    shape = where.add_mutually_exclusive_group()
    shape.add_argument("--network", type=_values.pair, metavar="A,B", help="EJ(A, B)")
    shape.add_argument("--torus", type=_values.pair, metavar="W,H", help="a W by H torus")
    where.add_argument(
        "--lattice",
        choices=["perfect", "paper"],
        help="the perfect placement (default), or the paper's overlapping lattice in the plane",
    )

    result = parser.add_argument_group("the plan")
    result.add_argument(
        "--objective",
        choices=["size", "overlap"],
        default="size",
        help="prove the fewest replacements (default), or also their least overlap",
    )
    result.add_argument(
        "--time-limit",
        type=float,
        default=30.0,
        metavar="S",
        help="print the best plan found after S seconds (default 30; inf for no limit)",
    )
    result.add_argument("--json", action="store_true", help="print the plan as JSON")
    result.add_argument("--plot", type=Path, metavar="F", help="draw it in a .svg, .png or .pdf")


def run(args: argparse.Namespace) -> int:
    network = _values.network_from(args.network, args.torus)
    _check_flags(args, network)
    if args.plot:
        from ejcore import plot

        plot.check_destination(args.plot)
    labelled = network if args.labels else None
    placement = _placement(args, network, labelled)
    failed = _values.typed_nodes(args.failed, labelled) + _read(args.file, labelled)
    if labelled:
        _check_labelled_resources(failed, placement, labelled)
    unavailable = _read(args.unavailable, labelled)
    spares = _read(args.spares, labelled) if args.spares else None

    try:
        with bounds_display(args.time_limit) as progress:
            plan = repair(
                placement,
                failed,
                unavailable=unavailable,
                spares=spares,
                objective=args.objective,
                time_limit=args.time_limit,
                progress=progress,
            )
    except InfeasibleError as error:
        raise _UnservedLabels(error, labelled) if labelled else error from None

    try:
        print(plan.to_json() if args.json else describe_plan(plan, labelled), flush=True)
    except BrokenPipeError:
        if not args.plot:  # with `| head`, the picture is still wanted
            raise
    if args.plot:
        plot.save_plan(plan, args.plot)
    return 0


def _check_flags(args: argparse.Namespace, network: Network | None) -> None:
    if args.labels and not network:
        raise InputError("--labels needs --network or --torus")
    if args.lattice and args.resources:
        raise InputError("--lattice and --resources both say where the resources are; give one")
    if args.lattice == "paper" and network:
        raise InputError("--lattice paper is for the plane, and takes no --network or --torus")
    if [*args.file, *args.unavailable, *args.spares, *args.resources].count("-") > 1:
        raise InputError("only one list can come from standard input")


def _placement(
    args: argparse.Namespace, network: Network | None, labelled: Network | None
) -> Placement:
    if args.resources:
        return Placement.custom(args.t, _read(args.resources, labelled), network)
    return Placement.paper(args.t) if args.lattice == "paper" else Placement(args.t, network)


def _read(files: list[str], labelled: Network | None) -> list[Node]:
    return [node for file in files for node in read_nodes(file, labelled, labels=bool(labelled))]


def _check_labelled_resources(failed: list[Node], placement: Placement, network: Network) -> None:
    """`repair` checks this too, but speaks in coordinates."""
    for node in failed:
        if node not in placement:
            server = placement.resource_of(node)
            nearest = f"; the nearest resource is node {network.label(server)}" if server else ""
            raise InputError(
                f"node {network.label(node)} is not a resource of {placement}{nearest}"
            )
