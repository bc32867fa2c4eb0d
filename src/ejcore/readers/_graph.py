"""Reads a graph from a file of any format."""

import math
import re
from typing import Any

from ejcore._geometry import STEPS
from ejcore._support import Node, checks, show
from ejcore.errors import InputError
from ejcore.networks import Graph, with_positions
from ejcore.readers._columns import Kind, named_columns
from ejcore.readers._edges import graph_of_edges
from ejcore.readers._lines import Unreadable
from ejcore.readers._literals import literal_of, rows_of
from ejcore.readers._numbered import has_problem_line, numbered_graph
from ejcore.readers._numbers import whole_number
from ejcore.readers._text import Source, reading

LAYOUTS = "odd-r", "even-r", "odd-q", "even-q"

_OTHER_FORMATS = {
    r"<\?xml|<graphml|<gexf": "GraphML or other XML",
    r"(?:Creator .*+\s++)?graph\s*+\[": "GML",
    r"(?:strict )?(?:di)?graph\b[^\n,;{]*+\s*+\{": "Graphviz",
    r"%%MatrixMarket": "Matrix Market",
    r"\*(?i:vertices|network)": "Pajek",
}


def read_graph(source: Source) -> Graph:
    """The graph in a PACE, DIMACS or HexJSON file, or in a list of edges.

    Nodes keep the file's names. In an edge list they are ints if all are plain whole numbers, and
    otherwise text. `source` and the errors are as for `read_nodes`.
    """
    with reading(source, "a graph", has_names=True) as text:
        if has_problem_line(text):
            return numbered_graph(text)
        for start, kind in _OTHER_FORMATS.items():
            if re.match(rf"\s*+(?:{start})", text):
                raise Unreadable(1, f"it is {kind}; read it with networkx, or save an edge list")
        if (value := literal_of(text)) is None:
            return graph_of_edges(text)
        if isinstance(value, dict) and ("hexes" in value or "layout" in value):
            return _hex_map(value.get("layout"), value.get("hexes"), text)
        return _graph_of_json(value)


def _hex_map(layout: Any, hexes: Any, text: str) -> Graph:
    """The layout says which rows (r) or columns (q) are pushed towards higher numbers."""
    if layout not in LAYOUTS:
        raise InputError(f'"layout" must be one of {", ".join(LAYOUTS)}, not {show(layout)}')
    if not isinstance(hexes, dict):
        raise InputError(f'"hexes" must give q and r for each name, not {show(hexes)}')
    is_even, by_rows = layout.startswith("even"), layout.endswith("r")
    names: dict[Node, str] = {}
    positions = {}
    for name, fields in hexes.items():
        try:
            q, r = (_coordinate(fields, key) for key in "qr")
            along, across = checks.node((q, r) if by_rows else (r, q), "it")
            axial = along - (across + is_even) // 2, across
            if (other := names.setdefault(axial, name)) != name:
                raise InputError(f"it lies at q = {q}, r = {r}, as {show(other)} does")
        except InputError as error:
            key = re.search(rf'"{re.escape(str(name))}"\s*:', text)
            line = text.count("\n", 0, key.start()) + 1 if key else 0
            raise Unreadable(line, f"the hex {show(name)}: {error}") from error
        centre = axial[0] + across / 2, across * math.sqrt(3) / 2
        positions[name] = centre if by_rows else centre[::-1]
    around = ((name, (x + dx, y + dy)) for (x, y), name in names.items() for dx, dy in STEPS[:3])
    links = [(name, names[near]) for name, near in around if near in names]
    return with_positions(Graph(links, nodes=hexes), positions)


def _coordinate(fields: Any, key: str) -> int:
    value = fields.get(key) if isinstance(fields, dict) else None
    return whole_number("" if value is None else str(value), key)


def _graph_of_json(value: Any) -> Graph:
    """Pairs, records or columns, which may stand under "links" or "edges" beside "nodes"."""
    nodes = []
    if isinstance(value, dict) and (key := next((k for k in ("links", "edges") if k in value), "")):
        if value.get("directed"):
            raise InputError("a directed graph is refused; set_cover takes what each site reaches")
        nodes, value = value.get("nodes", []), value[key]
        if not isinstance(nodes, list):
            raise InputError(f'"nodes" must be a list, not {show(nodes)}')
        nodes = [node.get("id") if isinstance(node, dict) else node for node in nodes]
    if isinstance(value, dict):
        sources, targets = _ends(value)
        if type(sources) is type(targets) and isinstance(sources, list | dict):
            value = [row[-2:] for row in rows_of({"source": sources, "target": targets})[1:]]
        else:
            value = [value]
    if not isinstance(value, list):
        raise InputError(f"the links must be a list, not {show(value)}")
    graph = Graph([_ends(link) if isinstance(link, dict) else link for link in value], nodes=nodes)
    if nodes and (strangers := set(graph) - set(Graph((), nodes=nodes))):
        raise InputError(f'a link names {show(min(strangers, key=str))}, which "nodes" does not')
    return graph


def _ends(record: dict[Any, Any]) -> list[Any]:
    """The values under source and target, or under keys that mean the same."""
    # Keys of one letter, other than u and v, may be the nodes of an adjacency list.
    keys = [key if len(key) > 1 or key in "uv" else "" for key in map(str, record)]
    if not (columns := named_columns(keys, Kind.LABEL_LINKS, 0)):
        raise InputError(f"expected keys named source and target, not {show(list(record))}")
    values = list(record.values())
    return [values[place] for place in columns.places]
