"""Hands GraphML, GEXF, GML, Pajek and Matrix Market to networkx and SciPy.

Those pass over what they do not understand, so what they return is counted against the file.
"""

import importlib
import io
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ejcore._support import show
from ejcore.errors import EJError, InputError, LimitError, MissingExtraError
from ejcore.networks import MAX_NODES, positions_in
from ejcore.readers._cells import Column, typed
from ejcore.readers._lines import doubt
from ejcore.readers._links import Links, details_of, is_symmetric

MAX_PAJEK_NODES = 10**6  # its first line can ask for any number, and networkx makes each

_GML = r"\s*+(?:(?:#|Creator\b|Version\b).*+\s++)*+graph\s*+\["
_BANNER = r"\s*+%++ ?(?i:MatrixMarket)"
_SECTION = re.compile(r"^[ \t]*+\*(\w++)(.*+)\n?", re.MULTILINE)


@contextmanager
def _library(module: str, kind: str) -> Iterator[Any]:
    try:
        library = importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise MissingExtraError(f"reading {kind} needs {package}: pip install {package}") from error
    try:
        with warnings.catch_warnings(action="ignore"):
            yield library
    except (EJError, MemoryError):
        raise
    except Exception as error:  # neither library says what a damaged file makes it raise
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise InputError(f"it is {kind} that is damaged or cut off: {cause!r}") from None


def _check_count(found: int, stated: int, what: str) -> None:
    if found != stated:
        cause = "some repeat or are missing, or it holds nested or several graphs"
        raise InputError(f"it has {stated:,} {what}, but {found:,} can be read; {cause}")


def _links_of(graph: Any, kind: str, cells: list[str] | None = None) -> Links:
    """The links of a networkx graph, whose nodes are text as in any other file."""
    places = {node: place for place, node in enumerate(graph)}
    cells = cells or list(map(str, graph))
    names = typed(cells) or cells
    names = names if len(set(names)) == len(names) else cells
    rows = list(graph.edges(data=True))
    ends = np.array([(places[p], places[q]) for p, q, _ in rows], np.int64).reshape(-1, 2)
    usual = graph.graph.get("edge_default")
    usual = usual if isinstance(usual, dict) else {}
    details = details_of([usual | attributes for _, _, attributes in rows])
    links = Links(names, ends, kind, details, is_directed=graph.is_directed())
    if names and (placed := positions_in(graph)):
        links.positions, links.lonlat = dict(zip(names, placed[0].values(), strict=True)), placed[1]
    return links


def _xml(text: str) -> Links:
    if "<!ENTITY" in text:
        raise InputError("it defines XML entities, which are never expanded")
    if not (root := re.search(r"<(?:\w+:)?(graphml|gexf)\b", text)):
        raise InputError("it is XML, but neither GraphML nor GEXF")
    text = re.sub(r"(?s)\A\s*+<\?xml.*?\?>|<!--.*?(?:-->|\Z)", "", text)  # it is decoded already
    with _library("networkx", kind := "GEXF" if root[1] == "gexf" else "GraphML") as networkx:
        if kind == "GEXF":
            graph = networkx.read_gexf(io.BytesIO(text.encode()))
        else:
            graph = networkx.parse_graphml(text, force_multigraph=True)
    for tag, found in ("node", len(graph)), ("edge", graph.number_of_edges()):
        _check_count(found, len(re.findall(rf"<(?:\w+:)?{tag}\s", text)), f"{tag}s")
    return _links_of(graph, kind)


def _gml(text: str) -> Links:
    """Many files repeat a link without saying that they may, and some repeat a label."""
    text = re.sub(_GML, r"graph [ multigraph 1 ", text, count=1)
    with _library("networkx", "GML") as networkx:
        graph = networkx.parse_gml(text.encode("ascii", "xmlcharrefreplace").decode(), label=None)
    labels = [str(node["label"]) for node in graph.nodes.values() if "label" in node]
    if labels and len(set(labels)) < len(graph):
        doubt(0, "its labels repeat or are missing, so the nodes are named by their ids")
    return _links_of(graph, "GML", labels if len(set(labels)) == len(graph) else None)


