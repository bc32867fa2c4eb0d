"""Turns the cells of a list into the nodes and links of a hexagonal network."""

import re
from collections.abc import Callable
from typing import TypeAlias

from ejcore._geometry import Link
from ejcore._support import Node, checks
from ejcore.errors import InputError
from ejcore.networks import Network, is_graph, mesh_of
from ejcore.readers._errors import Item, converted, reading
from ejcore.readers._lists import (
    CHIP_LINK,
    LABEL,
    XY,
    Entry,
    Kind,
    decimal_mark,
    entries_of,
    quoted,
    whole_number,
)
from ejcore.readers._text import Source

Check: TypeAlias = Callable[[Node], None]  # refuses a node before a network wraps it

LINK_STEPS = ((1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1))  # SpiNNaker's links 0 to 5

# Where commas or spaces part the cells, no program writes a point between thousands.
_POINT_IS_DECIMAL = re.compile(r"\.\d{3}[ ,]+\S*?\d\.\d{3}")


def checked_nodes(
    source: Source, network: Network | None, labels: bool, check: Check | None = None
) -> list[Node]:
    def node(entry: Entry, mark: str | None) -> Node:
        return node_from(entry.cells, network, mark, check, entry.roles)

    return _read(source, network, Kind.LABELS if labels else Kind.NODES, node)


def checked_links(
    source: Source,
    network: Network | None,
    labels: bool,
    check: Check | None = None,
    check_link: Callable[[Link], None] | None = None,
) -> list[Link]:
    def link(entry: Entry, mark: str | None) -> Link:
        try:
            ends = _link_from(entry, network, mark, check)
            if check_link:
                check_link(ends)
        except InputError as error:
            raise type(error)(f"the link {quoted(','.join(entry.cells))}: {error}") from None
        return ends

    return _read(source, network, Kind.LABEL_LINKS if labels else Kind.LINKS, link)


def _read(
    source: Source,
    network: Network | None,
    kind: Kind,
    convert: Callable[[Entry, str | None], Item],
) -> list[Item]:
    if is_graph(network):
        raise InputError("a graph's nodes are listed by their names, and not by labels")
    mesh_of(network)  # checks its type
    if network is None and kind in (Kind.LABELS, Kind.LABEL_LINKS):
        raise InputError("labels need a network")
    with reading(source, "a list") as text:
        entries = entries_of(text, kind)
        mark = decimal_mark(cell for entry in entries for cell in entry.cells)
        if mark is None and _POINT_IS_DECIMAL.search(text, endpos=1000):
            mark = "."
        return converted(entries, lambda entry: convert(entry, mark))


def node_from(
    cells: tuple[str, ...],
    network: Network | None,
    mark: str | None = ".",
    check: Check | None = None,
    roles: tuple[str, ...] = XY,
) -> Node:
    """The node of its coordinates' cells, or of one label of the network."""
    if network and len(cells) == 1:
        return network.node(whole_number(cells[0], LABEL[0], mark))
    x, y = whole_number(cells[0], roles[0], mark), whole_number(cells[1], roles[1], mark)
    node = checks.node((x, y), "the node")
    third = 0
    if len(cells) == 3:
        third = whole_number(cells[2], roles[2], mark)
        checks.third_coordinate(x, y, third, "".join(roles[:3]))
    if network is None:
        return node
    if (roles[0] == "q" or third) and network.axes != 60:
        named = "q and r" if roles[0] == "q" else "x, y and z"
        raise InputError(f"{named} name axes 60° apart, but this network's are 120° apart")
    if check:
        check(node)
    return _named(node, network)


def _named(node: Node, network: Network) -> Node:
    mesh = mesh_of(network)
    if mesh.frame and not mesh.frame.holds(mesh.inward(node)):
        raise InputError(f"{node} lies outside {network}")
    return mesh.name(node)


def _link_from(
    entry: Entry, network: Network | None, mark: str | None, check: Check | None
) -> Link:
    _, cells, roles = entry
    if roles == CHIP_LINK:
        return numbered_link(cells, network, mark, check)
    half = len(cells) // 2
    p, q = (node_from(end, network, mark, check, roles) for end in (cells[:half], cells[half:]))
    mesh = mesh_of(network)
    if not mesh.is_step(mesh.flipped((q[0] - p[0], q[1] - p[1]))):
        raise InputError(f"{p} and {q} are no neighbours in {mesh}, on axes {mesh.axes}° apart")
    return p, q


def numbered_link(
    cells: tuple[str, ...], network: Network | None, mark: str | None, check: Check | None
) -> Link:
    """The link of SpiNNaker's x,y,link."""
    if network is None or network.axes != 120:
        raise InputError(
            "x,y,link numbers SpiNNaker's directions, so it needs a machine, or a network "
            "with axes=120 (--axes 120); elsewhere give a link's two nodes"
        )
    x, y = node_from(cells[:2], network, mark, check)
    dx, dy = link_step(whole_number(cells[2], "its number", mark))
    return (x, y), _named((x + dx, y + dy), network)


def link_step(number: int) -> Node:
    if not 0 <= number < len(LINK_STEPS):
        raise InputError(f"links are numbered 0 to 5, and none is {checks.show(number)}")
    return LINK_STEPS[number]
