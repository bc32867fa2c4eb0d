"""Reads JSON and Python's printed lists, and writes them as CSV for the reader of tables."""

import ast
import csv
import io
import json
import re
import warnings
from collections import Counter
from contextlib import suppress
from typing import Any

from ejcore._support import show
from ejcore.errors import InputError
from ejcore.readers._lists._entries import COMMENT, Unreadable
from ejcore.readers._lists._numbers import without_numpy

MAX_PRINTED = 2**20  # characters; Python's parser needs a hundred times as much memory

_COMMENTS_ABOVE = re.compile(rf"(?:\s*+{COMMENT}.*+)*+")
_START = re.compile(r"""\s*+(?:[\[{]\s*+(?:[-\d"'(\[\]{}]|np\.|\Z)|\()""")


def literal_of(text: str) -> Any:
    """The list or dict that the text spells, with an item a line or all in one; or else None."""
    above = _COMMENTS_ABOVE.match(text)
    if above and above[0]:
        text = "\n" * above[0].count("\n") + text[above.end() :]
    if not _START.match(text):
        return None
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


def as_csv(value: Any) -> str:
    """A list of cells, rows or records; or a dict of columns, or of a value for each node."""
    if isinstance(value, dict):
        columns = list(value.values())
        if columns and all(isinstance(column, list) for column in columns):
            if len(set(map(len, columns))) > 1:
                raise InputError(f"the columns {show(list(value))} do not have the same rows")
            value = [list(value), *zip(*columns, strict=True)]
        elif columns and all(isinstance(column, dict) for column in columns):  # as pandas writes
            rows = ([row, *(column.get(row) for column in columns)] for row in columns[0])
            value = [["", *value], *rows]
        else:
            value = list(value.items())
    elif value and all(isinstance(item, dict) for item in value):
        keys = list({key: None for record in value for key in record})
        value = [keys, *([record.get(key) for key in keys] for record in value)]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in value:
        cells = row if isinstance(row, list | tuple) else [row]
        writer.writerow(tuple(cell) if isinstance(cell, list) else cell for cell in cells)
    return text.getvalue()
