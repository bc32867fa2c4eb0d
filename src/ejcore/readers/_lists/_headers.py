"""Finds the header of a table of coordinates or labels, whose rows are known by their numbers."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ejcore.readers._lists._columns import default_columns, named_columns
from ejcore.readers._lists._entries import Kind, Line, is_comment, without_comments
from ejcore.readers._lists._numbers import is_number
from ejcore.readers._lists._rows import DELIMITERS, SPACES, delimiter_of, is_blank, split_alone
from ejcore.readers._lists._titles import gives_values, uncommented

MAX_LINES_ABOVE = 1000


class Header(NamedTuple):
    line: Line
    delimiter: str  # of the rows below
    names: list[str]
    columns: tuple[int, ...]  # the wanted ones
    roles: tuple[str, ...]
    holds: Callable[[str], bool] = is_number  # whether a cell is fit for those columns

    @property
    def width(self) -> int:
        """The number of columns, unnamed ones at the end included."""
        gaps = self.line.text[len(self.line.text.rstrip(self.delimiter)) :]
        return len(self.names) + (0 if self.delimiter == SPACES else len(gaps))

    def numbers_on(self, line: Line) -> int:
        """How many of the wanted columns hold a number on this line."""
        cells = split_alone(line, self.delimiter)
        return sum(is_number(cells[column]) for column in self.columns if column < len(cells))


def find_header(lines: Sequence[Line], kind: Kind) -> Header | None:
    """The last line above the numbers that names the wanted columns, be it only a comment."""
    header, comments = None, []
    for line in lines[: MAX_LINES_ABOVE + 1]:
        if is_comment(line.text):
            comments.append(line)
        elif is_blank(line.text):
            continue
        elif header and header.numbers_on(line):
            return _fitted(header, line)
        elif found := _header_on(line, kind):
            header = found
        elif header is None and (found := _header_in_comments(comments, line, kind)):
            return found
        elif (cells := _split_by_itself(line)[1]) and all(map(is_number, cells)):
            return header and _fitted(header, line)
    return header


def _header_on(line: Line, kind: Kind) -> Header | None:
    if gives_values(line.text):
        return None
    for delimiter in DELIMITERS:
        names = split_alone(line, delimiter)
        if columns := default_columns(names, kind):
            return Header(line, delimiter, names, *columns)
        if len(names) < 2 or (delimiter == SPACES and _is_prose(names, kind)):
            continue
        if columns := named_columns(names, kind, line.number):
            return Header(line, delimiter, names, *columns)
    delimiter = ";" if ";" in line.text else ","
    names = split_alone(line, delimiter)
    if len(names) == 1 and (columns := named_columns(names, kind, line.number)):
        return Header(line, delimiter, names, *columns)
    return None


def _is_prose(words: list[str], kind: Kind) -> bool:
    is_unlabelled = kind is Kind.LABELS and "label" not in map(str.lower, words)
    return is_unlabelled or any(map(is_number, words))


def _fitted(header: Header, row: Line) -> Header:
    """Whoever typed "x y" or "x, y" may have separated the cells below in another way."""
    delimiter, cells = _split_by_itself(row)
    typed = header.delimiter in (SPACES, ",")
    if typed and len(cells) == len(header.names) > 1 and all(map(is_number, cells)):
        return header._replace(delimiter=delimiter)
    return header


def _header_in_comments(comments: list[Line], row: Line, kind: Kind) -> Header | None:
    """numpy.savetxt writes its header as a comment, with one name for each cell of a row."""
    delimiter, cells = _split_by_itself(row)
    for number, text in reversed(comments[-3:]):
        found = _header_on(Line(number, uncommented(text)), kind)
        if found and len(found.names) == len(cells):
            header = found._replace(delimiter=delimiter)
            return header if header.numbers_on(row) else None
    return None


def _split_by_itself(line: Line) -> tuple[str, list[str]]:
    """The delimiter that a line suggests, and its cells."""
    bare = Line(line.number, without_comments(line.text))
    delimiter = delimiter_of(bare.text)
    return delimiter, split_alone(bare, delimiter)
