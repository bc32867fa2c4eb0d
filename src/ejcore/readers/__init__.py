"""Reads graphs, distances, points, machines, and lists of nodes, links and values.

A reading stands only if it accounts for every row and every cell. One that is plainly wrong is
refused, and a `doubt` becomes a warning that says how the file was read and what settles it.

Every list and table takes the same steps:

1. `_text` and `_packed` turn a file into text, and `_lines` splits that into lines and cells.
2. `_headers` finds the header, given a `Subject` that knows the words and nodes to expect.
3. The subject's own module picks the columns, and `_table` reads their cells.
4. `_leftovers`, and for a graph `_links`, account for the other columns.

`_forms` reduces the lists of coordinates that are no tables to the same entries as a table's rows,
and every format of graphs is reduced to `Links`.
"""

from ejcore.readers._coordinates import Coordinates
from ejcore.readers._distances import load_distances, read_distances
from ejcore.readers._graph import load_graph, read_graph
from ejcore.readers._leftovers import ColumnChoice, checked_columns
from ejcore.readers._lists import notation_of, read_links, read_nodes
from ejcore.readers._machine import Machine, load_machine, read_ethernet_chips, read_machine
from ejcore.readers._names import Names, read_cells
from ejcore.readers._numbered import read_sets
from ejcore.readers._numbers import whole_number
from ejcore.readers._points import load_points
from ejcore.readers._text import blocking, name_of, read_result, read_text
from ejcore.readers._values import read_values

__all__ = [
    "ColumnChoice",
    "Coordinates",
    "Machine",
    "Names",
    "blocking",
    "checked_columns",
    "load_distances",
    "load_graph",
    "load_machine",
    "load_points",
    "name_of",
    "notation_of",
    "read_cells",
    "read_distances",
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
