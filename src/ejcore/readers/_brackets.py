"""Reads bracketed lists: (x, y) as typed, JSON lists, and what Python and NumPy print."""

import re
from collections.abc import Iterator, Sequence

from ejcore.readers._entries import (
    PAIRS_FOR_LABELS,
    USE_LABELS,
    Entry,
    Line,
    Unreadable,
    quoted,
    without_comments,
)
from ejcore.readers._numbers import NUMBER_START

_CLOSER = {"(": ")", "[": "]", "{": "}"}
_START = re.compile(rf"""\s*(?:array)?[(\[{{]\s*(?:$|[][(){{}}]|np\.|["']?{NUMBER_START})""")
_NUMPY = re.compile(r"\bnp\.\w{1,9}\(([^()]{1,50})\)|^\s*array(?=\()")
_TOKEN = re.compile(r"[][(){},;]|[^][(){},;\s]+")


def opens_list(text: str) -> bool:
    return bool(_START.match(text))


def bracketed_entries(lines: Sequence[Line], labels: bool) -> Iterator[Entry]:
    """Each innermost bracket holds one node or, if it is the only bracket, all the labels."""
    opened: list[Line] = []
    numbers: list[Line] = []
    previous = ""
    for token in _tokens(lines):
        number, text = token
        if text in _CLOSER:
            if numbers:
                raise _astray(numbers[0])
            if labels and previous:
                raise Unreadable(number, PAIRS_FOR_LABELS)
            opened.append(token)
        elif text in _CLOSER.values():
            if not opened or _CLOSER[opened.pop().text] != text:
                raise Unreadable(number, f"{text!r} matches no opening bracket")
            if labels and text == ")" and len(numbers) == 2:
                raise Unreadable(number, PAIRS_FOR_LABELS)
            if labels:
                yield from (Entry(line, (cell,)) for line, cell in numbers)
            elif numbers or (opened and previous in _CLOSER):
                yield _pair(numbers, number)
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
        raise Unreadable(opened[-1].number, f"{opened[-1].text!r} is never closed")


def _tokens(lines: Sequence[Line]) -> Iterator[Line]:
    for number, text in lines:
        for token in _TOKEN.finditer(_NUMPY.sub(r"\1", without_comments(text))):
            yield Line(number, token[0])


def _pair(numbers: list[Line], line: int) -> Entry:
    cells = tuple(text for _, text in numbers)
    if len(cells) != 2:
        raise Unreadable(
            line,
            f"a node needs 2 numbers, but {quoted(', '.join(cells))} has {len(cells)}; "
            + USE_LABELS,
        )
    return Entry(numbers[0].number, cells)


def _astray(token: Line) -> Unreadable:
    return Unreadable(token.number, f"{quoted(token.text)} stands outside any node's brackets")
