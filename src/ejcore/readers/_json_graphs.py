"""Reads graphs from JSON: HexJSON maps, and links as pairs, records or columns."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ejcore._geometry import STEPS
from ejcore._support import Node, checks, show
from ejcore._support.headings import paired_ends
from ejcore.errors import InputError
from ejcore.networks import Name, checked_names
from ejcore.readers._lines import Unreadable, doubt
from ejcore.readers._links import Links, details_of
from ejcore.readers._literals import rows_of
from ejcore.readers._numbers import whole_number

LAYOUTS = "odd-r", "even-r", "odd-q", "even-q"


def json_links(value: Any, text: str, columns: Sequence[str]) -> Links:
    """The links may stand under "links" or "edges", beside "nodes"."""
    outer = value if isinstance(value, dict) else {}
    if "hexes" in outer or "layout" in outer:
        return _hex_map(value.get("layout"), value.get("hexes"), text)
    nodes, is_directed = [], None
    if key := next((key for key in ("links", "edges") if key in outer), None):
        nodes, value = outer.get("nodes", []), outer[key]
        is_directed = bool(outer["directed"]) if "directed" in outer else None
        if not isinstance(nodes, list):
            raise InputError(f'"nodes" must be a list, not {show(nodes)}')
    if isinstance(value, dict):
        sources, targets = (value[key] for key in _end_keys(tuple(value), tuple(columns)))
        if type(sources) is type(targets) and isinstance(sources, list | dict):
            keys, *rows = rows_of({k: v for k, v in value.items() if type(v) is type(sources)})
            value = [dict(zip(keys, row, strict=True)) for row in rows]
            value = [{key: row[key] for key in row if key != ""} for row in value]
        else:
            value = [value]
    if not isinstance(value, list):
        raise InputError(f"the links must be a list, not {show(value)}")
    if [type(row) is list and row[i : i + 1] for i, row in enumerate(value[:4])] == [[0]] * 3:
        raise InputError("it looks like an adjacency matrix; list the links, one a row")
    rows = [_link(link, tuple(columns)) for link in value]
    names = checked_names([end for ends, _ in rows for end in ends], "the links")
    if nodes:
        names = _among(names, nodes)
    ends = np.arange(2 * len(rows)).reshape(-1, 2)
    details = details_of([details for _, details in rows])
    unnamed = ["3"] if "3" in details else []
    links = Links(names, ends, "JSON", details, is_directed=is_directed, unnamed=unnamed)
    links.is_table, links.is_chosen = key is None, bool(columns)
    return links


def _link(link: Any, columns: tuple[str, ...]) -> tuple[Sequence[Any], dict[Any, Any]]:
    """The two ends, and the rest."""
    if isinstance(link, dict):
        keys = _end_keys(tuple(link), columns)
        return [link[key] for key in keys], {key: link[key] for key in link if key not in keys}
    if not isinstance(link, list | tuple | set) or len(link) not in (2, 3):
        raise InputError(f"each link must be a pair of nodes, and perhaps a length: {show(link)}")
    if columns not in ((), ("1", "2")):
        raise InputError(f"{show(link)} has no columns (--columns) to choose")
    p, q, *rest = link
    return (p, q), rest[0] if rest and type(rest[0]) is dict else dict(zip("3", rest, strict=False))


@lru_cache(64)
def _end_keys(keys: tuple[Any, ...], columns: tuple[str, ...]) -> Sequence[Any]:
    if len(columns) == 2 and {*columns} <= {*keys}:
        return columns
    # Keys of one letter, other than u and v, may be the nodes of an adjacency list.
    pairs = paired_ends([key if len(key) > 1 or key in "uv" else "" for key in map(str, keys)])
    if columns or not pairs:
        wanted = " and ".join(columns) or "source and target, or by columns (--columns)"
        raise InputError(f"expected keys named {wanted}, not {show(list(keys))}")
    return [keys[place] for place in pairs[0]]


def _among(ends: list[Name], nodes: list[Any]) -> list[Name]:
    """The ends, and then the nodes. D3 and old versions of networkx link nodes by position."""
    if all(isinstance(node, dict) for node in nodes):
        key = next((key for key in ("id", "name", "label") if all(key in p for p in nodes)), None)
        if key is None and any("id" in node for node in nodes):
            raise InputError('some of "nodes" have no "id"')
        nodes = [node[key] if key else place for place, node in enumerate(nodes)]
    names = checked_names([p.get("id") if isinstance(p, dict) else p for p in nodes], '"nodes"')
    if strangers := set(ends) - set(names):
        first = show(min(strangers, key=str))
        if not all(type(end) is int and 0 <= end < len(names) for end in ends):
            raise InputError(f'a link names {first}, which "nodes" does not')
        if len(set(names)) < len(names):
            raise InputError('the links count "nodes" by position, but two have the same name')
        if any(type(name) is int for name in names):
            doubt(0, f'no node is {first}, so the links are read as places in "nodes"')
        ends = [names[end] for end in ends]
    return ends + names


def _hex_map(layout: Any, hexes: Any, text: str) -> Links:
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
    places = {axial: place for place, axial in enumerate(names)}
    around = ((i, (x + dx, y + dy)) for (x, y), i in places.items() for dx, dy in STEPS[:3])
    ends = np.array([(i, places[near]) for i, near in around if near in places], np.int64)
    listed = checked_names(names.values(), '"hexes"')
    return Links(listed, ends.reshape(-1, 2), "HexJSON", is_directed=False, positions=positions)


def _coordinate(fields: Any, key: str) -> int:
    value = fields.get(key) if isinstance(fields, dict) else None
    return whole_number("" if value is None else str(value), key)
