"""Takes the links of a graph, and their lengths, out of whatever Python object holds them."""

import math
from collections.abc import Iterable, Mapping, Sequence, Sized
from contextlib import suppress
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from ejcore._support import checks, headings, show, warn
from ejcore.errors import InputError, InputTypeError
from ejcore.networks._frames import SAMPLE, link_columns
from ejcore.networks._lengths import Array, checked_lengths, checked_numbers
from ejcore.networks._listing import check_size, fit_an_array
from ejcore.networks._names import Name, checked_ends, checked_names

POSITION_NAMES = ("lon", "lat"), ("Longitude", "Latitude"), ("x", "y")


class Edges(NamedTuple):
    ends: list[Name] | Array  # the two of each link in turn
    lengths: Array | None = None


def read_edges(edges: Any, length: Any) -> Edges:
    """`length` names a column or an attribute. It is None if not given, and False to count hops."""
    if checks.is_table(edges):
        return _of_frame(edges, length)
    if isinstance(edges, np.ndarray) and edges.size and edges.shape[1:] in ((2,), (3,)):
        check_size(0, len(edges))
        if (is_masked := np.ma.getmaskarray(edges[:, :2]).any(axis=1)).any():
            fix = "numpy.ma.compress_rows drops such rows"
            raise InputError(f"edge {is_masked.argmax():,} has a masked end; {fix}")
        if _is_named(length):
            raise InputError(f"an array has no column {show(length)}; lengths go in its third")
        ends: Any = np.asarray(edges[:, :2]).ravel()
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
    names = [*dict.fromkeys(chain.from_iterable(records[:SAMPLE]))] if length is None else []
    named = (name for name in names if headings.has_word(str(name), headings.LENGTH_WORDS))
    _warn_of_hops((name, [each.get(name, 1) for each in records[:SAMPLE]]) for name in named)
    return None


def _of_frame(frame: Any, length: Any) -> Edges:
    names = list(getattr(frame, "columns", ())) if hasattr(type(frame), "iloc") else []
    length = 2 if length is None and names == [0, 1, 2] else length
    columns, others = link_columns(frame, "edges", length if _is_named(length) else None)
    chosen = [cells for name, cells in others if _is_named(length) and name == length]
    if _is_named(length) and len(chosen) != 1:
        have = show([name for name, _ in others])
        raise InputError(f"edges must have one column {show(length)}, but have {have}")
    two_way = (each for each in others if not headings.has_word(str(each[0]), headings.WAY_WORDS))
    checks.question_flags((each for each in two_way if each[0] != length), "edges")
    if length is None:
        _warn_of_hops(column for column in others if headings.may_be_length(str(column[0])))
    pairs = [np.asarray(cells) for cells in columns]
    if len(pairs[0]) and all(column.dtype.kind == "i" for column in pairs):
        found = _names_in(np.stack(pairs, axis=1).ravel())
    else:
        found = checked_ends(zip(*columns, strict=True), "edges")
    rows = getattr(frame, "index", range(len(pairs[0])))
    return _measured(found, chosen[0] if chosen else None, rows)


def _warn_of_hops(columns: Iterable[tuple[Any, Any]]) -> None:
    """Name one that holds other numbers than 1, and rather one that is named as a length is."""
    for name, cells in sorted(
        columns, key=lambda c: not headings.has_word(str(c[0]), headings.LENGTH_WORDS)
    ):
        with suppress(InputError, InputTypeError):
            if (checked_numbers(list(islice(cells, SAMPLE)), str) != 1).any():
                warn(
                    f"the edges have {name!r}, but hops are counted; Graph(..., length={name!r}) "
                    "measures by it, and length=False counts hops without this warning"
                )
                return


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
