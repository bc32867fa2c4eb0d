"""Reads the rows below a header."""

import re
from collections.abc import Iterable, Iterator, Sequence

from ejcore.readers._lists._entries import (
    Entry,
    Kind,
    Line,
    Unreadable,
    is_comment,
    quoted,
    without_comments,
)
from ejcore.readers._lists._headers import Header
from ejcore.readers._lists._rows import SPACES, Row, rows, split_alone
from ejcore.readers._lists._titles import is_plain_name, may_hold_node

_TOTALS = {"total", "totals", "grand total", "subtotal", "sum", "mean", "average"}
UNDERLINE = re.compile(r"[\s|:+]*+[-=][-=\s|:+]*+")


def lines_below(lines: Sequence[Line], header: Header, kind: Kind) -> Sequence[Line]:
    """The rows of a table of numbers, once it is sure that none stands in or above its header."""
    for line in lines[: header.line.number - 1]:
        if is_comment(line.text):
            continue
        if header.numbers_on(line) == len(header.columns) or may_hold_node(line.text, kind):
            raise Unreadable(
                line.number,
                f"{quoted(line.text)} may be a row, but stands above the header {_at(header)}; "
                "move it below, or start it with # if it is a title",
            )
    below = lines[header.line.number :]
    if below and header.delimiter in (SPACES, "|") and UNDERLINE.fullmatch(below[0].text):
        below = below[1:]  # PowerShell and Markdown underline a header
    if not _is_surely_header(header, below, kind):
        raise Unreadable(header.line.number, f"{quoted(header.line.text)} may be a header or a row")
    return below


def table_entries(below: Iterable[Line], header: Header) -> Iterator[Entry]:
    """The wanted cells of each row, be they coordinates, names or values."""
    for row in rows(below, header.delimiter):
        if is_comment(row.line.text):
            _check_comment(row, header)
        elif row.cells != header.names:  # files joined end to end repeat their header
            yield _entry(row, header)


def _is_surely_header(header: Header, below: Sequence[Line], kind: Kind) -> bool:
    """Names may have digits, but only a full row below shows that "x,y,5,4" is not itself one."""
    wanted = [header.names[column].lower() for column in header.columns]
    is_numbered = kind is Kind.NODES and all(re.fullmatch(r"[xyqr]\d+", name) for name in wanted)
    if not all(map(is_plain_name, wanted)) or (is_numbered and wanted[0][1:] != wanted[1][1:]):
        return False
    if is_numbered or (header.names[0] and may_hold_node(header.line.text, kind)):
        below_it = (row.cells for row in rows(below, header.delimiter))
        return any(len(cells) == len(header.names) and _fits(cells, header) for cells in below_it)
    return True


def _entry(row: Row, header: Header) -> Entry:
    line, cells = row
    is_name = 0 in header.columns and cells and header.holds(cells[0])
    if cells and cells[0].rstrip(":").lower() in _TOTALS and not is_name:
        raise Unreadable(line.number, f"{quoted(line.text)} is a row of totals; remove it")
    # A # may belong to a cell, so it opens a comment only where the row makes no sense with it.
    bare = without_comments(line.text)
    if bare != line.text and bare.count('"') % 2 == 0 and not _fits(cells, header):
        cells = split_alone(Line(line.number, bare), header.delimiter)
    width, is_named = header.width, any(header.names)
    if header.delimiter == SPACES and is_named:
        if len(cells) == width + 1 and header.line.text[0] == " " and line.text[0] != " ":
            cells = cells[1:]  # pandas leaves a gap for the name of its index
        elif max(header.columns) < len(header.columns) < width:
            cells = cells[: len(header.columns)]  # what follows the node cannot shift it
            width = len(cells)
    # Only a header and a delimiter make it plain which cells a short row lacks.
    may_be_short = is_named and header.delimiter != SPACES
    if len(cells) > width or (len(cells) < min(width, len(header.names)) and not may_be_short):
        raise Unreadable(
            line.number,
            f"the {'header' if is_named else 'row'} {_at(header)} has {header.width} "
            f"column{'s' * (header.width > 1)}, but {quoted(line.text)} has {len(cells)}",
        )
    wanted = tuple(cells[i] if i < len(cells) else "" for i in header.columns)
    return Entry(line.number, wanted, header.roles)


def _fits(cells: list[str], header: Header) -> bool:
    return max(header.columns) < len(cells) <= header.width and all(
        header.holds(cells[column]) for column in header.columns
    )


def _check_comment(row: Row, header: Header) -> None:
    """Refuse a row such as "#3,0,0", whose first cell may as well be a name."""
    if re.match(r"#\S", row.line.text) and _fits(row.cells, header):
        raise Unreadable(
            row.line.number,
            f"{quoted(row.line.text)} may be a row or a comment; quote its first cell, or put a "
            "space after the #",
        )


def _at(header: Header) -> str:
    return f"on line {header.line.number}"
