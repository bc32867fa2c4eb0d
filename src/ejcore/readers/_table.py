"""Reads the rows of a table, be its cells coordinates, names or values."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, count, islice, repeat

from ejcore._support import counted, show
from ejcore.readers._lines import (
    COMMENT,
    SPACES,
    XYZ,
    Entry,
    Line,
    Unreadable,
    all_cells,
    content,
    doubt,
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
    return [before_comment(line) for line in islice(content(lines, start), SAMPLE)]


def is_name(cell: str) -> bool:
    """Whether a cell may be a name, where nothing says which names there are."""
    return bool(cell) and cell.rstrip(":").lower() not in _TOTALS


def before_comment(line: Line) -> Line:
    numbers = _NUMBERS_WITH_COMMENT.match(line.text)
    return Line(line.number, numbers[1] if numbers else _TRAILING_COMMENT.sub("", line.text))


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
    is_strict: bool = False  # whether a row must have a cell for each column, if only an empty one
    advice: str = ""  # for rows of unlike widths

    @cached_property
    def width(self) -> int:
        """The number of columns, unnamed ones at the end included."""
        gaps = len(self.head.text) - len(self.head.text.rstrip(self.delimiter))
        return len(self.names) + (0 if self.delimiter == SPACES else gaps)

    @property
    def mark(self) -> str | None:
        """Where commas or spaces part the cells, no program writes a point between thousands."""
        return "." if self.delimiter in (",", SPACES) else None

    @cached_property
    def sample(self) -> list[list[str]]:
        rows = first_rows(self.lines, self.start)
        return [split_loosely(text, self.delimiter) or [""] for _, text in rows]

    def column(self, place: int) -> list[str]:
        """The sample's cells in one column."""
        return [row[place] if place < len(row) else "" for row in self.sample]

    def above(self) -> Iterator[Line]:
        return numbered(self.lines, 0, self.head.number - 1)

    @cached_property
    def _uses(self) -> Counter[str]:
        return Counter(self.names)

    def key(self, place: int) -> str:
        """What `columns` would call this column: its name, or else its number."""
        name = self.names[place]
        return name if name and self._uses[name] == 1 else str(place + 1)

    def called(self, places: Iterable[int]) -> str:
        """These columns, as a message names them."""
        *most, last = (show(self.names[i]) if self.names[i] else str(i + 1) for i in places)
        return f"columns {', '.join(most)} and {last}" if most else f"column {last}"

    def place_of(self, name: str) -> int:
        """The column of this name, in any case if need be, or else of this number."""
        found = [i for i, each in enumerate(self.names) if each == name]
        found = found or [i for i, each in enumerate(self.names) if each.lower() == name.lower()]
        if not found and name in map(str, range(1, len(self.names) + 1)):
            return int(name) - 1
        if len(found) != 1:
            cause = f"{'several columns are' if found else 'no column is'} named {show(name)}"
            fix = f"they are numbered 1 to {len(self.names)}"
            raise Unreadable(self.head.number, f"{cause}, in {quoted(self.head.text)}; {fix}")
        return found[0]

    def fits(self, cells: list[str]) -> bool:
        is_full = max(self.columns) < len(cells) <= self.width
        return is_full and all(self.holds(cells[column]) for column in self.columns)

    def entries(self) -> Iterator[Entry]:
        """The wanted cells of each row."""
        for numbers, columns in self.blocks(self.columns):
            yield from zip(numbers, zip(*columns, strict=True), repeat(self.axes))

    def blocks(self, places: Sequence[int]) -> Iterator[tuple[list[int], Sequence[Sequence[str]]]]:
        """Some rows at a time: the numbers of their lines, and their cells in these columns."""
        for start in range(self.start, len(self.lines), BLOCK):
            block = self.lines[start : start + BLOCK]
            if columns := self._plain_columns(block, places):
                yield list(compress(count(start + 1), block)), columns
            elif rows := dict(self._rows(start)):
                padded = [cells + [""] * (self.width - len(cells)) for cells in rows.values()]
                yield list(rows), [[cells[i] for cells in padded] for i in places]

    def _plain_columns(self, block: list[str], places: Sequence[int]) -> list[list[str]] | None:
        """The columns, if no row needs a closer look. That is ten times as fast."""
        width, text = len(self.names), "\n".join([*filter(None, block), ""])
        has_comment = "//" in text.replace("://", "")  # a web address opens none
        if has_comment or not _plain_rows(self.delimiter, width).fullmatch(text):
            return None
        text = text.replace('"', "").replace("\n", self.delimiter)
        cells = text.split() if self.delimiter == SPACES else text.split(self.delimiter)[:-1]
        columns = {place: cells[place::width] for place in (0, *places)}
        if " " in text:
            columns = {place: list(map(str.strip, column)) for place, column in columns.items()}
        if self.names[0] in columns[0] or not _TOTALS.isdisjoint(map(str.lower, columns[0])):
            return None
        return [columns[place] for place in places]

    def _rows(self, start: int) -> Iterator[tuple[int, list[str]]]:
        header = split_loosely(self.head.text, self.delimiter) if any(self.names) else None
        for line in numbered(self.lines, start, start + BLOCK):
            if is_comment(line.text):
                self.check_comment(line)
            # Files that are joined end to end repeat their header.
            elif not is_blank(line.text) and (cells := split(line, self.delimiter)) != header:
                yield line.number, self._checked(line, cells)

    def check_comment(self, line: Line) -> None:
        """In "#3,0,0" the first cell may as well be a name."""
        if not re.match(r"\s*#[^\s#]", line.text):
            return
        cells = split_loosely(line.text, self.delimiter)
        fix = "quote its first cell if it is a row, or else put a space after the #"
        if not self.fits(cells):
            return
        # Among spaces, people put a row out of use in just this way.
        if line.number > self.start and not (self.delimiter == SPACES and 0 in self.columns):
            raise line.refusal(f"may be a row or a comment; {fix}")
        doubt(line.number, f"{quoted(line.text)} is read as a comment; {fix}")

    def _checked(self, line: Line, cells: list[str]) -> list[str]:
        is_total = cells and cells[0].rstrip(":").lower() in _TOTALS
        if is_total and not (0 in self.columns and self.holds(cells[0])):
            raise line.refusal("is a row of totals; remove it")
        # A # may belong to a cell, so it opens a comment only where the row makes no sense with it.
        bare = without_comments(line.text)
        if bare != line.text and bare.count('"') % 2 == 0 and not self.fits(cells):
            cells = split_loosely(bare, self.delimiter)
        is_named, least = any(self.names), len(self.names)
        may_be_short = is_named and not self.is_strict
        # A header and a delimiter show which cells a short row lacks, and so do empty ones.
        if len(cells) < least and (
            (may_be_short and self.delimiter != SPACES)
            or len(all_cells(line, self.delimiter)) >= least
        ):
            least = 0
        elif may_be_short and self.delimiter == SPACES and self.may_run_on:
            cells, least = cells[:least], len(self.columns)
        if not least <= len(cells) <= self.width:
            raise Unreadable(
                line.number,
                f"the {'header' if is_named else 'row'} on line {self.head.number} has "
                f"{counted(self.width, 'column')}, but {quoted(line.text)} has {len(cells)}"
                f"{self.advice}",
            )
        return cells

    @property
    def may_run_on(self) -> bool:
        """Among spaces a note may have many words, and shifts nothing if it follows the node."""
        return max(self.columns) < len(self.columns) < self.width


def _plain_rows(delimiter: str, width: int) -> re.Pattern[str]:
    """Rows of so many cells, of which none is empty, has another delimiter or ends like Total:."""
    word = r'[^\s,;|"#\\]++'
    if delimiter == SPACES:
        words, gap = word, r"[ \t]++"
    else:
        words, gap = rf"{word}(?: {word})*+", rf" *+{re.escape(delimiter)} *+"
    cell = rf'(?:{words}(?<!:)|"{words}(?<!:)")'
    return re.compile(rf"(?: *+{cell}(?:{gap}{cell}){{{width - 1}}} *+\n)*+")
