"""Reads lists that have no header: a node a line, or nodes as typed on the command line."""

import re
from collections.abc import Iterator, Sequence

from ejcore.readers._lists._columns import named_columns
from ejcore.readers._lists._entries import (
    LABEL,
    PAIRS_FOR_LABELS,
    USE_LABELS,
    Entry,
    Kind,
    Line,
    Unreadable,
    quoted,
    without_comments,
)
from ejcore.readers._lists._headers import MAX_LINES_ABOVE
from ejcore.readers._lists._link_rows import link_rows
from ejcore.readers._lists._numbers import is_number
from ejcore.readers._lists._rows import SPACES, delimiter_of, is_blank, split, split_alone
from ejcore.readers._lists._spinnaker import chip_entries, is_chip_list
from ejcore.readers._lists._titles import check_order, is_title, unknown_names

NAME_THE_COLUMNS = "name two of them x and y in a header"
NAME_THE_COLUMN = "write one label a line, or name a column label in a header"

_TYPED_PAIR = re.compile(r'[^\s,;."]+,[^\s,;."]+')
_DECIMAL_COMMAS = re.compile(r"\s*[^\s,]+,0+\s+[^\s,]+,0+\s*")


def bare_entries(lines: Sequence[Line], kind: Kind) -> Iterator[Entry]:
    stripped = (Line(number, without_comments(text)) for number, text in lines)
    content = [line for line in stripped if not is_blank(line.text)]
    first = next((i for i, line in enumerate(content) if not is_title(line.text)), len(content))
    titles, rows = content[:first], content[first:]
    if not rows:
        if titles:
            items = "links" if kind.is_links else "nodes"
            raise Unreadable(titles[0].number, f"{quoted(titles[0].text)} is not a list of {items}")
        return
    if titles:
        _check_not_names(titles[-1], rows[0], kind)
    check_order(lines[: rows[0].number - 1], kind)
    if kind is Kind.LABELS:
        yield from _labels(rows)
    else:
        yield from link_rows(rows, kind) if kind.is_links else _pairs(rows)


def _check_not_names(title: Line, row: Line, kind: Kind) -> None:
    """Columns of other names may hold anything, in any order."""
    delimiter = delimiter_of(row.text)
    names = split_alone(title, delimiter)
    if len(names) != len(split_alone(row, delimiter)) or len(names) < 2:
        return
    if title.number > MAX_LINES_ABOVE + 1:
        cause = f"the limit is {MAX_LINES_ABOVE:,} lines above a header"
    elif kind in (Kind.LABELS, Kind.LABEL_LINKS) and named_columns(names, Kind.NODES, title.number):
        cause = PAIRS_FOR_LABELS
    else:
        cause = unknown_names(title.text, kind)
    raise Unreadable(title.number, cause)


def _labels(rows: list[Line]) -> Iterator[Entry]:
    for line in rows:
        cells = _cells(line)
        if len(cells) > 1 and len(rows) > 1:
            raise _wrong_width(line, cells, NAME_THE_COLUMN)
        yield from (Entry(line.number, (cell,), LABEL) for cell in cells or [""])


def _pairs(rows: list[Line]) -> Iterator[Entry]:
    # "5,0 4,0" is two nodes or, with decimal commas, one. Alone, spaces make it two, as typed.
    if all(_DECIMAL_COMMAS.fullmatch(line.text.replace(";", " ")) for line in rows):
        number, text = rows[0]
        if (len(rows) > 1) == (delimiter_of(text) == SPACES or _is_typed(text)):
            raise Unreadable(
                number, f"{quoted(text)} may be one node or two; add brackets or a header"
            )
    for line in rows:
        if _is_typed(line.text):
            yield from (Entry(line.number, tuple(pair.split(","))) for pair in line.text.split())
        elif is_chip_list(line.text):
            yield from chip_entries(line, Kind.NODES)
        elif len(cells := _cells(line)) == 2:
            yield Entry(line.number, tuple(cells))
        elif len(cells) == 1 and re.search(r"[,;|]\s*$", line.text):
            raise Unreadable(line.number, "y is missing")
        else:
            advice = f"a node needs x and y; {USE_LABELS}" if len(cells) < 2 else NAME_THE_COLUMNS
            raise _wrong_width(line, cells, advice)


def _is_typed(text: str) -> bool:
    return "\t" not in text and all(map(_TYPED_PAIR.fullmatch, text.split()))


def _cells(line: Line) -> list[str]:
    cells = split(line, delimiter_of(line.text))
    for cell in cells:
        if " " in cell and is_number(cell):
            raise Unreadable(line.number, f"{quoted(cell)} may be one number or two")
    return cells


def _wrong_width(line: Line, cells: list[str], advice: str) -> Unreadable:
    if not any(map(is_number, cells)) or (len(cells) > 2 and sum(map(is_number, cells)) < 2):
        return Unreadable(line.number, f"{quoted(line.text)} is not a node; # starts a comment")
    columns = "one number" if len(cells) == 1 else f"{len(cells)} unnamed columns"
    return Unreadable(line.number, f"{quoted(line.text)} has {columns}: {advice}")
