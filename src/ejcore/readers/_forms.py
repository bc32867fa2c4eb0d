"""Tells the forms of a list of coordinates or labels apart, and reduces each to entries."""

import re
from collections.abc import Iterable, Iterator

from ejcore.readers import _records, _titles
from ejcore.readers._axes import coordinate_table
from ejcore.readers._bare import bare_entries, coordinates_of_ends
from ejcore.readers._brackets import bracketed_entries, opens_list
from ejcore.readers._columns import Kind
from ejcore.readers._headers import Expectation, find_table
from ejcore.readers._leftovers import ColumnChoice, check_count, listed_entries
from ejcore.readers._lines import (
    Entry,
    Line,
    is_blank,
    is_comment,
    numbered,
    without_comment_lines,
)
from ejcore.readers._literals import as_table
from ejcore.readers._numbers import NARROW, is_number
from ejcore.readers._spinnaker import holds_settings, setting_entries

_FULL_WIDTH = re.compile("[\uff01-\uff5e]")
# A spreadsheet quotes a whole line that was pasted into one cell.
_QUOTED_LINE = re.compile(r'^"([^"\n#,]*+,[^"\n#]*+)"$', re.MULTILINE)
_NONE = re.compile(r"\s*+none\s*+", re.IGNORECASE)  # SpiNNaker's empty list
_DIGIT = re.compile(r"\d")


def entries_of(text: str, kind: Kind, choice: ColumnChoice) -> list[Entry]:
    """A cell for each number of each node or link."""
    if _FULL_WIDTH.search(text):
        text = text.translate(NARROW)
    entries = (_chosen if choice.columns else _entries)(text, kind, choice)
    return list(_uniform_links(entries) if kind is Kind.LINKS else entries)


def _chosen(text: str, kind: Kind, choice: ColumnChoice) -> Iterable[Entry]:
    width = (1 if kind.is_labels else 2) * (2 if kind.is_links else 1)
    wanted = f"{kind.value.partition(', or')[0]}, and perhaps a column of flags"
    check_count(choice.columns, (width, width + 1), wanted)
    table = find_table(as_table(text), Expectation(is_number, lambda _: False), choice.columns)
    return listed_entries(table, choice, width) if table else ()


def _entries(text: str, kind: Kind, choice: ColumnChoice) -> Iterable[Entry]:
    if not kind.is_labels:
        _titles.check_layout(text)
    if _records.opens_objects(uncommented := without_comment_lines(text)):
        return _records.record_entries(_records.object_records(uncommented), kind)
    if _NONE.fullmatch(uncommented):
        return ()
    if kind is not Kind.LABELS:
        text = _QUOTED_LINE.sub(r"\1", text)
    lines = text.split("\n")
    if holds_settings(text):
        return setting_entries(lines, kind)
    start = next((i for i, line in enumerate(lines) if _starts_list(line)), len(lines))
    first = lines[start] if start < len(lines) else ""
    numeric = next((t for t in lines[start:] if _DIGIT.search(t) and not is_comment(t)), "")
    has_fields = _records.opens_fields(first) or _records.opens_fields(numeric)
    if opens_list(first) and not has_fields:
        _titles.check_order(numbered(lines, 0, start), kind)
        return bracketed_entries(numbered(lines, start), kind)
    if table := coordinate_table(text, kind):
        return listed_entries(table, choice, len(table.columns))
    if has_fields:
        return _records.record_entries(_records.field_records(numbered(lines, start)), kind)
    return bare_entries(lines, kind)


def _starts_list(text: str) -> bool:
    is_title = _titles.is_title(text) and not _titles.gives_values(text)
    return opens_list(text) or not (is_blank(text) or is_comment(text) or is_title)


def _uniform_links(entries: Iterable[Entry]) -> Iterator[Entry]:
    """All links must have as many numbers, or some row was cut short."""
    width = 0
    for line, cells, axes in entries:
        numbers = coordinates_of_ends(cells, line) if len(cells) == 2 else cells
        if len(numbers) != (width := width or len(numbers)):
            cause = f"has {len(numbers)} numbers, but the links before it have {width}"
            raise Line(line, ", ".join(numbers)).refusal(cause)
        yield line, numbers, axes
