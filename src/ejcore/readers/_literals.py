"""Reads JSON and Python's printed lists, and writes them as CSV for the reader of tables."""

import ast
import csv
import io
import json
import re
import warnings
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ejcore._support import show
from ejcore.errors import InputError
from ejcore.readers._lines import COMMENT, Item, Unreadable, without_comment_lines
from ejcore.readers._numbers import without_numpy

MAX_PRINTED = 2**20  # characters; Python's parser needs a hundred times as much memory

_START = re.compile(rf"""(?:\s*+{COMMENT}.*+)*+\s*+(?:[\[{{]\s*+(?:[-\d"'(\[\]{{}}]|np\.|\Z)|\()""")


def literal_of(text: str) -> Any:
    """The list or dict that the text spells, with an item a line or all in one; or else None."""
    if not _START.match(text):
        return None
    text = without_comment_lines(text)
    listed = "[" + ",".join(filter(None, (t.strip().rstrip(",") for t in text.split("\n")))) + "]"
    malformed = None
    for attempt in text, listed:
        try:
            return json.loads(attempt, object_pairs_hook=without_repeats)
        except json.JSONDecodeError as error:
            malformed = malformed or error
        except (RecursionError, ValueError) as error:
            raise InputError(f"the JSON cannot be read: {error}") from None
    is_tuples = text.lstrip()[0] == "("
    for attempt in (listed,) if is_tuples else (text.strip(), listed):
        if (value := printed_value(attempt)) is not None:
            return list(value) if isinstance(value, set | tuple) else value
    if is_tuples or not malformed:
        return None
    raise Unreadable(malformed.lineno, f"the JSON is malformed ({malformed.msg})")


def printed_value(text: str) -> Any:
    """What Python printed as this text, or None."""
    refusals = SyntaxError, ValueError, TypeError, RecursionError, MemoryError, OverflowError
    with suppress(*refusals), warnings.catch_warnings(action="ignore"):
        return ast.literal_eval(without_numpy(text)) if len(text) <= MAX_PRINTED else None
    return None


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON's reader would keep the last of two equal keys, and lose the other."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"an object repeats a key: {show(repeated)}")
    return fields


def rows_of(value: Any) -> list[Any]:
    """The rows of a list or dict. Records and named columns get a first row of their names."""
    if isinstance(value, dict):
        columns = list(value.values())
        if columns and all(isinstance(column, list) for column in columns):
            if len(set(map(len, columns))) > 1:
                raise InputError(f"the columns {show(list(value))} do not have the same rows")
            return [list(value), *zip(*columns, strict=True)]
        if columns and all(isinstance(column, dict) for column in columns):  # as pandas writes
            rows = ([row, *(column.get(row) for column in columns)] for row in _keys(columns))
            return [["", *value], *rows]
        return list(value.items())
    if value and all(isinstance(item, dict) for item in value):
        keys = _keys(value)
        return [keys, *([record.get(key) for key in keys] for record in value)]
    return list(value)


def _keys(records: list[dict[Any, Any]]) -> list[Any]:
    return list(dict.fromkeys(key for record in records for key in record))


def as_table(text: str) -> str:
    """A literal written as CSV, and any other text as it is."""
    if (value := literal_of(text)) is None:
        return text
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in rows_of(value):
        cells = row if isinstance(row, list | tuple) else [row]
        writer.writerow(tuple(cell) if isinstance(cell, list) else cell for cell in cells)
    return table.getvalue()


def read_as_table(read: Callable[[str], Item], text: str) -> Item:
    """Read a table. A literal is first written as one, so its errors cannot give a line."""
    table = as_table(text)
    try:
        return read(table)
    except Unreadable as error:
        if table is text:
            raise
        raise Unreadable(0, str(error)) from error.__cause__
