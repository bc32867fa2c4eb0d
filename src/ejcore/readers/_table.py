"""Reads the rows of a table, be its cells coordinates, names or values."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, count, islice, repeat

from ejcore._support import counted
from ejcore.readers._lines import (
    COMMENT,
    SPACES,
    XYZ,
    Entry,
    Line,
    Unreadable,
    is_blank,
    is_comment,
    numbered,
    quoted,
    split,
    split_loosely,
    without_comments,
)
from ejcore.readers._numbers import is_number

SAMPLE = 200  # so many rows show what a column holds
BLOCK = 500  # so many plain rows are split at once

_TOTALS = {"total", "totals", "grand total", "subtotal", "sum", "mean", "average"}
_TRAILING_COMMENT = re.compile(r'\s# ++[^\d"][^"]*+$')  # but Gate # 3 is a name
_NUMBERS_WITH_COMMENT = re.compile(rf"([-\s]*+\d++(?:[-\s,;|.]++\d++)++)(?: ++{COMMENT}|//)")


def first_rows(lines: list[str], start: int = 0) -> list[Line]:
    """A sample of the lines that are neither blank nor comments."""
    rows = (row for row in numbered(lines, start) if not (is_blank(row[1]) or is_comment(row[1])))
    return [Line(number, _before_comment(text)) for number, text in islice(rows, SAMPLE)]


def _before_comment(text: str) -> str:
    numbers = _NUMBERS_WITH_COMMENT.match(text)
    return numbers[1] if numbers else _TRAILING_COMMENT.sub("", text)


@dataclass
class Table:
    lines: list[str]  # of the whole text
    head: Line  # the header, or the first row if there is none
    delimiter: str  # of the rows
    names: list[str]  # which are all empty if there is no header
    start: int  # the number of lines above the rows
    columns: tuple[int, ...] = ()  # the wanted ones
    axes: str = XYZ
    holds: Callable[[str], bool] = is_number  # whether a cell is fit for those columns

    @cached_property
    def width(self) -> int:
        """The number of columns, unnamed ones at the end included."""
        gaps = len(self.head.text) - len(self.head.text.rstrip(self.delimiter))
        return len(self.names) + (0 if self.delimiter == SPACES else gaps)

    @cached_property
    def sample(self) -> list[list[str]]:
        rows = first_rows(self.lines, self.start)
        return [split_loosely(text, self.delimiter) or [""] for _, text in rows]

    def column(self, place: int) -> list[str]:
        """The sample's cells in one column."""
        return [row[place] if place < len(row) else "" for row in self.sample]

    def above(self) -> Iterator[Line]:
        return numbered(self.lines, 0, self.head.number - 1)

    def fits(self, cells: list[str]) -> bool:
        is_full = max(self.columns) < len(cells) <= self.width
        return is_full and all(self.holds(cells[column]) for column in self.columns)

    def rows(self, start: int, stop: int | None = None) -> Iterator[tuple[Line, list[str]]]:
        """Every row that is not blank. A comment's quotes never join it to the next line."""
        remaining = numbered(self.lines, start, stop)
        for line in remaining:
            if is_comment(line.text):
                yield line, split_loosely(line.text, self.delimiter)
            elif not is_blank(line.text):
                yield line, split(line, self.delimiter, remaining)

    def entries(self) -> Iterator[Entry]:
        """The wanted cells of each row."""
        for start in range(self.start, len(self.lines), BLOCK):
            block = self.lines[start : start + BLOCK]
            if columns := self._plain_columns(block):
                numbers, rows = compress(count(start + 1), block), zip(*columns, strict=True)
                yield from zip(numbers, rows, repeat(self.axes))
            elif '"' in "".join(block):  # a quoted cell may run on into the next block
                yield from self._entries_by_row(start, None)
                return
            else:
                yield from self._entries_by_row(start, start + BLOCK)

    def _plain_columns(self, block: list[str]) -> list[list[str]] | None:
        """The wanted columns, if no row needs a closer look. That is ten times as fast."""
        width, text = len(self.names), "\n".join([*filter(None, block), ""])
        has_comment = "//" in text.replace("://", "")  # a web address opens none
        if has_comment or not _plain_rows(self.delimiter, width).fullmatch(text):
            return None
        text = text.replace('"', "").replace("\n", self.delimiter)
        cells = text.split() if self.delimiter == SPACES else text.split(self.delimiter)[:-1]
        columns = {place: cells[place::width] for place in (0, *self.columns)}
        if " " in text:
            columns = {place: list(map(str.strip, column)) for place, column in columns.items()}
        if self.names[0] in columns[0] or not _TOTALS.isdisjoint(map(str.lower, columns[0])):
            return None
        return [columns[place] for place in self.columns]

    def _entries_by_row(self, start: int, stop: int | None) -> Iterator[Entry]:
        for line, cells in self.rows(start, stop):
            if is_comment(line.text):
                # In "#3,0,0" the first cell may as well be a name.
                if re.match(r"#\S", line.text) and self.fits(cells):
                    fix = "quote its first cell, or put a space after the #"
                    raise line.refusal(f"may be a row or a comment; {fix}")
            elif cells != self.names:  # files joined end to end repeat their header
                yield line.number, self._wanted(line, cells), self.axes

    def _wanted(self, line: Line, cells: list[str]) -> list[str]:
        is_total = cells and cells[0].rstrip(":").lower() in _TOTALS
        if is_total and not (0 in self.columns and self.holds(cells[0])):
            raise line.refusal("is a row of totals; remove it")
        # A # may belong to a cell, so it opens a comment only where the row makes no sense with it.
        bare = without_comments(line.text)
        if bare != line.text and bare.count('"') % 2 == 0 and not self.fits(cells):
            cells = split_loosely(bare, self.delimiter)
        width, is_named = self.width, any(self.names)
        if self.delimiter == SPACES and is_named:
            if len(cells) == width + 1 and self.head.text[0] == " " and line.text[0] != " ":
                cells = cells[1:]  # pandas leaves a gap for the name of its index
            elif max(self.columns) < len(self.columns) < width:
                cells = cells[: len(self.columns)]  # what follows the node cannot shift it
                width = len(cells)
        # Only a header and a delimiter make it plain which cells a short row lacks.
        may_be_short = is_named and self.delimiter != SPACES
        if len(cells) > width or (len(cells) < min(width, len(self.names)) and not may_be_short):
            raise Unreadable(
                line.number,
                f"the {'header' if is_named else 'row'} on line {self.head.number} has "
                f"{counted(self.width, 'column')}, but {quoted(line.text)} has {len(cells)}",
            )
        return [cells[i] if i < len(cells) else "" for i in self.columns]


def _plain_rows(delimiter: str, width: int) -> re.Pattern[str]:
    """Rows of so many cells, of which none is empty, has another delimiter or ends like Total:."""
    word = r'[^\s,;|"#]++'
    if delimiter == SPACES:
        words, gap = word, r"[ \t]++"
    else:
        words, gap = rf"{word}(?: {word})*+", rf" *+{re.escape(delimiter)} *+"
    cell = rf'(?:{words}(?<!:)|"{words}(?<!:)")'
    return re.compile(rf"(?: *+{cell}(?:{gap}{cell}){{{width - 1}}} *+\n)*+")
