"""Reads bracketed lists: (x, y) as typed, JSON lists, and what Python and NumPy print."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ejcore.readers._lists._entries import (
    LABEL,
    PAIRS_FOR_LABELS,
    USE_LABELS,
    Entry,
    Kind,
    Line,
    Unreadable,
    quoted,
    without_comments,
)
from ejcore.readers._lists._link_rows import JOIN, link_entry
from ejcore.readers._lists._numbers import NUMBER_START, without_numpy

_CLOSER = {"(": ")", "[": "]", "{": "}"}
_START = re.compile(rf"""\s*(?:array)?[(\[{{]\s*(?:$|[][(){{}}]|np\.|["']?{NUMBER_START})""")
_JOINED = re.compile(rf"([])])\s*+{JOIN}\s*+(?=[\[(])")
_TOKEN = re.compile(r"[][(){},;]|[^][(){},;\s]+")


class _Bracket(NamedTuple):
    line: int
    numbers: list[Line]
    closer: str
    parent: int | None  # where the bracket around it opens

    @property
    def cells(self) -> tuple[str, ...]:
        return tuple(text for _, text in self.numbers)


def opens_list(text: str) -> bool:
    return bool(_START.match(text))


def bracketed_entries(lines: Sequence[Line], kind: Kind) -> Iterator[Entry]:
    """Each innermost bracket holds a node or a link or, if it is the only one, all the labels."""
    if kind is Kind.LABELS:
        return _labels(_brackets(lines))
    if kind is Kind.NODES:
        return map(_pair, _brackets(lines))
    joined = [Line(number, _JOINED.sub(r"\1 ", text)) for number, text in lines]
    return _links(_brackets(joined), kind)


def _brackets(lines: Sequence[Line]) -> Iterator[_Bracket]:
    """The innermost brackets, each with the numbers in it."""
    opened: list[tuple[int, Line]] = []
    numbers: list[Line] = []
    previous = ""
    for position, token in enumerate(_tokens(lines)):
        number, text = token
        if text in _CLOSER:
            if numbers:
                raise _astray(numbers[0])
            opened.append((position, token))
        elif text in _CLOSER.values():
            if not opened or _CLOSER[opened.pop()[1].text] != text:
                raise Unreadable(number, f"{text!r} matches no opening bracket")
            if numbers or (opened and previous in _CLOSER):
                line = numbers[0].number if numbers else number
                yield _Bracket(line, numbers, text, opened[-1][0] if opened else None)
            numbers = []
        elif text in ",;":
            if opened and previous in (",", ";", *_CLOSER):
                raise Unreadable(number, f"something is missing before a {text!r}")
        elif not opened or not (numbers or previous in _CLOSER):
            raise _astray(token)
        else:
            numbers.append(Line(number, text.strip("\"'")))
        previous = text
    if opened:
        number, text = opened[-1][1]
        raise Unreadable(number, f"{text!r} is never closed")


def _tokens(lines: Sequence[Line]) -> Iterator[Line]:
    for number, text in lines:
        for token in _TOKEN.finditer(without_numpy(without_comments(text))):
            yield Line(number, token[0])


def _labels(brackets: Iterator[_Bracket]) -> Iterator[Entry]:
    for count, (line, numbers, closer, parent) in enumerate(brackets):
        if count or parent is not None or (closer == ")" and len(numbers) == 2):
            raise Unreadable(line, PAIRS_FOR_LABELS)
        yield from (Entry(number, (cell,), LABEL) for number, cell in numbers)


def _pair(bracket: _Bracket) -> Entry:
    if len(cells := bracket.cells) != 2:
        raise Unreadable(
            bracket.line,
            f"a node needs 2 numbers, but {quoted(', '.join(cells))} has {len(cells)}; "
            + USE_LABELS,
        )
    return Entry(bracket.line, cells)


def _links(brackets: Iterator[_Bracket], kind: Kind) -> Iterator[Entry]:
    """A link's two nodes share a bracket or, if none encloses them, a line."""
    for _, together in groupby(brackets, lambda b: -b.line if b.parent is None else b.parent):
        group = list(together)
        if kind is Kind.LINKS and [len(bracket.numbers) for bracket in group] == [2, 2]:
            yield link_entry(group[0].line, group[0].cells + group[1].cells, kind)
        else:
            yield from (link_entry(bracket.line, bracket.cells, kind) for bracket in group)


def _astray(token: Line) -> Unreadable:
    return Unreadable(token.number, f"{quoted(token.text)} stands outside any node's brackets")
