"""Splits lines into cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from ejcore.readers._lists._entries import Line, Unreadable, is_comment

SPACES = " "
DELIMITERS = ("\t", ";", "|", ",", SPACES)  # a comma is late, since it may be a decimal mark

_WORD = re.compile(r'"[^"]*"|\S+')
_QUOTED = re.compile(r'"[^"]*"')
_BLANK = re.compile(r'[\s,;|"]*')
_AFTER_QUOTE = re.compile(r'(?<!")" +(?=[\t;|,]|$)')


class Row(NamedTuple):
    line: Line
    cells: list[str]


def is_blank(text: str) -> bool:
    """A spreadsheet writes an empty row as its separators, but pandas a missing label as quotes."""
    return bool(_BLANK.fullmatch(text)) and text != '""'


def delimiter_of(text: str) -> str:
    """What separates the cells of this line, if nothing else tells."""
    bare = _QUOTED.sub("_", text).strip().rstrip(",;")
    for delimiter in DELIMITERS:
        # A tab beside another separator only lines the columns up.
        if delimiter in bare and not (delimiter == "\t" and re.search("[,;|]\t|\t[,;|]", bare)):
            return delimiter
    return next((mark for mark in ";," if text.rstrip().endswith(mark)), SPACES)


def split(line: Line, delimiter: str, following: Iterable[Line] = ()) -> list[str]:
    """The cells, less empty ones at the end. A quoted cell may run on into `following`."""
    if delimiter == SPACES:
        cells = [word.strip('"') for word in _WORD.findall(line.text.rstrip().rstrip(",;"))]
    elif '"' in line.text:
        texts = (_AFTER_QUOTE.sub('"', text) + "\n" for _, text in chain([line], following))
        try:
            cells = next(csv.reader(texts, delimiter=delimiter, skipinitialspace=True, strict=True))
        except csv.Error:
            cause = "a quoted cell is never closed, is too long, or has text after its end"
            raise Unreadable(line.number, cause) from None
    else:
        cells = line.text.split(delimiter)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def split_alone(line: Line, delimiter: str) -> list[str]:
    """The cells of a line that may be prose, whose quotes need not pair up."""
    try:
        return split(line, delimiter)
    except Unreadable:
        return [line.text]


def rows(lines: Iterable[Line], delimiter: str) -> Iterator[Row]:
    """Every row that is not blank. A comment's quotes never join it to the next line."""
    remaining = iter(lines)
    for line in remaining:
        if is_comment(line.text):
            yield Row(line, split_alone(line, delimiter))
        elif not is_blank(line.text):
            yield Row(line, split(line, delimiter, remaining))
