"""Finds the header of a table.

The rows of coordinates or labels are known by their numbers, so their header is the last line above
those. A name may be any word, so a table of names is judged by a sample of its rows.
"""

import re
from collections import Counter
from collections.abc import Callable, Container

from ejcore.readers import _titles
from ejcore.readers._columns import Kind, default_columns, named_columns
from ejcore.readers._lines import (
    DELIMITERS,
    SPACES,
    Line,
    delimiter_of,
    is_blank,
    is_comment,
    numbered,
    split_loosely,
    without_comments,
)
from ejcore.readers._numbers import is_amount, is_number
from ejcore.readers._table import Table, first_rows

MAX_LINES_ABOVE = 1000

_UNDERLINE = re.compile(r"[\s|:+]*+[-=][-=\s|:+]*+")  # as PowerShell and Markdown draw it
_SEPARATOR_HINT = re.compile(r'\A"?sep=."?$', re.MULTILINE)  # Excel reads this line
_BARE_TUPLE = re.compile(r"(?<![^\s,;|])\(-?\d++(?:, ?-?\d++)++\)(?![^\s,;|])")
_MOVE_IT = "move it below, or start it with # if it is a title"


def coordinate_table(lines: list[str], kind: Kind) -> Table | None:
    """The table, if a header names the wanted columns. No row may stand in or above that."""
    if not (table := _last_header(lines, kind)):
        return None
    for line in table.above():
        is_row = _numbers_on(line, table) == len(table.columns)
        if (is_row or _titles.may_hold_node(line.text, kind)) and not is_comment(line.text):
            header = f"the header on line {table.head.number}"
            raise line.refusal(f"may be a row, but stands above {header}; {_MOVE_IT}")
    if table.delimiter in (SPACES, "|"):
        _skip_underline(table)
    if not _is_surely_header(table, kind):
        raise table.head.refusal("may be a header or a row")
    return table


def _last_header(lines: list[str], kind: Kind) -> Table | None:
    """The last line above the numbers that names the wanted columns, be it only a comment."""
    table = None
    comments: list[Line] = []
    for line in numbered(lines, 0, MAX_LINES_ABOVE + 1):
        if is_comment(line.text):
            comments.append(line)
        if is_comment(line.text) or is_blank(line.text):
            continue
        delimiter = delimiter_of(bare := without_comments(line.text))
        cells = split_loosely(bare, delimiter)
        are_numbers = bool(cells) and all(map(is_number, cells))
        is_row = table and _numbers_on(line, table)
        if not is_row and (found := _headed_by(line, lines, kind)):
            table = found
        elif table and (is_row or are_numbers):
            # Whoever typed "x y" or "x, y" may have separated the cells below in another way.
            is_typed = table.delimiter in (SPACES, ",")
            if is_typed and are_numbers and len(cells) == len(table.names) > 1:
                table.delimiter = delimiter
            return table
        elif not table:
            # numpy.savetxt writes its header as a comment, with one name for each cell of a row.
            tables = (_headed_by(_titles.uncommented(c), lines, kind) for c in comments[:-4:-1])
            if found := next((t for t in tables if t and len(t.names) == len(cells)), None):
                found.delimiter = delimiter
                if _numbers_on(line, found):
                    return found
            if are_numbers:
                return None
    return table


def _headed_by(line: Line, lines: list[str], kind: Kind) -> Table | None:
    """The table below this line, if the line names the wanted columns."""
    if _titles.gives_values(line.text):
        return None
    for delimiter in DELIMITERS:
        names = split_loosely(line.text, delimiter)
        columns = default_columns(names, kind)
        if len(names) > 1 and not (delimiter == SPACES and _is_prose(names, kind)):
            columns = columns or named_columns(names, kind, line.number)
        if columns:
            return Table(lines, line, delimiter, names, line.number, *columns)
    delimiter = ";" if ";" in line.text else ","
    names = split_loosely(line.text, delimiter)
    if len(names) == 1 and (columns := named_columns(names, kind, line.number)):
        return Table(lines, line, delimiter, names, line.number, *columns)
    return None


def _is_prose(words: list[str], kind: Kind) -> bool:
    is_unlabelled = kind is Kind.LABELS and "label" not in map(str.lower, words)
    return is_unlabelled or any(map(is_number, words))


def _numbers_on(line: Line, table: Table) -> int:
    """How many of the wanted columns hold a number on this line."""
    cells = split_loosely(line.text, table.delimiter)
    return sum(is_number(cells[column]) for column in table.columns if column < len(cells))


