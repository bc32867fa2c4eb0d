"""Reads lists of nodes and of links: by coordinates in a network, and by names in a graph."""

from typing import Any

from ejcore.networks import Distances, Graph, Name, is_graph, mesh_of
from ejcore.readers._coordinates import Coordinates
from ejcore.readers._leftovers import ColumnChoice, checked_columns
from ejcore.readers._names import Names
from ejcore.readers._text import Source


def notation_of(network: Any) -> Coordinates | Names:
    """How files write the nodes of a network, of a graph or of the plane. A machine is its own."""
    if isinstance(network, Coordinates | Names):
        return network
    if isinstance(network, Distances):
        return Names(Graph((), nodes=[*network.sites, *network.customers]))
    if is_graph(network):
        return Names(network)
    mesh_of(network)  # checks its type
    return Coordinates(network)


def read_nodes(
    source: Source, network: Any = None, *, labels: bool = False, columns: Any = None
) -> list[Name]:
    """The nodes that a file lists, in its order and with its repeats.

    `source` is a path, an open file, or "-" for standard input. It may hold a table, (x, y) pairs,
    JSON or SpiNNaker's `down_chips`. With a `network`, nodes get the names that `Network.reduce`
    gives, and with `labels` the file lists that network's integer labels. With a graph, it lists
    the graph's names.

    `columns` names those that hold the node, or numbers them from 1. One more may follow, of flags
    that pick the rows.

    Whatever is wrong or ambiguous raises an `InputError` that gives the file, line and cause.
    A file that cannot be opened raises the usual `OSError`.
    """
    choice = ColumnChoice(checked_columns(columns))
    return notation_of(network).read_nodes(source, labels=labels, choice=choice)


def read_links(
    source: Source, network: Any = None, *, labels: bool = False, columns: Any = None
) -> list[tuple[Name, Name]]:
    """The links that a file lists, each a pair of neighbours in the network or else in the plane.

    A row holds two nodes or, with `labels`, two labels. A network with `axes=120` also takes
    SpiNNaker's `x,y,link` and `down_links`. All else is as for `read_nodes`.
    """
    choice = ColumnChoice(checked_columns(columns))
    return notation_of(network).read_links(source, labels=labels, choice=choice)
