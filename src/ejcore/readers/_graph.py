"""Reads a graph from a file of any format."""

import re
from collections.abc import Sequence
from typing import Any

from ejcore._support import show
from ejcore.errors import InputError, InputTypeError
from ejcore.networks import Graph
from ejcore.readers._edges import listed_links
from ejcore.readers._json_graphs import json_links
from ejcore.readers._leftovers import check_count, checked_columns, checked_length
from ejcore.readers._libraries import FORMATS
from ejcore.readers._lines import Unreadable
from ejcore.readers._links import Links, graph_of
from ejcore.readers._literals import literal_of
from ejcore.readers._numbered import dimacs_links, has_problem_line, metis_links
from ejcore.readers._text import Source, reading

_GRAPHVIZ = re.compile(r"\s*+(?:strict )?(?:di)?graph\b[^\n,;{]*+\s*+\{")


def read_graph(
    source: Source, *, length: Any = None, directed: bool = False, columns: Any = None
) -> Graph:
    """The graph in a list of edges, or in a file of a usual format such as GraphML or DIMACS.

    `length` names the column or attribute that holds the links' lengths, and False counts hops
    with no warning. With `directed`, each link runs from its first node to its second, as it does
    anyway where the format says so. `columns` names the two that hold a link's ends, or numbers
    them from 1.

    Nodes keep the file's names. They are ints if all are plain whole numbers, and otherwise text.
    `source` and the errors are as for `read_nodes`.
    """
    return load_graph(source, length=length, directed=directed, columns=columns)[0]


def load_graph(
    source: Source, *, length: Any = None, directed: bool = False, columns: Any = None
) -> tuple[Graph, str]:
    """The graph, and what was read from where."""
    if not isinstance(directed, bool):
        raise InputTypeError(f"directed must be True or False, not {show(directed)}")
    length, columns = checked_length(length), checked_columns(columns)
    check_count(columns, (2, 4), "a link's two ends, or x1, y1, x2 and y2")
    with reading(source, "a graph", has_names=True) as text:
        graph, origin = graph_of(_links(text, columns), length, directed)
    return graph, f"{str(graph).removeprefix('the graph of ')}, {origin}"


def _links(text: str, columns: Sequence[str]) -> Links:
    read = next((read for start, read in FORMATS.items() if re.match(start, text)), None)
    if read := dimacs_links if has_problem_line(text) else read:
        if columns:
            raise InputError("it is no table, so it has no columns (--columns) to choose")
        return read(text)
    if _GRAPHVIZ.match(text):
        raise Unreadable(1, "it is Graphviz; read it with networkx, or save an edge list")
    if (value := literal_of(text)) is not None:
        return json_links(value, text, columns)
    return (None if columns else metis_links(text)) or listed_links(text, columns)
