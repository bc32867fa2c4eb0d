"""Finds the header of any table, and accounts for the lines above it.

The header is the last line above the rows that has the words of one, be it only a comment. Failing
that, it is a line whose shape sets it apart from the rows.
"""

import re
from collections import Counter
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ejcore._support.headings import LENGTH_WORDS, has_word
from ejcore.readers import _titles
from ejcore.readers._lines import (
    DELIMITERS,
    SPACES,
    Line,
    content,
    delimiter_of,
    doubt,
    is_comment,
    numbered,
    quoted,
    records,
    split_loosely,
)
from ejcore.readers._numbers import is_amount
from ejcore.readers._table import Table, before_comment, first_rows

MAX_LINES_ABOVE = 1000

_UNDERLINE = re.compile(r"[\s|:+]*+[-=][-=\s|:+]*+")  # as PowerShell and Markdown draw it
_SEPARATOR_HINT = re.compile(r'\A"?sep=."?$', re.MULTILINE)  # Excel reads this line
_BARE_TUPLE = re.compile(r"(?<![^\s,;|])\(-?\d++(?:, ?-?\d++)++\)(?![^\s,;|])")
_NOT_BY_SPACES = re.compile(r'[^" ]*+ ?"[^"]*+"[,;|]|[^" ]*[,;|] ')  # its first cell shows that
_ROW_NAMES = "each row has a cell more than the header"


@dataclass(frozen=True)
class Expectation:
    """What a table is expected to hold, by which its header is told from its rows."""

    knows: Callable[[str], bool]  # whether a cell surely names a node
    heads: Callable[[list[str]], bool]  # whether cells have the words of a header
    least_width: int = 1
    texts: Container[str] = ()  # names that are no numbers, whatever they look like

    def header(self, line: Line, delimiter: str, width: int) -> tuple[str, list[str]] | None:
        """The delimiter and names of a header. Those given are what most lines have."""
        names = split_loosely(before_comment(line).text, delimiter)
        is_wide = len(names) >= max(min(width - line.text.startswith('"'), 2), self.least_width)
        return (delimiter, names) if is_wide and self.heads(names) else None

    def may_be_row(self, line: Line, table: Table) -> bool:
        """Whether a line above the header is more than a title."""
        cells = split_loosely(before_comment(line).text, table.delimiter)
        if len(cells) != len(table.names) and cells and all(map(self.knows, cells)):
            doubt(line.number, f"{quoted(line.text)} is read as a title; if so, start it with #")
        is_title = not any(cells) or cells[0].endswith(":") or (len(cells) == 1 and " " in cells[0])
        return len(cells) == len(table.names) and not is_title


def find_table(text: str, subject: Expectation, columns: Sequence[str] = ()) -> Table | None:
    """The table, if the text has any rows or a header. Only the given `columns` are chosen yet."""
    text = _SEPARATOR_HINT.sub("", text)
    if "(" in text and '"' not in text:
        text = _BARE_TUPLE.sub(r'"\g<0>"', text)
    if not (top := first_rows(lines := records(text))):
        return None
    if named := {name.lower() for name in columns if not name.isdigit()}:
        heads = lambda names: named <= {*map(str.lower, names)}  # noqa: E731
        subject = Expectation(subject.knows, heads, min(len(named), 2), subject.texts)
    delimiter = _delimiter(top, subject)
    rows = [split_loosely(line.text, delimiter) or [""] for line in top]
    width = Counter(map(len, reversed(rows))).most_common(1)[0][0]
    unread = Table(lines, top[0], delimiter, [""] * width, 0)
    table = _by_words(unread, subject) or _by_shape(unread, subject, top, rows)
    if any(table.names):
        if line := _row_above(table, subject):
            raise line.refusal(
                f"may be a row, but stands above the header on line {table.head.number}; move it "
                "below, or start it with # if it is a title"
            )
        if _UNDERLINE.fullmatch(below := "".join(lines[table.start : table.start + 1])):
            table.start += table.delimiter in (SPACES, "|") or len(below.strip()) > 1
        table = _with_row_names(table)
    table.columns = tuple(map(table.place_of, columns))
    if len(set(table.columns)) < len(columns):
        raise table.head.refusal("has a column that columns (--columns) names twice")
    return table


def _delimiter(top: list[Line], subject: Expectation) -> str:
    """The delimiter that gives the most lines one width. A name may hold any of the others."""
    texts = [text.strip() for _, text in top]
    suggested = set(map(delimiter_of, texts))
    # A spreadsheet may save an empty column after a list of names.
    end = next((mark for mark in ",;" if all(text.endswith(mark) for text in texts)), "")
    texts = [text.removesuffix(end) for text in texts if subject.least_width == 1]
    whole = sum(subject.knows(text) for text in texts if not is_amount(text) or text.isdigit())

    def agreeing(delimiter: str) -> int:
        voters = (text for _, text in top if delimiter != SPACES or not _NOT_BY_SPACES.match(text))
        widths = ({len(split_loosely(text, delimiter)), _width(text, delimiter)} for text in voters)
        return max(Counter(n for each in widths for n in each if n > 1).values(), default=0)

    best = max((each for each in DELIMITERS if each in suggested), key=agreeing)
    return best if agreeing(best) > whole or not whole else end or "\t"


def _width(text: str, delimiter: str) -> int:
    """With an empty last cell, if there is one."""
    is_open = text.rstrip(" ").endswith((delimiter, f'{delimiter}""'))
    return len(split_loosely(text, delimiter)) + is_open


