"""The flags that say which network is meant, and where its resources stand."""

import argparse
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

from ejcore.cli._files import add_columns_flag, choice_for, network_in
from ejcore.cli._lists import Reader, naming, reader_of_sets
from ejcore.cli._values import amount, integer, list_file, machine_file, pair
from ejcore.errors import InputError
from ejcore.networks import (
    Graph,
    Network,
    Placement,
    Sets,
    has_lengths,
    is_listed,
    mesh_of,
    weighted_edges,
)
from ejcore.readers import Machine, load_machine, read_cells, read_nodes, read_result
from ejcore.results import LATTICE_TITLES, Cover, Placed, placement_of

Result = TypeVar("Result")

HEXAGON_FLAGS = "--network, --torus, --machine or --nodes"
NETWORK_FLAGS = "--network, --torus, --machine, --nodes, --graph, --h3, --distances or --points"
RADIUS = "the hops, or with lengths the distance, within which a resource serves"


def add_network_flags(parser: argparse.ArgumentParser, title: str, *, ej: bool = True) -> None:
    group = parser.add_argument_group(title)
    add = group.add_mutually_exclusive_group().add_argument
    if ej:
        add("--network", type=pair, metavar="A,B", help="EJ(A, B)")
    add("--torus", type=pair, metavar="W,H", help="a W by H torus")
    add("--machine", type=machine_file, metavar="F", help="a SpiNNaker machine description")
    patch = "a list of all its nodes: a patch of the plane"
    add("--nodes", type=list_file, metavar="F", help=patch)
    if ej:
        add("--graph", metavar="F", help="any graph: an edge list, GraphML, DIMACS and others")
        add("--h3", metavar="F", help="a list of H3 cells, each linked to those that it borders")
        add("--distances", metavar="F", help="a table of distances: wide, or a row for each pair")
        add("--points", metavar="F", help="a table of points, with x and y or with lon and lat")
        add = group.add_argument
        add("--length", metavar="NAME", help="the column or attribute that has the lengths")
        add("--directed", action="store_true", help="each link of --graph carries only one way")
    group.add_argument(
        "--axes",
        type=integer,
        choices=[60, 120],
        help="degrees between x and y (default 60); 120, as on SpiNNaker, needs --torus or "
        "--nodes, and a --machine has it already",
    )
    add_columns_flag(parser)


def add_placement_flags(parser: argparse.ArgumentParser) -> None:
    add_network_flags(parser, "the network (by default the endless plane)")
    add = parser.add_argument_group("the resources (by default the perfect placement)").add_argument
    add("-t", type=amount, help=RADIUS)
    add("--placement", metavar="F", help="the --json of place or cover, with its network and terms")
    add(
        "--resources",
        type=list_file,
        metavar="F",
        action="append",
        default=[],
        help="a list of all deployed resources, failed ones too",
    )
    lattice = "the perfect placement, or the paper's overlapping lattice in the plane"
    add("--lattice", choices=LATTICE_TITLES, help=lattice)


def load(file: str, parse: Callable[[str], Result]) -> Result:
    """A stored result. Its errors name the file."""
    text = read_result(file)
    with naming(file):
        return parse(text)


def finite_network_from(args: argparse.Namespace, flags: str, command: str) -> tuple[Any, Reader]:
    """The network, and a reader of its nodes."""
    reader = _reader_from(args)
    if reader.network is None:
        raise InputError(f"give either {flags} (see ejcore {command} --help)")
    _check_axes(args, reader.network)
    return reader.network, reader


def _reader_from(args: argparse.Namespace) -> Reader:
    given = {flag for flag, value in vars(args).items() if value not in (None, False)}
    if "length" in given and not given & {"graph", "distances"}:
        raise InputError("--length names a column of --graph or --distances, and needs one of them")
    if "directed" in given and "graph" not in given:
        raise InputError("--directed is about the links of --graph, and needs that flag")
    for flag in given & {"graph", "distances", "points"}:
        return Reader(network_in(args, flag))
    if getattr(args, "h3", None) is not None:
        cells = read_cells(args.h3, choice_for(args.h3).columns)
        with naming(args.h3):
            return Reader(Graph.from_h3(cells))
    if args.machine is not None:
        machine = load_machine(args.machine)
        return Reader(machine.network, machine)
    if args.nodes is not None:
        nodes = read_nodes(args.nodes, columns=choice_for(args.nodes).columns)
        with naming(args.nodes):
            return Reader(Network.of(nodes, axes=args.axes or 60))
    if args.torus:
        return Reader(Network.torus(*args.torus, axes=args.axes or 60))
    return Reader(Network(*args.network) if args.network else None)


def _machine_of(stored: Network | None) -> Machine | None:
    """A stored torus on SpiNNaker's axes most likely came from --machine, if it has such a size."""
    mesh = mesh_of(stored if isinstance(stored, Network) else None)
    if stored and mesh.sides and mesh.axes == 120 and any(side % 12 == 0 for side in mesh.sides):
        return Machine(stored, *mesh.sides)
    return None


