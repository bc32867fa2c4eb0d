"""Splits a text into lines and cells, and ties whatever is wrong with it to its line."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from itertools import pairwise
from typing import NamedTuple, TypeAlias, TypeVar

from ejcore._support import show
from ejcore.errors import InputError

Item = TypeVar("Item")
# What every form of list is reduced to: the line, cells and axes of one node, link or value.
Entry: TypeAlias = tuple[int, Sequence[str], str]

XYZ, QRS = "xyz", "qrs"  # what a file may call the axes

SPACES = " "
DELIMITERS = ("\t", ";", "|", ",", SPACES)  # a comma is late, since it may be a decimal mark
# Excel's #N/A and #REF! are cells that went wrong, and no comments.
COMMENT = r"(?:[#](?!N/A|[A-Z/0]+[!?])|//)"

_COMMENT_LINE = re.compile(rf"^[^\S\n]*+{COMMENT}.*", re.MULTILINE)
_COMMENT = re.compile(rf"{COMMENT}.*")
_WORD = re.compile(r'"(?:\\"|""|[^"])*+"|"[^"]*+"|\S+')
_QUOTED = re.compile(r'"[^"]*"')
_BLANK = re.compile(r'[\s,;|"]*')
_AFTER_QUOTE = re.compile(r'(?<!")" +(?=[\t;|,]|$)')
_CELL_OPENS = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+\Z')
_CELL_CLOSES = re.compile(r'(?:[^"]|"")*+"(?![^\s,;|])')

DOUBTS = ContextVar[list[tuple[int, str]]]("doubts")  # about the file that is being read


class Unreadable(Exception):
    """Something is wrong or ambiguous on one line. Line 0 stands for an unknown one."""

    def __init__(self, line: int, cause: str, column: int = 0) -> None:
        super().__init__(cause)
        self.line, self.column = line, column


def doubt(line: int, remark: str) -> None:
    """The reading stands, but may not be what was meant. `reading` makes a warning of it."""
    DOUBTS.get().append((line, remark))


class Line(NamedTuple):
    number: int
    text: str

    def refusal(self, cause: str) -> Unreadable:
        """An error that quotes the text, and goes on with the cause."""
        return Unreadable(self.number, f"{quoted(self.text)} {cause}")


def converted(
    entries: Iterable[Entry], convert: Callable[[Sequence[str], str], Item]
) -> list[Item]:
    """Convert the cells and axes of each entry, and give any error that entry's line."""
    items = []
    for line, cells, axes in entries:
        try:
            items.append(convert(cells, axes))
        except InputError as error:
            raise Unreadable(line, str(error)) from error
    return items


def quoted(text: str) -> str:
    """A user's text as a message shows it: short, on one line, with no control characters."""
    return show(text.strip())


def records(text: str) -> list[str]:
    """The lines. One whose quoted cell runs on takes in those lines, which are left empty."""
    lines = text.split("\n")
    odd = [i for i, line in enumerate(lines) if line.count('"') % 2] if '"' in text else []
    for first, last in pairwise(odd):
        opens = _CELL_OPENS.search(lines[first]) and not is_comment(lines[first])
        if opens and _CELL_CLOSES.match(lines[last]):
            lines[first : last + 1] = "\n".join(lines[first : last + 1]), *[""] * (last - first)
    return lines


def content(lines: list[str], start: int = 0) -> Iterator[Line]:
    """The lines that are neither blank nor comments."""
    return (row for row in numbered(lines, start) if not (is_blank(row[1]) or is_comment(row[1])))


def numbered(texts: list[str], start: int = 0, stop: int | None = None) -> Iterator[Line]:
    """The lines of `texts[start:stop]`, with their numbers in the whole."""
    return (Line(place + 1, texts[place]) for place in range(len(texts))[start:stop])


def is_comment(text: str) -> bool:
    return bool(_COMMENT_LINE.match(text))


def without_comments(text: str) -> str:
    return _COMMENT.sub("", text)


def without_comment_lines(text: str) -> str:
    return _COMMENT_LINE.sub("", text)


def is_blank(text: str) -> bool:
    """A spreadsheet writes an empty row as its separators, but pandas a missing label as quotes."""
    return bool(_BLANK.fullmatch(text)) and text.strip() != '""'


def delimiter_of(text: str) -> str:
    """What separates the cells of this line, if nothing else tells."""
    bare = _QUOTED.sub("_", text).strip().rstrip(",;")
    for delimiter in DELIMITERS:
        # A tab beside another separator only lines the columns up.
        if delimiter in bare and not (delimiter == "\t" and re.search("[,;|]\t|\t[,;|]", bare)):
            return delimiter
    return next((mark for mark in ";," if text.rstrip().endswith(mark)), SPACES)


def all_cells(line: Line, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        cells = [_unquoted(word) for word in _WORD.findall(line.text.rstrip().rstrip(",;"))]
    elif '"' in line.text:
        text = _AFTER_QUOTE.sub('"', line.text)
        try:
            [cells] = csv.reader([text], delimiter=delimiter, skipinitialspace=True, strict=True)
        except csv.Error:
            cause = "a quoted cell is never closed, is too long, or has text after its end"
            raise Unreadable(line.number, cause) from None
    else:
        cells = line.text.split(delimiter)
    return [cell.strip() for cell in cells]


def _unquoted(word: str) -> str:
    """Among spaces, R escapes a quote with a backslash, and others double it."""
    is_quoted = len(word) > 1 and word[0] == word[-1] == '"'
    return word[1:-1].replace('\\"', '"').replace('""', '"') if is_quoted else word.strip('"')


def split(line: Line, delimiter: str) -> list[str]:
    """The cells, less empty ones at the end."""
    cells = all_cells(line, delimiter)
    while cells and not cells[-1]:
        cells.pop()
    return cells


def split_loosely(text: str, delimiter: str = "") -> list[str]:
    """The cells of a line that may be prose, whose quotes need not pair up."""
    try:
        return split(Line(0, text), delimiter or delimiter_of(text))
    except Unreadable:
        return [text]
