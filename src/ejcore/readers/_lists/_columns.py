"""Tells from their names which columns hold the nodes or links."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ejcore._support import show
from ejcore.readers._lists._entries import (
    CHIP_LINK,
    ENDS,
    LABEL,
    QR,
    XY,
    Kind,
    Unreadable,
    quoted,
)
from ejcore.readers._lists._titles import advice

# What pandas, R and Excel call the columns that nobody named.
_DEFAULT_ROLES = {
    Kind.NODES: XY,
    Kind.LABELS: LABEL,
    Kind.LINKS: XY + XY,
    Kind.LABEL_LINKS: LABEL + LABEL,
}
_LABEL_WORDS = {"label", "node", "id", "number", "failed"}
_END_WORDS = (
    *("source target", "source destination", "source dest", "origin destination", "from to"),
    *("src dst", "src dest", "start end", "tail head", "parent child", "fbus tbus", "f t"),
    *("u v", "i j", "a b", "p q", "0 1", "1 2"),
)
# What people call a node, in the name of a column.
NODE_WORDS = {"node", "vertex", "label", "name", "id", "chip", "cell", "h3", "hex", "site", "bus"}
NODE_WORDS |= {"station", "city", "town", "place", "location", "router", "host", "tract", "ward"}
AXIS_WORDS = {*XY, *QR, "row", "col", "lat", "lon", "long", "lng", "latitude", "longitude"}
_AXES = (*XY, "z"), XY, (*QR, "s"), QR
# These words make a column a measure along an axis, and no coordinate.
_MEASURES = {"size", "width", "height", "length", "extent", "scale", "count", "max", "min"}
_MEASURES |= {"pixel", "pixels", "px", "d", "delta", "step", "offset", "speed", "velocity", "error"}
_OTHER_COORDINATES = {"row", "col"}, {"row", "column"}, {"i", "j"}
_NAME_WORD = re.compile(r"[hH]3(?!\d)|[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W_]+")


class Columns(NamedTuple):
    places: tuple[int, ...]
    roles: tuple[str, ...]


def default_columns(names: Sequence[str], kind: Kind) -> Columns | None:
    roles, lowered = _DEFAULT_ROLES[kind], [name.lower() for name in names]
    places = range(len(roles))
    known = [["", *map(str, places)]]
    if len(roles) > 1:
        from_r = [f"v{i + 1}" for i in places]
        known += from_r, ["", *from_r], [f"column{i + 1}" for i in places]
    return Columns(tuple(i for i, n in enumerate(names) if n), roles) if lowered in known else None


def named_columns(names: Sequence[str], kind: Kind, line: int) -> Columns | None:
    if kind is Kind.NODES:
        return _coordinates(names, line)
    if kind is Kind.LABELS:
        plain = [name if {*words_of(name)} <= _LABEL_WORDS else "" for name in names]
        found = _matches(plain, "label") or _matches(plain, "node")
        return Columns((_only(found, names, "the label", line),), LABEL) if found else None
    if kind is Kind.LABEL_LINKS:
        return _ends(names, LABEL + LABEL)
    twice = next(filter(None, (_each_twice(names, axes) for axes in _AXES)), None)
    return twice or _each_once(names, CHIP_LINK, line) or _ends(names, ENDS)


def keyed_columns(keys: Sequence[str], kind: Kind, line: int) -> Columns:
    """The wanted columns among the keys of a record. A record that lacks them is refused."""
    if columns := named_columns(keys, kind, line):
        return columns
    raise Unreadable(
        line, f"expected keys named {kind.value}, not {show(keys)}; {advice(' '.join(keys))}"
    )


def _each_once(names: Sequence[str], roles: tuple[str, ...], line: int) -> Columns | None:
    found = [_matches(names, role) for role in roles]
    if not all(found) or found[0] == found[1]:
        return None
    places = (_only(each, names, role, line) for each, role in zip(found, roles, strict=True))
    return Columns(tuple(places), roles)


def _coordinates(names: Sequence[str], line: int) -> Columns | None:
    """Plain names count before those that only hold an axis's letter, as node_x does."""
    plain = [name if len(name) == 1 else "" for name in names]
    words = {word for name in names for word in words_of(name)}
    loose = ["" if _MEASURES & {*words_of(name)} else name for name in names]
    has_rival = any(pair <= words for pair in _OTHER_COORDINATES)
    for candidates in [plain] if has_rival else [plain, loose]:
        for *axes, third in _AXES[::2]:
            if columns := _each_once(candidates, tuple(axes), line):
                # The third must be named as the first is: "time (s)" is no coordinate.
                like = [third if w == axes[0] else w for w in words_of(names[columns.places[0]])]
                if found := [i for i, name in enumerate(names) if words_of(name) == like]:
                    place = _only(found, names, third, line)
                    return Columns((*columns.places, place), (*axes, third))
                return columns
    return None


def _each_twice(names: Sequence[str], axes: tuple[str, ...]) -> Columns | None:
    """Two nodes, whose columns pair up by the rest of their names: x1 and y1, to_x and to_y."""
    found = [
        sorted((rest, i) for i, name in enumerate(names) for rest in _rests(name, axis))
        for axis in axes
    ]
    rests = [rest for rest, _ in found[0]]
    if len(rests) != 2 or found[0] == found[1] or _MEASURES & {*rests}:
        return None
    if any([rest for rest, _ in each] != rests for each in found):
        return None
    return Columns(tuple(each[end][1] for end in (0, 1) for each in found), axes + axes)


def _rests(name: str, axis: str) -> list[str]:
    words = list(name.lower()) if len(name) == 2 else words_of(name)
    return [" ".join(word for word in words if word != axis)] if axis in words else []


def _ends(names: Sequence[str], roles: tuple[str, ...]) -> Columns | None:
    """The columns of a link's two ends, such as source and target, or node1 and node2."""
    rests = [
        "" if name.isdigit() else " ".join(w for w in words_of(name) if w not in NODE_WORDS)
        for name in names
    ]
    for pair in map(str.split, _END_WORDS):
        if all(rests.count(word) == 1 for word in pair):
            return Columns(tuple(map(rests.index, pair)), roles)
    return None


def _only(found: list[int], names: Sequence[str], role: str, line: int) -> int:
    if len(found) > 1:
        first, second = (quoted(names[column]) for column in found[:2])
        raise Unreadable(line, f"both {first} and {second} could be the column of {role}")
    return found[0]


def _matches(names: Sequence[str], wanted: str) -> list[int]:
    """Columns of that name, or else with that word in theirs, as in node_x and "X (hops)"."""
    exact = [i for i, name in enumerate(names) if name.lower() == wanted]
    return exact or [i for i, name in enumerate(names) if wanted in words_of(name)]


def words_of(name: str) -> list[str]:
    words = [word.lower() for word in _NAME_WORD.findall(name)]
    return words if len(words) <= 3 else []  # more make a sentence
