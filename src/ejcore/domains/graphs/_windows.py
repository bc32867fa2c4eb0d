"""The part of a graph near some nodes, at a cost that follows that part and not the graph."""

from collections.abc import Iterable

import numpy as np

from ejcore._kernels.breadth_first import hops_from
from ejcore.networks import Array, Listing, distinct

NODES_PER_HOP = 20_000  # the compiled search sets up so many nodes while NumPy takes one hop
VISITS_PER_NODE = 30  # and visits so many while NumPy sorts one


def within(listing: Listing, sources: Iterable[int], hops: int) -> Array:
    """The nodes within so many hops of the sources, sorted."""
    order, layer = len(listing.names), distinct(np.fromiter(sources, np.int64))
    layers = [layer[:0], layer]
    while hops * NODES_PER_HOP < order and len(layer) * VISITS_PER_NODE < order:
        if len(layers) == hops + 2 or not len(layer):
            return np.sort(np.concatenate(layers))
        # The neighbours of a layer lie in it, in the one before, or in the next.
        around = distinct(_links_from(listing, layer)[1])
        layers.append(layer := np.setdiff1d(around, np.concatenate(layers[-2:]), True))
    return np.flatnonzero(hops_from(*listing[1:], layers[1], hops) >= 0)


def induced(listing: Listing, nodes: Array) -> Listing:
    """These sorted nodes and the links between them. A node's number is its place in `nodes`."""
    sources, targets = _links_from(listing, nodes)
    places = places_in(nodes, targets)
    starts = np.searchsorted(sources[places >= 0], np.arange(len(nodes) + 1))
    return Listing(listing.named(nodes), starts, places[places >= 0].astype(np.int32))


def places_in(nodes: Array, wanted: Array) -> Array:
    """Where each of the wanted stands among these sorted nodes, or −1."""
    if not len(nodes):
        return np.full(len(wanted), -1)
    places = np.minimum(np.searchsorted(nodes, wanted), len(nodes) - 1)
    return np.where(nodes[places] == wanted, places, -1)


def _links_from(listing: Listing, nodes: Array) -> tuple[Array, Array]:
    """For each link that leaves one of the nodes: that node's place, and the other end."""
    first, degrees = listing.starts[nodes], listing.starts[nodes + 1] - listing.starts[nodes]
    sources = np.repeat(np.arange(len(nodes)), degrees)
    offsets = (first - np.cumsum(degrees) + degrees)[sources]
    return sources, listing.neighbours[offsets + np.arange(len(sources))]