def _pajek(text: str) -> Links:
    """networkx reads one section of links and no lone *Vertices, so each section goes by itself."""
    _, *parts = _SECTION.split(re.sub(r"(?m)^[ \t]*+%.*", "", text))
    head, order, graphs = [""], 0, []
    with _library("networkx", "Pajek") as networkx:
        for name, rest, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
            rows = [line.strip() for line in body.split("\n") if line.strip()]
            if name.lower() == "vertices" and not order:
                if (order := int(rest.split()[0])) > MAX_PAJEK_NODES:
                    raise LimitError(f"{order:,} nodes are past the limit of {MAX_PAJEK_NODES:,}")
                given = {int(row.split()[0]): row for row in rows if len(row.split()) > 1}
                head = [given.pop(i, f"{i} {i}") for i in range(1, order + 1)]
                _check_count(order, order + len(given), "nodes")
            elif name.lower() in ("arcs", "edges", "matrix") and rows:
                lines = [f"*vertices {order}", *head, f"*{name}", *rows]
                graphs.append(graph := networkx.parse_pajek(lines))
                _check_count(len(graph), order, "nodes")
                if name.lower() != "matrix":
                    _check_count(graph.number_of_edges(), len(rows), "links")
            elif rows:
                raise InputError(f"its section {show('*' + name)} is not read; use *Edges or *Arcs")
        is_directed = any(graph.is_directed() for graph in graphs)
        whole = networkx.MultiDiGraph() if is_directed else networkx.MultiGraph()
        whole.add_nodes_from(networkx.parse_pajek([f"*vertices {order}", *head]).nodes(data=True))
        for graph in graphs:
            whole.add_edges_from((graph.to_directed() if is_directed else graph).edges(data=True))
    links = _links_of(whole, "Pajek")
    links.unnamed = [key for key in links.details if key == "weight"]
    return links


def _matrix_market(text: str) -> Links:
    """An entry links its row to its column. Both count from 1."""
    text = re.sub(_BANNER, "%%MatrixMarket", text, count=1)
    contents = re.sub(r"(?m)^[ \t]++|\n\s*(?=\n)", "", text).encode() + b"\n"
    with _library("scipy.io", "Matrix Market") as scipy_io:
        rows, columns, entries, layout, numbers, _ = scipy_io.mminfo(io.BytesIO(contents))
        if rows != columns:
            raise InputError(f"its matrix is {rows:,} by {columns:,}, but a graph's is square")
        if rows > MAX_NODES:
            raise LimitError(f"{rows:,} nodes are past the limit of {MAX_NODES:,}")
        if entries > 2 * contents.count(b"\n") + rows:  # SciPy would make room for them all
            raise InputError(f"it announces {entries:,} entries, and is cut off")
        matrix = scipy_io.mmread(io.BytesIO(contents))
    places = np.nonzero(matrix) if layout == "array" else (matrix.row, matrix.col)
    links = Links(range(1, rows + 1), np.column_stack(places), "Matrix Market")
    if numbers != "pattern":
        values, codes = np.unique(
            matrix[places] if layout == "array" else matrix.data, return_inverse=True
        )
        links.details["weight"] = Column(list(map(str, values.tolist())), codes)
    links.unnamed, links.is_directed = list(links.details), None if is_symmetric(links) else True
    return links


FORMATS: dict[str, Callable[[str], Links]] = {
    r"\s*+<(?:\?xml|!--|!DOCTYPE|graphml|gexf)": _xml,
    _GML: _gml,
    _BANNER: _matrix_market,
    r"(?:\s*+%.*+)*+\s*+\*(?i:vertices|network)": _pajek,
}