def _by_words(unread: Table, subject: Expectation) -> Table | None:
    """The last header above the first row, or else one in a comment."""
    lines, delimiter, width = unread.lines, unread.delimiter, len(unread.names)
    table, commented, above = None, None, 0
    for line in islice(content(lines), MAX_LINES_ABOVE + 1):
        cells = split_loosely(before_comment(line).text, delimiter)
        is_row = len(cells) == width and all(map(subject.knows, cells))
        own = split_loosely(line.text, table.delimiter) if table else cells
        if table and (is_row or own == table.names or any(map(subject.knows, own))):
            # Whoever typed "x y" or "x, y" may have separated the cells below in another way.
            if is_row and len(own) == 1 < len(table.names) and table.delimiter in (SPACES, ","):
                table.delimiter = delimiter
            break
        if found := subject.header(line, delimiter, width):
            below = Table(lines, line, *found, line.number)
            if table and subject.may_be_row(table.head, below):
                break
            table = below
        elif table and len(own) == len(table.names):
            break
        elif not table:
            is_known = any(map(subject.knows, cells + split_loosely(line.text)))
            if not commented and (is_known or (cells[1:] and not above)):
                commented = _in_comment(unread, subject, above, line)
            if is_row:
                break
        above = line.number
    return table or (None if commented and _row_above(commented, subject) else commented)


def _in_comment(unread: Table, subject: Expectation, above: int, row: Line) -> Table | None:
    """numpy.savetxt writes the header as a comment, with a name for each cell of a row."""
    comments = [line for line in numbered(unread.lines, above, row.number) if is_comment(line.text)]
    text = before_comment(row).text
    for line in map(_titles.uncommented, comments[:-4:-1]):
        if found := subject.header(line, delimiter_of(line.text), len(unread.names)):
            for delimiter in unread.delimiter, delimiter_of(text):
                has_gap = delimiter != SPACES and text.rstrip(' "').endswith(delimiter)
                if 0 <= len(found[1]) - len(split_loosely(text, delimiter)) <= has_gap:
                    return Table(unread.lines, line, delimiter, found[1], line.number)
    return None


def _by_shape(unread: Table, subject: Expectation, top: list[Line], rows: list[list[str]]) -> Table:
    """The table below a header of any words, or below titles, or else all of it."""

    def below(place: int) -> Table:
        return replace(unread, head=top[place], names=rows[place], start=top[place].number)

    width, names = len(unread.names), rows[0]
    known = next((i for i, row in enumerate(rows) if any(map(subject.knows, row))), len(rows))
    has_number = (any(is_amount(c) and c not in subject.texts for c in row) for row in rows)
    first = next((i for i, found in enumerate(has_number) if found), 0)
    is_prose = unread.delimiter == SPACES and len(rows[first - 1]) != width
    if 0 < first <= known and not is_prose and _stands_over_numbers(rows[first - 1], rows[first:]):
        return below(first - 1)
    # pandas and R give the rows' names an empty cell of the header, or none.
    is_short = len(names) == width - 1 and all(text.startswith('"') for _, text in top)
    has_corner = not names[0] and not any(map(is_amount, names)) and len(names) == width > 1
    is_headed = (is_short or has_corner) and len(names) >= subject.least_width and all(names[1:])
    if is_headed and not any(map(subject.knows, filter(None, names))):
        return below(0)
    are_titles = 0 < first <= known and all(_titles.is_title(text) for _, text in top[:first])
    if are_titles and all(map(is_amount, rows[first])) and width not in map(len, rows[:first]):
        unread, rows = replace(unread, head=top[first], start=top[first].number - 1), rows[first:]
    # The first row may have an empty cell where others have a number.
    widths = (len(row) for row in rows if row is rows[0] or is_amount(row[-1]))
    return replace(unread, names=[""] * min(max(widths), replace(unread, names=rows[0]).width))


def _stands_over_numbers(names: list[str], rows: list[list[str]]) -> bool:
    """Whether a word stands above mostly numbers. Of words with digits, like l7, it takes two."""
    if len(names) < len(rows[0]) or any(name and _titles.is_missing(name) for name in names):
        return False
    amounts = (sum(is_amount(row[i]) for row in rows if i < len(row)) for i in range(len(names)))
    words = [name for name, n in zip(names, amounts, strict=True) if name and 2 * n > len(rows)]
    return len(words) > 1 or any(map(_titles.is_title, words))


def _row_above(table: Table, subject: Expectation) -> Line | None:
    above = content(table.lines[: table.head.number - 1])
    return next((line for line in above if subject.may_be_row(line, table)), None)


def _with_row_names(table: Table) -> Table:
    """R's write.table and a printed frame of pandas give the rows' names no cell of the header."""
    rows, width, names = table.sample, len(table.names), table.column(0)
    texts = [text for _, text in first_rows(table.lines, table.start)]
    if width + 1 not in map(len, rows) or width < table.width or len(set(names)) < len(names):
        return table
    is_printed = table.delimiter == SPACES == table.head.text[0]
    is_printed = is_printed and not any(text[0] == " " for text in texts)
    if not is_printed and any(_width(text, table.delimiter) <= width for text in texts):
        return table
    if not (is_printed or all(text.startswith('"') for text in (table.head.text, *texts))):
        counts = names == [str(i + 1) for i in range(max(len(names), 2))]
        second, under_last, last = (is_amount(table.column(i)[0]) for i in (1, width - 1, width))
        has_note = second and not under_last
        is_shifted = has_word(table.names[-1], LENGTH_WORDS) and last and not under_last
        if not (is_shifted or (counts and not has_note)) or table.delimiter == ",":
            doubt(table.head.number, f"{_ROW_NAMES}; if the first names the row, give it a name")
            return replace(table, advice=f"; {_ROW_NAMES}, so if the first names the row, name it")
        doubt(table.head.number, f"{_ROW_NAMES}, so the first is read as the row's name")
    return replace(table, names=["", *table.names])
