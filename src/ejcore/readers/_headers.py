"""Finds the header of a table, and which of its columns hold the nodes."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ejcore.readers._entries import Line, Unreadable, is_comment, quoted, without_comments
from ejcore.readers._numbers import is_number
from ejcore.readers._rows import DELIMITERS, SPACES, delimiter_of, is_blank, split_alone

MAX_LINES_ABOVE = 1000

# What pandas, R and Excel call columns that nobody named.
_DEFAULT_PAIR_NAMES = (["", "0", "1"], ["v1", "v2"], ["", "v1", "v2"], ["column1", "column2"])
_DEFAULT_LABEL_NAMES = (["", "0"],)
_LABEL_WORDS = {"label", "node", "id", "number", "failed"}
_NAME_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W_]+")
_COMMENT_OPENING = re.compile(r"\s*(?:#+|//) *(?:\w+:\s)?")


class Header(NamedTuple):
    line: Line
    delimiter: str  # of the rows below
    names: list[str]
    columns: tuple[int, ...]  # of x and y, or of the label

    @property
    def width(self) -> int:
        """The number of columns, unnamed ones at the end included."""
        gaps = self.line.text[len(self.line.text.rstrip(self.delimiter)) :]
        return len(self.names) + (0 if self.delimiter == SPACES else len(gaps))

    def numbers_on(self, line: Line) -> int:
        """How many of the wanted columns hold a number on this line."""
        cells = split_alone(line, self.delimiter)
        return sum(is_number(cells[column]) for column in self.columns if column < len(cells))


def find_header(lines: Sequence[Line], labels: bool) -> Header | None:
    """The last line above the numbers that names the wanted columns, be it only a comment."""
    header, comments = None, []
    for line in lines[: MAX_LINES_ABOVE + 1]:
        if is_comment(line.text):
            comments.append(line)
        elif is_blank(line.text):
            continue
        elif header and header.numbers_on(line):
            return _fitted(header, line)
        elif found := _header_on(line, labels):
            header = found
        elif header is None and (found := _header_in_comments(comments, line, labels)):
            return found
        elif (cells := _split_by_itself(line)[1]) and all(map(is_number, cells)):
            return header and _fitted(header, line)
    return header


def named_columns(names: Sequence[str], labels: bool, line: int) -> tuple[int, ...] | None:
    """Where x and y, or the labels, stand among these names."""
    if labels:
        plain = [name if {*_words(name)} <= _LABEL_WORDS else "" for name in names]
        wanted = {"the label": _matches(plain, "label") or _matches(plain, "node")}
    else:
        wanted = {axis: _matches(names, axis) for axis in "xy"}
        if wanted["x"] == wanted["y"]:
            return None
    if not all(wanted.values()):
        return None
    for what, matches in wanted.items():
        if len(matches) > 1:
            first, second = (quoted(names[column]) for column in matches[:2])
            raise Unreadable(line, f"both {first} and {second} could be the column of {what}")
    return tuple(matches[0] for matches in wanted.values())


def _matches(names: Sequence[str], wanted: str) -> list[int]:
    """Columns of that name, or else with that word in theirs, as in node_x and "X (hops)"."""
    exact = [i for i, name in enumerate(names) if name.lower() == wanted]
    return exact or [i for i, name in enumerate(names) if wanted in _words(name)]


def _words(name: str) -> list[str]:
    words = [word.lower() for word in _NAME_WORD.findall(name)]
    return words if len(words) <= 3 else []  # more make a sentence


def _header_on(line: Line, labels: bool) -> Header | None:
    for delimiter in DELIMITERS:
        names = split_alone(line, delimiter)
        lowered = [name.lower() for name in names]
        if lowered in (_DEFAULT_LABEL_NAMES if labels else _DEFAULT_PAIR_NAMES):
            return Header(line, delimiter, names, tuple(i for i, n in enumerate(names) if n))
        if len(names) < 2 or (delimiter == SPACES and _is_prose(lowered, labels)):
            continue
        if columns := named_columns(names, labels, line.number):
            return Header(line, delimiter, names, columns)
    delimiter = ";" if ";" in line.text else ","
    names = split_alone(line, delimiter)
    if labels and len(names) == 1 and named_columns(names, labels, line.number):
        return Header(line, delimiter, names, (0,))
    return None


def _is_prose(words: list[str], labels: bool) -> bool:
    return any(map(is_number, words)) or (labels and "label" not in words)


def _fitted(header: Header, row: Line) -> Header:
    """Whoever typed "x y" or "x, y" may have separated the cells below in another way."""
    delimiter, cells = _split_by_itself(row)
    typed = header.delimiter in (SPACES, ",")
    if typed and len(cells) == len(header.names) > 1 and all(map(is_number, cells)):
        return header._replace(delimiter=delimiter)
    return header


def _header_in_comments(comments: list[Line], row: Line, labels: bool) -> Header | None:
    """numpy.savetxt writes its header as a comment, with one name for each cell of a row."""
    delimiter, cells = _split_by_itself(row)
    for number, text in reversed(comments[-3:]):
        found = _header_on(Line(number, _COMMENT_OPENING.sub("", text, count=1)), labels)
        if found and len(found.names) == len(cells):
            header = found._replace(delimiter=delimiter)
            return header if header.numbers_on(row) else None
    return None


def _split_by_itself(line: Line) -> tuple[str, list[str]]:
    """The delimiter that a line suggests, and its cells."""
    bare = Line(line.number, without_comments(line.text))
    delimiter = delimiter_of(bare.text)
    return delimiter, split_alone(bare, delimiter)