def _is_surely_header(table: Table, kind: Kind) -> bool:
    """Names may have digits, but only a full row below shows that "x,y,5,4" is not itself one."""
    wanted = [table.names[column].lower() for column in table.columns]
    is_numbered = kind is Kind.NODES and all(re.fullmatch(r"[xyqr]\d+", name) for name in wanted)
    if any(map(_titles.holds_value, wanted)) or (is_numbered and wanted[0][1:] != wanted[1][1:]):
        return False
    if is_numbered or (table.names[0] and _titles.may_hold_node(table.head.text, kind)):
        rows = (cells for _, cells in table.rows(table.start))
        return any(len(cells) == len(table.names) and table.fits(cells) for cells in rows)
    return True


def _skip_underline(table: Table) -> None:
    if any(map(_UNDERLINE.fullmatch, table.lines[table.start : table.start + 1])):
        table.start += 1


def named_table(
    text: str,
    is_header: Callable[[list[str]], bool],
    is_known: Callable[[str], bool],
    texts: Container[str] = (),
    least_width: int = 1,
) -> Table | None:
    """The table, with no columns chosen yet, if the text has any rows or a header.

    `is_header` knows a header by its words, and `is_known` a cell that surely names a node.
    `texts` are names that are no numbers, whatever they look like.
    """
    text = _SEPARATOR_HINT.sub("", text)
    if "(" in text and '"' not in text:
        text = _BARE_TUPLE.sub(r'"\g<0>"', text)
    lines = text.split("\n")
    if not (top := first_rows(lines)):
        return None
    delimiter = _delimiter(top, is_known if least_width == 1 else lambda _: False)
    rows = [split_loosely(line.text, delimiter) or [""] for line in top]
    width = Counter(map(len, reversed(rows))).most_common(1)[0][0]

    def headed_by(head: Line, names: list[str]) -> Table:
        for line, row in zip(top, rows, strict=True):
            is_title = not any(row) or row[0].endswith(":") or (len(row) == 1 and " " in row[0])
            if line.number < head.number and len(row) == len(names) and not is_title:
                raise line.refusal(f"may be a row, but stands above the header; {_MOVE_IT}")
        table = Table(lines, head, delimiter, names, head.number)
        if any(names):
            _skip_underline(table)
        return table

    # A header is known by its words, unless a row of as many cells above it names a node.
    known = next((i for i, row in enumerate(rows) if any(map(is_known, row))), len(rows))
    for i, row in enumerate(rows):
        if len(row) >= min(width, 2) and is_header(row):
            if known < i and len(rows[known]) == len(row) and not rows[known][0].endswith(":"):
                break
            return headed_by(top[i], row)
    # It may be one of the last three comments above the rows, as numpy.savetxt writes it.
    above = numbered(lines, max(top[0].number - 4, 0), top[0].number - 1)
    for line in map(_titles.uncommented, reversed(list(above))):
        names = split_loosely(line.text)
        if len(names) == len(rows[0]) > 1 and is_header(names):
            return headed_by(line, names)
    # Words of any kind above the first numbers are a header or, if their width differs, titles.
    numeric = (i for i, row in enumerate(rows) if any(is_amount(c) and c not in texts for c in row))
    if 0 < (first := next(numeric, 0)) <= known:
        is_prose = delimiter == SPACES and len(rows[first - 1]) != width
        if not is_prose and _stands_over_numbers(rows[first - 1], rows[first:]):
            return headed_by(top[first - 1], rows[first - 1])
        are_titles = all(_titles.is_title(text) for _, text in top[:first])
        if are_titles and all(map(is_amount, rows[first])) and width not in map(len, rows[:first]):
            head = top[first]
            return Table(lines, head, delimiter, [""] * len(rows[first]), head.number - 1)
    return Table(lines, top[0], delimiter, [""] * len(rows[0]), 0)


def _delimiter(top: list[Line], is_known: Callable[[str], bool]) -> str:
    """The delimiter that gives the most lines one width. A name may hold any of the others."""
    texts = [text.strip() for _, text in top]
    suggested = set(map(delimiter_of, texts))
    # A spreadsheet may save an empty column after a list of names.
    end = next((mark for mark in ",;" if all(text.endswith(mark) for text in texts)), "")
    texts = [text.removesuffix(end) for text in texts]
    whole = sum(is_known(text) for text in texts if not is_amount(text) or text.isdigit())

    def agreeing(delimiter: str) -> int:
        widths = (len(split_loosely(line.text, delimiter)) for line in top)
        return max(Counter(width for width in widths if width > 1).values(), default=0)

    best = max((each for each in DELIMITERS if each in suggested), key=agreeing)
    return best if agreeing(best) > whole or not whole else end or "\t"


def _stands_over_numbers(names: list[str], rows: list[list[str]]) -> bool:
    """Whether some column has a word above mostly numbers, which makes the names a header."""
    if len(names) < len(rows[0]) or any(name and _titles.is_missing(name) for name in names):
        return False
    worded = (i for i, name in enumerate(names) if _titles.is_title(name))
    amounts = (sum(is_amount(row[i]) for row in rows if i < len(row)) for i in worded)
    return 2 * max(amounts, default=0) > len(rows)
