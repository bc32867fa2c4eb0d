"""Picks the kind of reach that suits a network. No other module asks which kind it has."""

from collections.abc import Collection
from typing import Any

from ejcore._support import checks, show
from ejcore.errors import InputTypeError
from ejcore.networks._along_links import AlongLinks
from ejcore.networks._distances import Distances, DistanceTable, measure_of
from ejcore.networks._graph import Graph, as_graph, is_graph, is_on_the_globe, positions_of
from ejcore.networks._lengths import Array, checked_real_radius
from ejcore.networks._names import Name
from ejcore.networks._network import Network
from ejcore.networks._numbering import listed
from ejcore.networks._reach import Reach
from ejcore.networks._sets import Sets
from ejcore.networks._unrouted import AmongPoints, AsListed, ByTable


def as_network(value: Any) -> Network | Graph | Distances:
    """A finite network of any kind, from whatever stands for one."""
    if isinstance(value, Network | Distances):
        return value
    if is_graph(value):
        return as_graph(value)
    is_matrix = getattr(value, "ndim", 0) == 2
    advice = "; wrap it in Graph(...), Distances(...) or Distances.of_points(...)" * is_matrix
    raise InputTypeError(
        "network must be a Network, a Graph, a networkx graph or Distances, not "
        f"{show(value)}{advice}"
    )


def is_listed(network: object) -> bool:
    """Whether it goes by its user's names, and not by the coordinates of hexagons."""
    return isinstance(network, Graph | Distances | Sets)


def has_lengths(network: object) -> bool:
    if isinstance(network, Graph):
        return listed(network).lengths is not None
    return isinstance(network, Distances)


def has_real_distances(network: object) -> bool:
    """Whether it has lengths or one-way links, which only the later stored formats hold."""
    return has_lengths(network) or (isinstance(network, Graph) and network.directed)


def points_of(network: object) -> tuple[Array, Array, bool] | None:
    """A row (x, y) for each element and for each site, and whether those are in degrees."""
    if isinstance(network, Graph) and (positions := positions_of(network)) is not None:
        return positions, positions, is_on_the_globe(network)
    if isinstance(network, Distances) and not isinstance(
        measure := measure_of(network), DistanceTable
    ):
        return measure.customers, measure.sites, measure.lonlat
    return None


def checked_radius(network: object, t: Any) -> Any:
    """With lengths, any number of at least 0. Otherwise a number of hops, of at least 1."""
    if has_lengths(network):
        return checked_real_radius(t)
    try:
        return checks.radius(t, least=1)
    except InputTypeError as error:
        if isinstance(network, Graph) and isinstance(t, float):
            advice = "this graph counts hops, and length= (--length) gives it lengths"
            raise InputTypeError(f"{error}; {advice}") from None
        raise


def reach_of(network: Any, t: Any, demand: Collection[Name] | None = None) -> Reach:
    """Who serves whom within a checked radius.

    Sets take None for the radius, and their `demand` may name elements that no set holds.
    """
    if isinstance(network, Sets):
        return AsListed(network, list(demand or ()))
    if not isinstance(network, Distances):
        return AlongLinks(t, network)
    if isinstance(measure := measure_of(network), DistanceTable):
        return ByTable(t, network, measure)
    return AmongPoints(t, network, measure)
