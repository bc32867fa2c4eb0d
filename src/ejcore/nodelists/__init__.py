"""Reads node lists as people save them."""

from ejcore.nodelists._read import read_nodes

__all__ = ["read_nodes"]