def placement_from(
    args: argparse.Namespace, stored: tuple[str, Placement] | None = None
) -> tuple[Placement, Reader]:
    return resources_from(args, stored)[1:]


def resources_from(
    args: argparse.Namespace, stored: tuple[str, Placement] | None = None
) -> tuple[Placed | Cover | Placement, Placement, Reader]:
    """What --placement holds or else the placement, the placement, and a reader of its nodes.

    `stored` is a file's name and its placement. It supplies what the flags leave out, and must
    agree with the rest, as the file of --placement must.
    """
    given = [f"--{flag}" for flag in ("lattice", "resources", "placement") if getattr(args, flag)]
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} both say where the resources are; give one")
    reader, files = _reader_from(args), [stored] if stored else []
    result = None if args.placement is None else load(args.placement, _placed)
    if result is not None:
        with naming(args.placement):
            files.insert(0, (args.placement, placement_of(result)))
    t, network = args.t, reader.network
    for file, placement in files:
        with naming(file):
            _check_agreement(t, network, placement)
        t, network = placement.t, placement.network
    if isinstance(network, Sets):
        if args.resources or args.lattice or args.axes or getattr(args, "labels", False):
            raise InputError(f"{files[0][0]}: it holds sets, which take no flags for a network")
        if files[0][1] != files[-1][1]:
            raise InputError(f"{files[-1][0]}: it has other resources than --placement gives")
        return result or files[0][1], files[0][1], reader_of_sets(network)
    if isinstance(t, float) and not is_listed(network):
        raise InputError(f"-t counts hops here, and {t} is not a whole number")
    if t is None:
        raise InputError("required: -t, or a --placement that gives it")
    _check_axes(args, network)
    if (labels := getattr(args, "labels", False)) and not isinstance(network, Network):
        raise InputError(f"--labels needs {HEXAGON_FLAGS}")
    machine = reader.machine if reader.network else _machine_of(network)
    reader = Reader(network, machine and replace(machine, network=network), labels)

    if args.resources:
        placement = Placement.custom(t, reader.nodes(args.resources), network)
    elif args.lattice == "paper":
        if network:
            raise InputError(f"--lattice paper is for the plane, and takes no {NETWORK_FLAGS}")
        placement = Placement.paper(t)
    elif files and not args.lattice:
        placement = files[0][1]
    elif is_listed(network):
        subject = "a graph has" if isinstance(network, Graph) else "distances have"
        raise InputError(f"{subject} no perfect placement: give --resources or --placement")
    else:
        placement = Placement(t, network)
    if stored and placement != stored[1]:
        raise InputError(f"{stored[0]}: it has other resources than {given[0]} gives")
    return result or placement, placement, reader


def _placed(text: str) -> Placed | Cover:
    try:
        return (Cover if '"ejcore-cover/' in text[:100] else Placed).from_json(text)
    except InputError as error:
        if '"format"' in text:
            raise
        raise type(error)(f"{error}; a list of resources goes with --resources") from None


def _check_agreement(t: float | None, network: Network | None, stored: Placement) -> None:
    if t not in (None, stored.t):
        raise InputError(f"it is for t = {stored.t}, but the flags say {t}")
    if network and not _is_made_of(stored.network, network):
        axes = {getattr(each, "axes", None) for each in (stored.network or Network(1, 0), network)}
        raise InputError(
            f"it is for another network, {stored.network or 'the plane'}, than the flags give, "
            f"which is {network}{', on other axes' * (axes == {60, 120})}"
        )


def _is_made_of(stored: Any, given: Any) -> bool:
    """`ejcore place --dead` stores the network that it was given, less what is dead."""
    if isinstance(stored, Graph) and isinstance(given, Graph) and stored != given:
        is_alike = (stored.directed, has_lengths(stored)) == (given.directed, has_lengths(given))
        is_part = {*stored} <= {*given} and {*weighted_edges(stored)} <= {*weighted_edges(given)}
        return is_alike and is_part
    if is_listed(stored) or is_listed(given):
        return bool(stored == given)
    mesh = mesh_of(stored)
    with suppress(InputError):
        return bool(stored == given.without(mesh.shown(mesh.absent), mesh.shown_links(mesh.cuts)))
    return False


def _check_axes(args: argparse.Namespace, network: Any) -> None:
    if is_listed(network):
        if args.axes is not None:
            subject = "a graph has" if isinstance(network, Graph) else "distances have"
            raise InputError(f"--axes is for hexagonal networks, and {subject} none")
    elif args.axes not in (None, axes := mesh_of(network).axes):
        raise InputError(
            "--axes 120 needs --torus or --nodes (a --machine has it already)"
            if axes == 60
            else f"{network} has its axes 120 degrees apart, and takes no --axes 60"
        )
