"""Finds a link's cells in a row: two nodes, two labels, or a chip and the number of its link."""

import re
from collections.abc import Iterable, Iterator, Sequence

from ejcore.readers._lists._entries import (
    CHIP_LINK,
    ENDS,
    LABEL,
    USE_LABELS,
    XY,
    Entry,
    Kind,
    Line,
    Unreadable,
    quoted,
)
from ejcore.readers._lists._numbers import without_numpy
from ejcore.readers._lists._rows import delimiter_of, split
from ejcore.readers._lists._spinnaker import chip_entries, is_chip_list
from ejcore.readers._lists._titles import unknown_names

JOIN = r"(?:<?-{1,2}>?|[–—→↔]|to)"  # what people draw between the ends of a link

_NODE = re.compile(r"\s*+[(\[]?\s*+([^][(),;\s]++)\s*+[,;]?\s*+([^][(),;\s]++)\s*+[)\]]?\s*+")
_JOINED = re.compile(rf"\s{JOIN}\s|<?->|[→↔]|(?<=\d)-(?=\d)")
_ROLES = {
    (Kind.LINKS, 4): XY + XY,
    (Kind.LINKS, 3): CHIP_LINK,
    (Kind.LABEL_LINKS, 2): LABEL + LABEL,
}


def link_entry(line: int, cells: Sequence[str], kind: Kind) -> Entry:
    if roles := _ROLES.get((kind, len(cells))):
        return Entry(line, tuple(cells), roles)
    wanted = "two nodes, or x,y,link" if kind is Kind.LINKS else "two labels"
    raise Unreadable(line, f"{quoted(', '.join(cells))} is not a link, which is {wanted}")


def link_rows(rows: Sequence[Line], kind: Kind) -> Iterator[Entry]:
    """The links in rows that have no header."""
    for line in rows:
        if is_chip_list(line.text):
            yield from chip_entries(line, kind)
            continue
        if len(cells := _JOINED.split(line.text)) != 2:
            cells = split(line, delimiter_of(line.text))
        if line is rows[0] and len(cells) > 2 and all(cell[:1].isalpha() for cell in cells):
            raise Unreadable(line.number, unknown_names(line.text, kind))
        if len(cells) == 3:
            cells[1:2] = cells[1].split() or [""]  # 4,7 5,7
        if len(cells) == 2 and all(map(_NODE.fullmatch, cells)):
            cells = _coordinates(cells, line.number)
        yield link_entry(line.number, cells, kind)


def uniform_links(entries: Iterable[Entry]) -> Iterator[Entry]:
    """The links with a cell for each number. All must have as many, or some row was cut short."""
    width = 0
    for entry in entries:
        if entry.roles == ENDS:
            entry = Entry(entry.line, tuple(_coordinates(entry.cells, entry.line)), XY + XY)
        if len(entry.cells) != (width := width or len(entry.cells)):
            cause = f"has {len(entry.cells)} numbers, but the links before it have {width}"
            raise Unreadable(entry.line, f"{quoted(', '.join(entry.cells))} {cause}")
        yield entry


def _coordinates(ends: Sequence[str], line: int) -> list[str]:
    cells: list[str] = []
    for end in ends:
        if not (node := _NODE.fullmatch(without_numpy(end))):
            raise Unreadable(line, f"{quoted(end)} is not a node; {USE_LABELS}")
        cells += node.groups()
    return cells
