"""Reads lists that have no header: a node or link a line, or nodes as typed on the command line."""

import re
from collections.abc import Iterator, Sequence

from ejcore.readers._columns import Kind, named_columns
from ejcore.readers._headers import MAX_LINES_ABOVE
from ejcore.readers._lines import (
    SPACES,
    XYZ,
    Entry,
    Line,
    Unreadable,
    delimiter_of,
    is_blank,
    numbered,
    split,
    split_loosely,
    without_comments,
)
from ejcore.readers._numbers import is_number, without_numpy
from ejcore.readers._spinnaker import chip_entries, is_chip_list
from ejcore.readers._titles import check_order, is_title, unknown_names

USE_LABELS = "for labels, give a network and --labels (labels=True)"
PAIRS_FOR_LABELS = "labels were asked for, but this is a list of (x, y) pairs"
JOIN = r"(?:<?-{1,2}>?|[–—→↔]|to)"  # what people draw between the ends of a link

_TYPED_PAIR = re.compile(r'[^\s,;."]+,[^\s,;."]+')
_DECIMAL_COMMAS = re.compile(r"\s*[^\s,]+,0+\s+[^\s,]+,0+\s*")
_NODE = re.compile(r"\s*+[(\[]?\s*+([^][(),;\s]++)\s*+[,;]?\s*+([^][(),;\s]++)\s*+[)\]]?\s*+")
_JOINED = re.compile(rf"\s{JOIN}\s|<?->|[→↔]|(?<=\d)-(?=\d)")


def bare_entries(lines: list[str], kind: Kind) -> Iterator[Entry]:
    stripped = numbered(list(map(without_comments, lines)))
    content = [line for line in stripped if not is_blank(line.text)]
    first = next((i for i, line in enumerate(content) if not is_title(line.text)), len(content))
    titles, rows = content[:first], content[first:]
    if not rows:
        if titles:
            raise titles[0].refusal(f"is not a list of {'links' if kind.is_links else 'nodes'}")
        return
    if titles:
        _check_not_names(titles[-1], rows[0], kind)
    check_order(numbered(lines, 0, rows[0].number - 1), kind)
    if kind is Kind.NODES:
        _check_not_decimal_commas(rows)
    for line in rows:
        if kind is Kind.LABELS:
            yield from _labels(line, is_alone=len(rows) == 1)
        elif kind is Kind.NODES and _is_typed(line.text):
            yield from ((line.number, pair.split(","), XYZ) for pair in line.text.split())
        elif is_chip_list(line.text):
            yield from chip_entries(line, kind)
        else:
            yield _link(line, kind, is_first=line is rows[0]) if kind.is_links else _pair(line)


def _check_not_names(title: Line, row: Line, kind: Kind) -> None:
    """Columns of other names may hold anything, in any order."""
    names = split_loosely(title.text, delimiter_of(row.text))
    if len(names) != len(split_loosely(row.text)) or len(names) < 2:
        return
    if title.number > MAX_LINES_ABOVE + 1:
        raise Unreadable(title.number, f"the limit is {MAX_LINES_ABOVE:,} lines above a header")
    if kind.is_labels and named_columns(names, Kind.NODES, title.number):
        raise Unreadable(title.number, PAIRS_FOR_LABELS)
    raise unknown_names(title, kind)


def _check_not_decimal_commas(rows: list[Line]) -> None:
    """The row 5,0 4,0 is two nodes, or one with decimal commas. Alone it is two, as typed."""
    if all(_DECIMAL_COMMAS.fullmatch(text.replace(";", " ")) for _, text in rows):
        is_spaced = delimiter_of(rows[0].text) == SPACES or _is_typed(rows[0].text)
        if (len(rows) > 1) == is_spaced:
            raise rows[0].refusal("may be one node or two; add brackets or a header")


def _is_typed(text: str) -> bool:
    return "\t" not in text and all(map(_TYPED_PAIR.fullmatch, text.split()))


def _labels(line: Line, is_alone: bool) -> list[Entry]:
    if len(cells := _cells(line)) > 1 and not is_alone:
        fix = "write one label a line, or name a column label in a header"
        raise _wrong_width(line, cells, fix)
    return [(line.number, [cell], XYZ) for cell in cells or [""]]


def _pair(line: Line) -> Entry:
    if len(cells := _cells(line)) == 2:
        return line.number, cells, XYZ
    if len(cells) > 2:
        raise _wrong_width(line, cells, "name two of them x and y in a header")
    if cells and re.search(r"[,;|]\s*$", line.text):
        raise Unreadable(line.number, "y is missing")
    raise _wrong_width(line, cells, f"a node needs x and y; {USE_LABELS}")


def _cells(line: Line) -> list[str]:
    cells = split(line, delimiter_of(line.text))
    for cell in cells:
        if " " in cell and is_number(cell):
            raise Line(line.number, cell).refusal("may be one number or two")
    return cells


def _wrong_width(line: Line, cells: list[str], fix: str) -> Unreadable:
    if sum(map(is_number, cells)) < (2 if len(cells) > 2 else 1):
        return line.refusal("is not a node; # starts a comment")
    columns = "one number" if len(cells) == 1 else f"{len(cells)} unnamed columns"
    return line.refusal(f"has {columns}: {fix}")


def _link(line: Line, kind: Kind, is_first: bool) -> Entry:
    if len(cells := _JOINED.split(line.text)) != 2:
        cells = split(line, delimiter_of(line.text))
    if is_first and len(cells) > 2 and all(cell[:1].isalpha() for cell in cells):
        raise unknown_names(line, kind)
    if len(cells) == 3:
        cells[1:2] = cells[1].split() or [""]  # 4,7 5,7
    if len(cells) == 2 and all(map(_NODE.fullmatch, cells)):
        cells = coordinates_of_ends(cells, line.number)
    return link_entry(line.number, cells, kind)


def link_entry(line: int, cells: list[str], kind: Kind) -> Entry:
    if len(cells) not in ((2,) if kind.is_labels else (3, 4)):
        wanted = "two labels" if kind.is_labels else "two nodes, or x,y,link"
        raise Line(line, ", ".join(cells)).refusal(f"is not a link, which is {wanted}")
    return line, cells, XYZ


def coordinates_of_ends(ends: Sequence[str], line: int) -> list[str]:
    """The four numbers in two cells that each hold a whole node."""
    cells: list[str] = []
    for end in ends:
        if not (node := _NODE.fullmatch(without_numpy(end))):
            raise Line(line, end).refusal(f"is not a node; {USE_LABELS}")
        cells += node.groups()
    return cells
