"""Reads graphs, machines, and lists of nodes, links and values as people save them.

Every list and table takes the same four steps:

1. `_text` and `_packed` turn a file into text, and `_lines` splits that into lines and cells.
2. `_headers` finds the header, and `_columns` tells from its names which columns are wanted.
3. `_table` reduces each row to an `Entry`: the wanted cells, with the number of their line.
4. `_coordinates` and `_names` turn each entry into a node or a link, and `_values` into a number.

`_forms` reduces the lists of coordinates that are no tables to the same entries.
"""

from ejcore.readers._coordinates import Coordinates
from ejcore.readers._graph import read_graph
from ejcore.readers._lists import notation_of, read_links, read_nodes
from ejcore.readers._machine import Machine, load_machine, read_ethernet_chips, read_machine
from ejcore.readers._names import Names, read_cells
from ejcore.readers._numbered import read_sets
from ejcore.readers._numbers import whole_number
from ejcore.readers._text import blocking, name_of, read_result, read_text
from ejcore.readers._values import read_values

__all__ = [
    "Coordinates",
    "Machine",
    "Names",
    "blocking",
    "load_machine",
    "name_of",
    "notation_of",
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
