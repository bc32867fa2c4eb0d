"""Takes the links of a graph, and their lengths, out of whatever Python object holds them."""

import math
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence, Sized
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from ejcore._support import checks, show
from ejcore.errors import InputError, InputTypeError
from ejcore.networks._lengths import Array, checked_lengths, checked_numbers
from ejcore.networks._listing import check_size, fit_an_array
from ejcore.networks._names import Name, checked_ends, checked_names

END_COLUMNS = ("source", "target"), ("u", "v"), ("from", "to")
LENGTH_NAMES = "travel_time", "length", "distance", "dist", "weight", "seconds", "latency", "delay"
POSITION_NAMES = ("lon", "lat"), ("Longitude", "Latitude"), ("x", "y")
SAMPLE = 1000  # links, which show whether a graph has lengths


class Edges(NamedTuple):
    ends: list[Name] | Array  # the two of each link in turn
    lengths: Array | None = None


def read_edges(edges: Any, length: Any) -> Edges:
    """`length` names a column or an attribute. It is None if not given, and False to count hops."""
    if checks.is_table(edges):
        return _of_frame(edges, length)
    if isinstance(edges, np.ndarray) and edges.size and edges.shape[1:] in ((2,), (3,)):
        check_size(0, len(edges))
        if _is_named(length):
            raise InputError(f"an array has no column {show(length)}; lengths go in its third")
        ends: Any = edges[:, :2].ravel()
        has_lengths = edges.shape[1] == 3 and length is None
        if edges.shape[1] == 3 and ends.dtype.kind == "f" and (abs(ends) < 2**53).all():
            ends = ends if (ends % 1).any() else ends.astype(np.int64)  # made floats by the lengths
        return _measured(_names_in(ends), edges[:, 2] if has_lengths else None)
    if isinstance(edges, str | bytes | bytearray) or not isinstance(edges, Iterable):
        return Edges(checked_ends(edges, "edges"))
    if type(edges).__name__.endswith("MultiEdgeView"):  # whose third items are keys, not lengths
        edges = [link[:2] for link in edges]
    links = edges.tolist() if hasattr(edges, "tolist") else list(edges)
    if not (links and _is_triple(links[0])):
        if links and _is_named(length):
            raise InputError(
                f"the edges have no {show(length)}, as they are pairs; give triples (p, q, length)"
            )
        return Edges(checked_ends(links, "edges"), np.zeros(0) if _is_named(length) else None)
    for place, link in enumerate(links):
        if not _is_triple(link):
            raise InputError(
                f"edge {place:,} is {show(link)}, but like the first it must be (p, q, length)"
            )
    ends = checked_names([end for p, q, _ in links for end in (p, q)], "edges")
    thirds = [third for _, _, third in links]
    if isinstance(thirds[0], Mapping):
        return _measured(ends, _attribute(thirds, length))
    return _measured(ends, None if length is False else thirds)


def _is_named(length: Any) -> bool:
    return length is not None and length is not False


def _is_triple(link: Any) -> bool:
    return not isinstance(link, str | bytes) and isinstance(link, Sized) and len(link) == 3


def _names_in(ends: Array) -> list[Name] | Array:
    if ends.dtype.kind in "iu" and fit_an_array([int(ends.min()), int(ends.max())]):
        return ends.astype(np.int64)
    return checked_names(ends, "edges")


def _measured(ends: list[Name] | Array, values: Any, rows: Any = None) -> Edges:
    def naming(place: int) -> str:
        p, q = checked_names(ends[2 * place : 2 * place + 2], "edges")
        row = f"edge {place:,}" if rows is None else f"row {show(list(rows)[place])}"
        return f"the length of {row}, from {show(p)} to {show(q)},"

    return Edges(ends, None if values is None else checked_lengths(values, naming))


def _attribute(records: Sequence[Any], length: Any) -> list[Any] | None:
    """The value in each record of a link's attributes."""
    if _is_named(length):
        if not any(isinstance(record, Mapping) and length in record for record in records):
            names = list(dict.fromkeys(chain.from_iterable(records[:SAMPLE])))
            raise InputError(
                f"no edge has the attribute {show(length)}; they have "
                f"{', '.join(map(show, names[:12])) or 'none'}"
            )
        return [record.get(length) if isinstance(record, Mapping) else None for record in records]
    for name in LENGTH_NAMES if length is None else ():
        if any(record.get(name, 1) != 1 for record in records[:SAMPLE]):
            _warn_of_hops(name)
            break
    return None


def _of_frame(frame: Any, length: Any) -> Edges:
    columns = checks.columns_of(frame)
    names = [name for name, _ in columns]
    if length is None and names == [0, 1, 2]:
        length = 2
    if not _is_named(length) and len(names) == 2:
        return Edges(checked_ends(frame, "edges"))
    if _is_named(length) and names.count(length) != 1:
        raise InputError(f"edges must have one column {show(length)}, but have {show(names)}")
    others = [name for name in names if not _is_named(length) or name != length]
    ends = next((list(pair) for pair in END_COLUMNS if {*pair} <= {*others}), others)
    if len(ends) != 2:
        raise InputError(
            f"edges must have two columns of nodes, and one of lengths if `length` names it, not "
            f"{show(names)}"
        )
    if length is None:
        for name in islice((name for name in names if name in LENGTH_NAMES), 1):
            _warn_of_hops(name)
    cells = dict(columns)
    pairs = [np.asarray(cells[name]) for name in ends]
    if len(pairs[0]) and all(column.dtype.kind == "i" for column in pairs):
        found = _names_in(np.stack(pairs, axis=1).ravel())
    else:
        found = checked_ends(zip(*(cells[name] for name in ends), strict=True), "edges")
    rows = getattr(frame, "index", range(len(pairs[0])))
    return _measured(found, cells[length] if _is_named(length) else None, rows)


def _warn_of_hops(name: str) -> None:
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("ejcore."):
        frame, level = frame.f_back, level + 1
    warnings.warn(
        f"the edges have {name!r}, but hops are counted; Graph(..., length={name!r}) measures by "
        "it, and length=False counts hops without this warning",
        stacklevel=level,
    )


def positions_in(graph: Any) -> tuple[dict[Name, Any], bool] | None:
    """Where a networkx graph's nodes lie, if all say so, and whether that is in degrees."""
    names, records = zip(*graph.nodes(data=True), strict=True)
    for x, y in POSITION_NAMES:
        if all(x in record and y in record for record in records):
            try:
                values = checked_numbers([each[key] for each in records for key in (x, y)], str)
            except (InputError, InputTypeError):
                continue
            points = values.reshape(-1, 2)
            if (abs(points) < math.inf).all():
                is_named_so = x != "x" or "4326" in str(graph.graph.get("crs"))
                lonlat = is_named_so and bool((abs(points) <= [180, 90]).all())
                return dict(zip(checked_names(names, "the graph"), points, strict=True)), lonlat
    return None
