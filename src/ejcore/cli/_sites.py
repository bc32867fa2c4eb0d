"""The flags that say which network is meant, and where its resources stand."""

import argparse
from contextlib import suppress
from dataclasses import replace

from ejcore.cli import _values
from ejcore.cli._lists import Reader, naming
from ejcore.errors import InputError
from ejcore.networks import Network, Placement, mesh_of
from ejcore.readers import Machine, load_machine, read_nodes, read_text
from ejcore.results import Placed

NETWORK_FLAGS = "--network, --torus, --machine or --nodes"


def add_network_flags(parser: argparse.ArgumentParser, title: str, *, ej: bool = True) -> None:
    group = parser.add_argument_group(title)
    add = group.add_mutually_exclusive_group().add_argument
    if ej:
        add("--network", type=_values.pair, metavar="A,B", help="EJ(A, B)")
    add("--torus", type=_values.pair, metavar="W,H", help="a W by H torus")
    add("--machine", type=_values.machine_file, metavar="F", help="a SpiNNaker machine description")
    add(
        "--nodes",
        type=_values.list_file,
        metavar="F",
        help="a list of all its nodes: a patch of the plane",
    )
    group.add_argument(
        "--axes",
        type=_values.integer,
        choices=[60, 120],
        help="degrees between x and y (default 60); 120, as on SpiNNaker, needs --torus or "
        "--nodes, and a --machine has it already",
    )


def add_placement_flags(parser: argparse.ArgumentParser) -> None:
    add_network_flags(parser, "the network (by default the endless plane)")
    add = parser.add_argument_group("the resources (by default the perfect placement)").add_argument
    add("-t", type=_values.integer, help="the hops within which a resource serves")
    add("--placement", metavar="F", help="what ejcore place --json wrote, with its t and network")
    add(
        "--resources",
        type=_values.list_file,
        metavar="F",
        action="append",
        default=[],
        help="a list of all deployed resources, failed ones too",
    )
    add(
        "--lattice",
        choices=["perfect", "paper"],
        help="the perfect placement, or the paper's overlapping lattice in the plane",
    )


def finite_network_from(
    args: argparse.Namespace, flags: str, command: str
) -> tuple[Network, Reader]:
    """The network, and a reader of its nodes."""
    reader = _reader_from(args)
    if reader.network is None:
        raise InputError(f"give either {flags} (see ejcore {command} --help)")
    _check_axes(args, reader.network)
    return reader.network, reader


def _reader_from(args: argparse.Namespace) -> Reader:
    if args.machine is not None:
        machine = load_machine(args.machine)
        return Reader(machine.network, machine)
    if args.nodes is not None:
        nodes = read_nodes(args.nodes)
        with naming(args.nodes):
            return Reader(Network.of(nodes, axes=args.axes or 60))
    if args.torus:
        return Reader(Network.torus(*args.torus, axes=args.axes or 60))
    return Reader(Network(*args.network) if args.network else None)


def _machine_of(stored: Network | None) -> Machine | None:
    """A stored torus on SpiNNaker's axes most likely came from --machine, if it has such a size."""
    mesh = mesh_of(stored)
    if stored and mesh.sides and mesh.axes == 120 and any(side % 12 == 0 for side in mesh.sides):
        return Machine(*mesh.sides, stored)
    return None


def placement_from(
    args: argparse.Namespace, stored: tuple[str, Placement] | None = None
) -> tuple[Placement, Reader]:
    """The placement, and a reader of its network's nodes.

    `stored` is a file's name and its placement. It supplies what the flags leave out, and must
    agree with the rest, as the file of --placement must.
    """
    given = [f"--{flag}" for flag in ("lattice", "resources", "placement") if getattr(args, flag)]
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} both say where the resources are; give one")
    reader = _reader_from(args)
    t, network, placement = args.t, reader.network, None
    if args.placement is not None:
        text = read_text(args.placement)
        with naming(args.placement):
            placement = _placed(text).placement
            t, network = _agreed(t, network, placement)
    if stored:
        with naming(stored[0]):
            t, network = _agreed(t, network, stored[1])
    if t is None:
        raise InputError("required: -t, or a --placement that gives it")
    _check_axes(args, network)
    if (labels := getattr(args, "labels", False)) and not network:
        raise InputError(f"--labels needs {NETWORK_FLAGS}")
    machine = reader.machine if reader.network else _machine_of(network)
    reader = Reader(
        network, replace(machine, network=network) if machine and network else None, labels
    )

    if args.resources:
        placement = Placement.custom(t, reader.nodes(args.resources), network)
    elif args.lattice == "paper":
        if network:
            raise InputError(f"--lattice paper is for the plane, and takes no {NETWORK_FLAGS}")
        placement = Placement.paper(t)
    elif args.lattice or not placement:
        placement = stored[1] if stored and not args.lattice else Placement(t, network)
    if stored and placement != stored[1]:
        raise InputError(f"{stored[0]}: it has other resources than {given[0]} gives")
    return placement, reader


def _placed(text: str) -> Placed:
    try:
        return Placed.from_json(text)
    except InputError as error:
        if '"format"' in text:
            raise
        raise type(error)(f"{error}; a list of resources goes with --resources") from None


def _agreed(
    t: int | None, network: Network | None, stored: Placement
) -> tuple[int, Network | None]:
    if t not in (None, stored.t):
        raise InputError(f"it is for t = {stored.t}, but the flags say {t}")
    if network and not _is_made_of(stored.network, network):
        raise InputError(
            f"it is for another network, {mesh_of(stored.network)}, than the flags give, which "
            f"is {network}{', on other axes' * (mesh_of(stored.network).axes != network.axes)}"
        )
    return stored.t, stored.network


def _is_made_of(stored: Network | None, given: Network) -> bool:
    """`ejcore place --dead` stores the network that it was given, less what is dead."""
    mesh = mesh_of(stored)
    with suppress(InputError):
        return stored == given.without(mesh.shown(mesh.absent), mesh.shown_links(mesh.cuts))
    return False


def _check_axes(args: argparse.Namespace, network: Network | None) -> None:
    if args.axes not in (None, axes := mesh_of(network).axes):
        raise InputError(
            "--axes 120 needs --torus or --nodes (a --machine has it already)"
            if axes == 60
            else f"{network} has its axes 120 degrees apart, and takes no --axes 60"
        )
