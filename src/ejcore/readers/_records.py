"""Reads records, whose values come with their keys: x=5 y=4, Point(x=5, y=4) and JSON objects."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

from ejcore._support import show
from ejcore.readers._columns import Kind, advice, named_columns
from ejcore.readers._lines import COMMENT, Entry, Line, Unreadable, doubt
from ejcore.readers._numbers import without_numpy

Record: TypeAlias = tuple[int, list[str], list[Any]]  # its first line, its keys and its values

_FIELD = r"""["']?(?P<key>[^\W\d]\w*+)["']?\s*+[=:]\s*+
    (?P<value>"[^"]*+"|'[^']*+'|[^][(){},;\s#"']++)"""
_OPENER = r"[^\W\d][\w.]*+\(|[\[({]"
_TOKEN = re.compile(
    rf"{_FIELD} | (?P<open>{_OPENER}) | (?P<close>[])}}]) | (?P<gap>[\s,;]++|-\s|{COMMENT}.*)"
    r"| \S++",
    re.VERBOSE,
)
_FIELDS_START = re.compile(rf"(?:\s|-\s|{_OPENER})*+{_FIELD}", re.VERBOSE)
_OBJECTS_START = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_FALSE = False, "False", "false"
_VALUE_START = re.compile(r"[^\s,\[\]]")

# Numbers stay text, so that they are read like any other cell. An object becomes a tuple of its
# (key, value) pairs, so that a repeated key is not lost.
_DECODER = json.JSONDecoder(
    parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=tuple
)


def record_entries(records: Iterable[Record], kind: Kind) -> Iterator[Entry]:
    """A record is one row or, if its values are lists, a whole table."""
    for line, keys, values in records:
        if not (found := named_columns(keys, kind, line)):
            cause = f"expected keys named {kind.value}, not {show(keys)}"
            raise Unreadable(line, f"{cause}; {advice(' '.join(keys))}")
        for key in (key for key, value in zip(keys, values, strict=True) if value in _FALSE):
            doubt(0, f"{show(key)} holds flags, but every record is read; --columns settles it")
        are_ends = kind is Kind.LINKS and len(found.places) == 2
        columns = [_column(values[place], are_ends) for place in found.places]
        if any(column.keys() != columns[0].keys() for column in columns):
            named = show([keys[place] for place in found.places])
            raise Unreadable(line, f"the columns {named} do not have the same rows")
        for row in columns[0]:
            yield line, [_cell(column[row]) for column in columns], found.axes


def _column(value: Any, is_end: bool) -> dict[Any, Any]:
    """The cells by row, of a list, of pandas' {"0": ..., "1": ...}, or of a single value."""
    if isinstance(value, tuple):
        return {(position, row): cell for position, (row, cell) in enumerate(value)}
    if not isinstance(value, list) or (is_end and _is_node(value)):
        return {None: value}
    return dict(enumerate(value))


def _is_node(value: Any) -> bool:
    return isinstance(value, list) and len(value) == 2 and all(isinstance(v, str) for v in value)


def _cell(value: Any) -> str:
    if _is_node(value):
        return f"({value[0]}, {value[1]})"
    return "" if value is None else value if isinstance(value, str) else show(value)


def opens_objects(text: str) -> bool:
    return bool(_OBJECTS_START.match(text))


def object_records(text: str) -> Iterator[Record]:
    """JSON objects, in a list or one a line."""
    line, counted, end = 1, 0, 0
    try:
        if text.lstrip().startswith("["):
            _DECODER.decode(text)  # checks the brackets and commas that are skipped below
        while found := _VALUE_START.search(text, end):
            line, counted = line + text.count("\n", counted, found.start()), found.start()
            pairs, end = _DECODER.raw_decode(text, found.start())
            if not isinstance(pairs, tuple):
                raise Unreadable(line, f"{show(pairs)} stands among objects")
            yield line, [key for key, _ in pairs], [value for _, value in pairs]
    except json.JSONDecodeError as error:
        raise Unreadable(error.lineno, f"the JSON is malformed ({error.msg})") from None
    except RecursionError:
        raise Unreadable(line, "the JSON is nested too deeply") from None


def opens_fields(text: str) -> bool:
    return bool(_FIELDS_START.match(without_numpy(text)))


def field_records(lines: Iterable[Line]) -> Iterator[Record]:
    """Fields such as x=5 and y: 4. A record ends at a bracket, or where a key comes again."""
    first, record = 0, dict[str, str]()
    for line, key, value in _fields(lines):
        if record and (not key or key in record):
            yield first, list(record), list(record.values())
            record = {}
        if key:
            first = first if record else line
            record[key] = value


def _fields(lines: Iterable[Line]) -> Iterator[tuple[int, str, str]]:
    """The line, key and value of each field. One with no key ends a record."""
    end = 0, "", ""
    opened: list[int] = []
    for number, text in lines:
        found = []
        for token in _TOKEN.finditer(without_numpy(text)):
            if token["key"]:
                found.append((number, token["key"], token["value"].strip("\"'")))
            elif token["open"]:
                opened.append(number)
                found.append(end)
            elif token["close"] and opened:
                opened.pop()
                found.append(end)
            elif not token["gap"]:
                raise Line(number, token[0]).refusal("is not written as name=value")
        # A record runs over several lines only with one field on each, as in YAML.
        yield from [end, *found, end] if len(found) - found.count(end) > 1 else found
    if opened:
        raise Unreadable(opened[-1], "a bracket is never closed")
    yield end
