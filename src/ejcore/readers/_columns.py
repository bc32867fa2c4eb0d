"""Tells from their names which columns hold the nodes or links."""

import re
from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from ejcore._support import checks
from ejcore._support.headings import paired_ends, words_of
from ejcore.readers._lines import QRS, XYZ, Unreadable, quoted

_LABEL_WORDS = {"label", "node", "id", "number", "failed"}
# These words make a column a measure along an axis, and no coordinate.
_MEASURES = {"size", "width", "height", "length", "extent", "scale", "count", "max", "min"}
_MEASURES |= {"pixel", "pixels", "px", "d", "delta", "step", "offset", "speed", "velocity", "error"}
_OTHER_COORDINATES = {"row", "col"}, {"row", "column"}, {"i", "j"}
_ROW, _COLUMN = r"rows?(?:_\w++)?", r"col(?:umn)?s?(?:_\w++)?"
OFFSETS = re.compile(rf"\b(?:{_ROW}\W++{_COLUMN}|{_COLUMN}\W++{_ROW})\b", re.IGNORECASE)
_IJ = re.compile(r"(?<![^\W_])i[\W_]++(?:\w+_)?j\b|\bj\W++i\b", re.IGNORECASE)


class Kind(Enum):
    """What a list is expected to hold, and the names that a header gives it."""

    NODES = "x and y, or q and r"
    LABELS = "label"
    LINKS = "x1, y1, x2 and y2, or x, y and link"
    LABEL_LINKS = "source and target"

    @property
    def is_links(self) -> bool:
        return self in (Kind.LINKS, Kind.LABEL_LINKS)

    @property
    def is_labels(self) -> bool:
        return self in (Kind.LABELS, Kind.LABEL_LINKS)


class Columns(NamedTuple):
    places: tuple[int, ...]
    axes: str = XYZ


def default_columns(names: Sequence[str], kind: Kind) -> Columns | None:
    """The columns that nobody named, under the names that pandas, R and Excel give them."""
    places = range((1 if kind.is_labels else 2) * (2 if kind.is_links else 1))
    known = [["", *map(str, places)]]
    if len(places) > 1:
        from_r = [f"v{i + 1}" for i in places]
        known += from_r, ["", *from_r], [f"column{i + 1}" for i in places]
    is_known = [name.lower() for name in names] in known
    return Columns(tuple(i for i, name in enumerate(names) if name)) if is_known else None


def named_columns(names: Sequence[str], kind: Kind, line: int) -> Columns | None:
    if kind is Kind.NODES:
        return _coordinates(names, line)
    if kind is Kind.LABELS:
        plain = [name if {*words_of(name)} <= _LABEL_WORDS else "" for name in names]
        found = _matches(plain, "label") or _matches(plain, "node")
        return Columns((_only(found, names, "the label", line),)) if found else None
    if kind is Kind.LABEL_LINKS:
        return _ends(names)
    twice = next(filter(None, (_each_twice(names, a) for a in ("xyz", "xy", "qrs", "qr"))), None)
    return twice or _each_once(names, ("x", "y", "link"), line) or _ends(names)


def _each_once(names: Sequence[str], roles: Sequence[str], line: int) -> Columns | None:
    found = [_matches(names, role) for role in roles]
    if not all(found) or found[0] == found[1]:
        return None
    places = (_only(each, names, role, line) for each, role in zip(found, roles, strict=True))
    return Columns(tuple(places))


def _coordinates(names: Sequence[str], line: int) -> Columns | None:
    """Plain names count before those that only hold an axis's letter, as node_x does."""
    plain = [name if len(name) == 1 else "" for name in names]
    words = {word for name in names for word in words_of(name)}
    loose = ["" if _MEASURES & {*words_of(name)} else name for name in names]
    has_rival = any(pair <= words for pair in _OTHER_COORDINATES)
    for candidates in [plain] if has_rival else [plain, loose]:
        for axes in XYZ, QRS:
            if not (columns := _each_once(candidates, axes[:2], line)):
                continue
            # The third must be named as the first is: "time (s)" is no coordinate.
            like = [axes[2] if w == axes[0] else w for w in words_of(names[columns.places[0]])]
            if third := [i for i, name in enumerate(names) if words_of(name) == like]:
                return Columns((*columns.places, _only(third, names, axes[2], line)), axes)
            return Columns(columns.places, axes)
    return None


def _each_twice(names: Sequence[str], axes: str) -> Columns | None:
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
    places = tuple(each[end][1] for end in (0, 1) for each in found)
    return Columns(places, XYZ if "x" in axes else QRS)


def _rests(name: str, axis: str) -> list[str]:
    words = list(name.lower()) if len(name) == 2 else words_of(name)
    return [" ".join(word for word in words if word != axis)] if axis in words else []


def _ends(names: Sequence[str]) -> Columns | None:
    return next(map(Columns, paired_ends(names)), None)


def _only(found: list[int], names: Sequence[str], role: str, line: int) -> int:
    if len(found) > 1:
        first, second = (quoted(names[column]) for column in found[:2])
        raise Unreadable(line, f"both {first} and {second} could be the column of {role}")
    return found[0]


def _matches(names: Sequence[str], wanted: str) -> list[int]:
    """Columns of that name, or else with that word in theirs, as in node_x and "X (hops)"."""
    exact = [i for i, name in enumerate(names) if name.lower() == wanted]
    return exact or [i for i, name in enumerate(names) if wanted in words_of(name)]


def advice(names: str) -> str:
    """Renaming is the wrong advice for coordinates of another kind."""
    if OFFSETS.search(names):
        return checks.OFFSET_ADVICE
    if _IJ.search(names):
        return checks.IJ_ADVICE
    return "rename them, or remove the line if it is a title"
