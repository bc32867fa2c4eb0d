"""What a picture shows, as plain data."""

from collections.abc import Collection
from typing import NamedTuple

from ejcore._support import Node
from ejcore.networks import Array, Installation


class Areas(NamedTuple):
    """Who serves whom in a finite network, by the numbers of its nodes."""

    server: Array  # by node, with −1 for none
    is_unserved: Array
    links: Array  # a row of two nodes for each link that some route follows
    link_loads: Array


class Subject(NamedTuple):
    """With `areas`, every node is drawn. Without, it is a picture on the hexagonal lattice."""

    title: str
    installation: Installation
    areas: Areas | None = None
    is_repair: bool = False
    unserved: Collection[Node] = ()
    witnesses: Collection[Node] = ()
