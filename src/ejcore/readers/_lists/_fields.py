"""Reads named values: x=5 y=4, x: 5, y: 4, Point(x=5, y=4) and {'x': 5, 'y': 4}."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ejcore.readers._lists._columns import keyed_columns
from ejcore.readers._lists._entries import COMMENT, Entry, Kind, Line, Unreadable, quoted
from ejcore.readers._lists._numbers import without_numpy

_FIELD = r"""["']?(?P<key>[^\W\d]\w*+)["']?\s*+[=:]\s*+
    (?P<value>"[^"]*+"|'[^']*+'|[^][(){},;\s#"']++)"""
_OPENER = r"[^\W\d][\w.]*+\(|[\[({]"
_TOKEN = re.compile(
    rf"""{_FIELD} | (?P<open>{_OPENER}) | (?P<close>[])}}])
    | (?P<gap>[\s,;]++|-\s|{COMMENT.replace("#", "[#]")}.*) | \S++""",
    re.VERBOSE,
)
_START = re.compile(rf"(?:\s|-\s|{_OPENER})*+{_FIELD}", re.VERBOSE)


class _Field(NamedTuple):
    line: int
    key: str
    value: str


def opens_fields(text: str) -> bool:
    return bool(_START.match(without_numpy(text)))


def field_entries(lines: Sequence[Line], kind: Kind) -> Iterator[Entry]:
    for record in _records(lines):
        line = record[0].line
        columns, roles = keyed_columns([field.key for field in record], kind, line)
        yield Entry(line, tuple(record[column].value for column in columns), roles)


def _records(lines: Sequence[Line]) -> Iterator[list[_Field]]:
    """A record ends at a bracket, or where a key comes again."""
    record: dict[str, _Field] = {}
    for field in _fields(lines):
        if record and (field is None or field.key in record):
            yield list(record.values())
            record = {}
        if field:
            record[field.key] = field
    if record:
        yield list(record.values())


def _fields(lines: Sequence[Line]) -> Iterator[_Field | None]:
    """None parts two records. One runs over several lines only with a field on each, as in YAML."""
    opened: list[int] = []
    for number, text in lines:
        found: list[_Field | None] = []
        for token in _TOKEN.finditer(without_numpy(text)):
            if token["key"]:
                found.append(_Field(number, token["key"], token["value"].strip("\"'")))
            elif token["open"]:
                opened.append(number)
                found.append(None)
            elif token["close"] and opened:
                opened.pop()
                found.append(None)
            elif not token["gap"]:
                raise Unreadable(number, f"{quoted(token[0])} is not written as name=value")
        yield from [None, *found, None] if sum(map(bool, found)) > 1 else found
    if opened:
        raise Unreadable(opened[-1], "a bracket is never closed")
