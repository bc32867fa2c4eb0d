"""Tells the forms of list apart."""

import re
from collections.abc import Iterator

from ejcore.readers._lists._bare import bare_entries
from ejcore.readers._lists._brackets import bracketed_entries, opens_list
from ejcore.readers._lists._entries import Entry, Kind, Line, is_comment, without_comment_lines
from ejcore.readers._lists._fields import field_entries, opens_fields
from ejcore.readers._lists._headers import find_header
from ejcore.readers._lists._link_rows import uniform_links
from ejcore.readers._lists._numbers import NARROW
from ejcore.readers._lists._objects import object_entries, opens_objects
from ejcore.readers._lists._rows import is_blank
from ejcore.readers._lists._spinnaker import holds_settings, setting_entries
from ejcore.readers._lists._tables import lines_below, table_entries
from ejcore.readers._lists._titles import check_layout, check_order, gives_values, is_title

_FULL_WIDTH = re.compile("[\uff01-\uff5e]")
# A spreadsheet quotes a whole line that was pasted into one cell.
_QUOTED_LINE = re.compile(r'^"([^"\n#,]*+,[^"\n#]*+)"$', re.MULTILINE)
_NONE = re.compile(r"\s*+none\s*+", re.IGNORECASE)  # SpiNNaker's empty list
_DIGIT = re.compile(r"\d")


def entries_of(text: str, kind: Kind) -> list[Entry]:
    entries = _entries(text, kind)
    return list(uniform_links(entries) if kind is Kind.LINKS else entries)


def _entries(text: str, kind: Kind) -> Iterator[Entry]:
    if _FULL_WIDTH.search(text):
        text = text.translate(NARROW)
    if kind in (Kind.NODES, Kind.LINKS):
        check_layout(text)
    if opens_objects(uncommented := without_comment_lines(text)):
        return object_entries(uncommented, kind)
    if _NONE.fullmatch(uncommented):
        return iter(())
    if kind is not Kind.LABELS:
        text = _QUOTED_LINE.sub(r"\1", text)
    lines = [Line(*numbered) for numbered in enumerate(text.split("\n"), 1)]
    if holds_settings(text):
        return setting_entries(lines, kind)
    start = next((i for i, line in enumerate(lines) if _starts_list(line.text)), len(lines))
    below = lines[start:]
    numbered = next((t for _, t in below if _DIGIT.search(t) and not is_comment(t)), "")
    has_fields = opens_fields(numbered) or any(opens_fields(t) for _, t in below[:1])
    if below and opens_list(below[0].text) and not has_fields:
        check_order(lines[:start], kind)
        return bracketed_entries(below, kind)
    if header := find_header(lines, kind):
        return table_entries(lines_below(lines, header, kind), header)
    return field_entries(below, kind) if has_fields else bare_entries(lines, kind)


def _starts_list(text: str) -> bool:
    if opens_list(text):
        return True
    return not (is_blank(text) or is_comment(text) or (is_title(text) and not gives_values(text)))
