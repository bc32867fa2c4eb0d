"""Reads graphs, machines, and lists of nodes, links and values as people save them."""

from ejcore.readers._coordinates import node_from, numbered_link
from ejcore.readers._graph import read_graph
from ejcore.readers._lists import whole_number
from ejcore.readers._machine import Machine, load_machine, read_ethernet_chips, read_machine
from ejcore.readers._names import Spelling, read_cells
from ejcore.readers._numbered import read_sets
from ejcore.readers._read import read_links, read_nodes
from ejcore.readers._text import blocking, name_of, read_result, read_text
from ejcore.readers._values import read_values

__all__ = [
    "Machine",
    "Spelling",
    "blocking",
    "load_machine",
    "name_of",
    "node_from",
    "numbered_link",
    "read_cells",
    "read_ethernet_chips",
    "read_graph",
    "read_links",
    "read_machine",
    "read_nodes",
    "read_result",
    "read_sets",
    "read_text",
    "read_values",
    "whole_number",
]
