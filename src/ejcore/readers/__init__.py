"""Reads node lists, link lists and machines as people save them."""

from ejcore.readers._lists import whole_number
from ejcore.readers._machine import Machine, load_machine, read_machine
from ejcore.readers._read import node_from, numbered_link, read_links, read_nodes
from ejcore.readers._text import name_of, read_text

__all__ = [
    "Machine",
    "load_machine",
    "name_of",
    "node_from",
    "numbered_link",
    "read_links",
    "read_machine",
    "read_nodes",
    "read_text",
    "whole_number",
]
