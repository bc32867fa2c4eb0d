"""Picks the kind of reach that suits a network."""

from typing import Any

from ejcore.networks._along_links import AlongLinks
from ejcore.networks._as_listed import AsListed
from ejcore.networks._reach import Reach
from ejcore.networks._sets import Sets


def reach_of(network: Any, t: Any) -> Reach:
    """Who serves whom within a checked radius, which is None for sets."""
    return AsListed(network) if isinstance(network, Sets) else AlongLinks(t, network)
