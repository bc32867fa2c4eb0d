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
    QRS,
    XY,
    Kind,
    Unreadable,
    quoted,
)

# What pandas, R and Excel call the columns that nobody named.
_DEFAULT_ROLES = {
    Kind.NODES: XY,
    Kind.LABELS: LABEL,
    Kind.LINKS: XY + XY,
    Kind.LABEL_LINKS: LABEL + LABEL,
}
_LABEL_WORDS = {"label", "node", "id", "number", "failed"}
_END_WORDS = ("source target", "source destination", "from to", "src dst", "start end", "u v")
_END_LETTERS = ("a b", "p q", "0 1", "1 2")
_NODE_WORDS = {"label", "node", "id", "chip"}
_NAME_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W_]+")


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
        return _each_once(names, XY, line) or _axial(names, line)
    if kind is Kind.LABELS:
        plain = [name if {*_words(name)} <= _LABEL_WORDS else "" for name in names]
        found = _matches(plain, "label") or _matches(plain, "node")
        return Columns((_only(found, names, "the label", line),), LABEL) if found else None
    if kind is Kind.LABEL_LINKS:
        return _ends(names, LABEL + LABEL)
    twice = _each_twice(names, XY) or _each_twice(names, QR)
    return twice or _each_once(names, CHIP_LINK, line) or _ends(names, ENDS)


def keyed_columns(keys: Sequence[str], kind: Kind, line: int) -> Columns:
    """The same among the keys of a record, which must have them."""
    if columns := named_columns(keys, kind, line):
        return columns
    raise Unreadable(line, f"expected keys named {kind.value}, not {show(keys)}")


def _each_once(names: Sequence[str], roles: tuple[str, ...], line: int) -> Columns | None:
    found = [_matches(names, role) for role in roles]
    if not all(found) or found[0] == found[1]:
        return None
    places = (_only(each, names, role, line) for each, role in zip(found, roles, strict=True))
    return Columns(tuple(places), roles)


def _axial(names: Sequence[str], line: int) -> Columns | None:
    if not (columns := _each_once(names, QR, line)):
        return None
    # s must be named as q is: "time (s)" is no coordinate.
    like_q = ["s" if word == "q" else word for word in _words(names[columns.places[0]])]
    found = [i for i, name in enumerate(names) if _words(name) == like_q]
    return Columns((*columns.places, _only(found, names, "s", line)), QRS) if found else columns


def _each_twice(names: Sequence[str], axes: tuple[str, str]) -> Columns | None:
    """Two nodes, whose columns pair up by the rest of their names: x1 and y1, to_x and to_y."""
    first, second = (
        sorted((rest, i) for i, name in enumerate(names) for rest in _rests(name, axis))
        for axis in axes
    )
    rests = [rest for rest, _ in first]
    if len(rests) != 2 or rests != [rest for rest, _ in second] or first == second:
        return None
    if {"d", "delta", "step", "offset"} & {*rests}:  # the second is a step, and no node
        return None
    one, other = ((x, y) for (_, x), (_, y) in zip(first, second, strict=True))
    return Columns(one + other, axes + axes)


def _rests(name: str, axis: str) -> list[str]:
    words = list(name.lower()) if len(name) == 2 else _words(name)
    return [" ".join(word for word in words if word != axis)] if axis in words else []


def _ends(names: Sequence[str], roles: tuple[str, ...]) -> Columns | None:
    """Such as source and target, or node1 and node2."""
    rests = [
        "" if name.isdigit() else " ".join(w for w in _words(name) if w not in _NODE_WORDS)
        for name in names
    ]
    for pair in map(str.split, _END_WORDS + _END_LETTERS):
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
    return exact or [i for i, name in enumerate(names) if wanted in _words(name)]


def _words(name: str) -> list[str]:
    words = [word.lower() for word in _NAME_WORD.findall(name)]
    return words if len(words) <= 3 else []  # more make a sentence
