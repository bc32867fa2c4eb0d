"""Reads JSON objects with x and y: a list of them, one a line, or one that holds the columns."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ejcore._support import show
from ejcore.readers._lists._columns import keyed_columns
from ejcore.readers._lists._entries import ENDS, Entry, Kind, Unreadable

_START = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_GAP = re.compile(r"[\s,\[\]]*")

# Numbers stay text, so that they are read like any other cell. An object becomes a tuple of its
# (key, value) pairs, so that a repeated key is not lost.
_DECODER = json.JSONDecoder(
    parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=tuple
)


def opens_objects(text: str) -> bool:
    return bool(_START.match(text))


def object_entries(text: str, kind: Kind) -> Iterator[Entry]:
    for line, fields in _objects(text):
        keys = [key for key, _ in fields]
        columns, roles = keyed_columns(keys, kind, line)
        values = [_column(fields[column][1], roles) for column in columns]
        if any(column.keys() != values[0].keys() for column in values):
            named = show([keys[column] for column in columns])
            raise Unreadable(line, f"the columns {named} do not have the same rows")
        for row in values[0]:
            yield Entry(line, tuple(_cell(column[row]) for column in values), roles)


def _objects(text: str) -> Iterator[tuple[int, tuple[tuple[str, Any], ...]]]:
    line, counted, end = 1, 0, 0
    try:
        if text.lstrip().startswith("["):
            _DECODER.decode(text)  # checks the brackets and commas that are skipped below
        while (start := _skip_gap(text, end)) < len(text):
            line, counted = line + text.count("\n", counted, start), start
            value, end = _DECODER.raw_decode(text, start)
            if not isinstance(value, tuple):
                raise Unreadable(line, f"{show(value)} stands among objects")
            yield line, value
    except json.JSONDecodeError as error:
        raise Unreadable(error.lineno, f"the JSON is malformed ({error.msg})") from None
    except RecursionError:
        raise Unreadable(line, "the JSON is nested too deeply") from None


def _skip_gap(text: str, position: int) -> int:
    gap = _GAP.match(text, position)
    return gap.end() if gap else position


def _column(value: Any, roles: tuple[str, ...]) -> dict[Any, Any]:
    """The cells by row, of a list, of pandas' {"0": ..., "1": ...}, or of a single value."""
    if isinstance(value, tuple):
        return {(position, row): cell for position, (row, cell) in enumerate(value)}
    if not isinstance(value, list) or (roles == ENDS and _is_node(value)):
        return {None: value}
    return dict(enumerate(value))


def _is_node(value: Any) -> bool:
    return isinstance(value, list) and len(value) == 2 and all(isinstance(v, str) for v in value)


def _cell(value: Any) -> str:
    if _is_node(value):
        return f"({value[0]}, {value[1]})"
    return "" if value is None else value if isinstance(value, str) else show(value)
