"""Goes between a user's nodes and their numbers, alike for graphs and hexagonal networks."""

from typing import Any

import numpy as np

from ejcore._support import MAX_HOST_COORDINATE, checks
from ejcore.errors import InputError
from ejcore.networks._graph import Graph
from ejcore.networks._listing import Array, Listing, distinct
from ejcore.networks._names import checked_ends, checked_names, checked_nodes
from ejcore.networks._network import Network, graph_of, mesh_of


def listed(network: Network | Graph) -> Listing:
    """The nodes in the order of iteration, and the links between their numbers."""
    return graph_of(network)._listing


def find_numbers(network: Network | Graph, nodes: Any, what: str) -> Array:
    """The number of each of a user's nodes, in order, or −1 where there is no such node."""
    if isinstance(network, Network):
        names = mesh_of(network).names(checks.nodes(nodes, what, MAX_HOST_COORDINATE))
    else:
        names = checked_names(nodes, what)
    return graph_of(network)._find(names)


def numbers_in(network: Network | Graph, nodes: Any, what: str, *, absent: bool = False) -> Array:
    """The numbers of a user's nodes, sorted and each once.

    With `absent`, the nodes that a hexagonal network has lost are passed over.
    """
    if isinstance(network, Graph):
        return distinct(graph_of(network)._numbers(checked_nodes(nodes, what, len(network)), what))
    mesh = mesh_of(network)
    names = list(mesh.shown(mesh.read(nodes, what)))
    found = graph_of(network)._find(names)
    for place in () if absent else np.flatnonzero(found < 0):
        raise InputError(f"{names[place]}, in {what}, is not a node of {network}")
    return np.asarray(found[found >= 0])


def link_numbers_in(network: Network | Graph, links: Any, what: str) -> Array:
    """A row for each of a user's links, sorted and each once, with the lesser number first."""
    if isinstance(network, Network):
        ends = mesh_of(network).names(checks.nodes(checked_ends(links, what), what))
        links = list(zip(ends[::2], ends[1::2], strict=True))
    return np.unique(np.sort(graph_of(network)._links(links, what), axis=1), axis=0)
