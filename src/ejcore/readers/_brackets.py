"""Reads bracketed lists: (x, y) as typed, JSON lists, and what Python and NumPy print."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from ejcore.readers._bare import JOIN, PAIRS_FOR_LABELS, USE_LABELS, link_entry
from ejcore.readers._columns import Kind
from ejcore.readers._lines import XYZ, Entry, Line, Unreadable, quoted, without_comments
from ejcore.readers._numbers import NUMBER_START, without_numpy

_CLOSER = {"(": ")", "[": "]", "{": "}"}
_START = re.compile(rf"""\s*(?:array)?[(\[{{]\s*(?:$|[][(){{}}]|np\.|["']?{NUMBER_START})""")
_JOINED = re.compile(rf"([])])\s*+{JOIN}\s*+(?=[\[(])")
_TOKEN = re.compile(r"[][(){},;]|[^][(){},;\s]+")
_ASTRAY = "stands outside any node's brackets"


class _Bracket(NamedTuple):
    line: int
    numbers: list[Line]
    closer: str
    parent: int | None  # where the bracket around it opens

    @property
    def cells(self) -> list[str]:
        return [text for _, text in self.numbers]


def opens_list(text: str) -> bool:
    return bool(_START.match(text))


def bracketed_entries(lines: Iterable[Line], kind: Kind) -> Iterator[Entry]:
    """Each innermost bracket holds a node or a link or, if it is the only one, all the labels."""
    if kind is Kind.LABELS:
        return _labels(_brackets(lines))
    if kind is Kind.NODES:
        return map(_pair, _brackets(lines))
    return _links(_brackets(Line(n, _JOINED.sub(r"\1 ", text)) for n, text in lines), kind)


def _brackets(lines: Iterable[Line]) -> Iterator[_Bracket]:
    """The innermost brackets, each with the numbers in it."""
    opened: list[tuple[int, Line]] = []
    numbers: list[Line] = []
    previous = ""
    for position, (line, token) in enumerate(_tokens(lines)):
        if token in _CLOSER:
            if numbers:
                raise numbers[0].refusal(_ASTRAY)
            opened.append((position, Line(line, token)))
        elif token in _CLOSER.values():
            if not opened or _CLOSER[opened.pop()[1].text] != token:
                raise Unreadable(line, f"{token!r} matches no opening bracket")
            if numbers or (opened and previous in _CLOSER):
                first = numbers[0].number if numbers else line
                yield _Bracket(first, numbers, token, opened[-1][0] if opened else None)
            numbers = []
        elif token in ",;":
            if opened and previous in (",", ";", *_CLOSER):
                raise Unreadable(line, f"something is missing before a {token!r}")
        elif not opened or not (numbers or previous in _CLOSER):
            raise Line(line, token).refusal(_ASTRAY)
        else:
            numbers.append(Line(line, token.strip("\"'")))
        previous = token
    if opened:
        raise opened[-1][1].refusal("is never closed")


def _tokens(lines: Iterable[Line]) -> Iterator[tuple[int, str]]:
    for number, text in lines:
        for token in _TOKEN.findall(without_numpy(without_comments(text))):
            yield number, token


def _labels(brackets: Iterator[_Bracket]) -> Iterator[Entry]:
    for count, (line, numbers, closer, parent) in enumerate(brackets):
        if count or parent is not None or (closer == ")" and len(numbers) == 2):
            raise Unreadable(line, PAIRS_FOR_LABELS)
        yield from ((number, [cell], XYZ) for number, cell in numbers)


def _pair(bracket: _Bracket) -> Entry:
    if len(cells := bracket.cells) != 2:
        cause = f"a node needs 2 numbers, but {quoted(', '.join(cells))} has {len(cells)}"
        raise Unreadable(bracket.line, f"{cause}; {USE_LABELS}")
    return bracket.line, cells, XYZ


def _links(brackets: Iterator[_Bracket], kind: Kind) -> Iterator[Entry]:
    """A link's two nodes share a bracket or, if none encloses them, a line."""
    for _, together in groupby(brackets, lambda b: -b.line if b.parent is None else b.parent):
        group = list(together)
        if kind is Kind.LINKS and [len(bracket.numbers) for bracket in group] == [2, 2]:
            yield group[0].line, group[0].cells + group[1].cells, XYZ
        else:
            yield from (link_entry(bracket.line, bracket.cells, kind) for bracket in group)
