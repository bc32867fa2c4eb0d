"""Reads node lists as people save them."""

from ejcore.readers._read import read_nodes

__all__ = ["read_nodes"]
