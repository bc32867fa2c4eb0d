"""Finds the header, delimiter and first rows of a table whose columns are still to be chosen."""

import re
from collections import Counter
from collections.abc import Callable, Container, Iterator
from itertools import islice
from typing import NamedTuple

from ejcore.readers._lists._entries import Kind, Line, Unreadable, is_comment, quoted
from ejcore.readers._lists._headers import Header, find_header
from ejcore.readers._lists._numbers import is_amount
from ejcore.readers._lists._rows import DELIMITERS, SPACES, delimiter_of, is_blank, split_alone
from ejcore.readers._lists._tables import UNDERLINE, lines_below
from ejcore.readers._lists._titles import check_layout, is_missing, is_title, uncommented

SAMPLE = 200  # so many rows show what a column holds

_SEPARATOR_HINT = re.compile(r'\A"?sep=."?$', re.MULTILINE)  # Excel reads this line
_BARE_TUPLE = re.compile(r"(?<![^\s,;|])\(-?\d++(?:, ?-?\d++)++\)(?![^\s,;|])")
_TRAILING_COMMENT = re.compile(r'\s# ++[^\d"][^"]*+$')  # but Gate # 3 is a name


class Table(NamedTuple):
    header: Header  # with no columns chosen yet, and empty names if the table has none
    lines: list[str]  # of the whole text
    start: int  # the lines above the rows
    sample: list[list[str]]

    def column(self, place: int) -> list[str]:
        return [row[place] if place < len(row) else "" for row in self.sample]

    def above(self) -> list[Line]:
        return list(map(Line._make, enumerate(self.lines[: self.header.line.number - 1], 1)))

    def below(self) -> Iterator[Line]:
        return map(Line._make, enumerate(self.lines[self.start :], self.start + 1))


def coordinate_table(text: str) -> Table | None:
    """The table, if it has a header that names x and y by the rules of a node list."""
    check_layout(text)
    texts = text.split("\n")
    lines = list(map(Line._make, enumerate(texts, 1)))
    if not (header := find_header(lines, Kind.NODES)):
        return None
    below = lines_below(lines, header, Kind.NODES)
    sample = [split_alone(line, header.delimiter) for line in below[:SAMPLE]]
    return Table(header, texts, len(lines) - len(below), sample)


def named_table(
    text: str,
    is_header: Callable[[list[str]], bool],
    is_known: Callable[[str], bool],
    texts: Container[str] = (),
    least_width: int = 1,
) -> Table | None:
    """The table, if the text has any rows or a header.

    `is_header` knows a header by its words, and `is_known` a cell that surely names a node.
    `texts` are names that are no numbers, whatever they look like.
    """
    text = _SEPARATOR_HINT.sub("", text)
    if "(" in text and '"' not in text:
        text = _BARE_TUPLE.sub(r'"\g<0>"', text)
    lines = text.split("\n")
    content = (Line(n, t) for n, t in enumerate(lines, 1) if not (is_blank(t) or is_comment(t)))
    head = [Line(n, _TRAILING_COMMENT.sub("", t)) for n, t in islice(content, SAMPLE)]
    if not head:
        return None
    delimiter = _delimiter(head, is_known if least_width == 1 else lambda _: False)
    rows = [split_alone(line, delimiter) or [""] for line in head]
    width = Counter(map(len, reversed(rows))).most_common(1)[0][0]

    def table(line: Line, names: list[str], start: int) -> Table:
        if any(names) and UNDERLINE.fullmatch("".join(lines[start : start + 1])):
            start += 1  # PowerShell and Markdown underline a header
        sample = [row for (number, _), row in zip(head, rows, strict=True) if number > start]
        return Table(Header(line, delimiter, names, (), ()), lines, start, sample)

    # A header is known by its words, unless a row of as many cells above it names a node.
    first = next((i for i, row in enumerate(rows) if any(map(is_known, row))), len(rows))
    for i, row in enumerate(rows):
        if len(row) >= min(width, 2) and is_header(row):
            if first < i and len(rows[first]) == len(row) and not rows[first][0].endswith(":"):
                break
            _check_titles(head[:i], rows[:i], row)
            return table(head[i], row, head[i].number)
    # It may be one of the last three comments above the rows, as numpy.savetxt writes it.
    for number in range(head[0].number - 1, max(head[0].number - 4, 0), -1):
        line = Line(number, uncommented(lines[number - 1]))
        names = split_alone(line, delimiter_of(line.text))
        if len(names) == len(rows[0]) > 1 and is_header(names):
            return table(line, names, number)
    # Words of any kind above the first numbers are a header or, if their width differs, titles.
    numbered = (
        i for i, row in enumerate(rows) if any(is_amount(c) and c not in texts for c in row)
    )
    first = next(numbered, 0)
    if 0 < first < len(rows) and not any(is_known(cell) for row in rows[:first] for cell in row):
        is_prose = delimiter == SPACES and len(rows[first - 1]) != width
        if not is_prose and _stands_over_numbers(rows[first - 1], rows[first:]):
            _check_titles(head[: first - 1], rows[: first - 1], rows[first - 1])
            return table(head[first - 1], rows[first - 1], head[first - 1].number)
        are_titles = all(is_title(text) for _, text in head[:first])
        if are_titles and all(map(is_amount, rows[first])) and width not in map(len, rows[:first]):
            return table(head[first], [""] * len(rows[first]), head[first].number - 1)
    return table(head[0], [""] * len(rows[0]), 0)


def _delimiter(head: list[Line], is_known: Callable[[str], bool]) -> str:
    """The delimiter that gives the most lines one width. A name may hold any of the others."""
    texts = [text.strip() for _, text in head]
    whole = sum(is_known(text) for text in texts if not is_amount(text) or text.isdigit())
    suggested = set(map(delimiter_of, texts))

    def agreeing(delimiter: str) -> int:
        widths = (len(split_alone(line, delimiter)) for line in head)
        return max(Counter(width for width in widths if width > 1).values(), default=0)

    best = max((each for each in DELIMITERS if each in suggested), key=agreeing)
    return best if agreeing(best) > whole or not whole else "\t"


def _stands_over_numbers(names: list[str], rows: list[list[str]]) -> bool:
    """Whether some column has a word above mostly numbers, which makes the names a header."""
    if len(names) < len(rows[0]) or any(name and is_missing(name) for name in names):
        return False
    return any(
        is_title(name) and 2 * sum(is_amount(row[i]) for row in rows if i < len(row)) > len(rows)
        for i, name in enumerate(names)
    )


def _check_titles(lines: list[Line], rows: list[list[str]], names: list[str]) -> None:
    for line, row in zip(lines, rows, strict=True):
        is_sentence = len(row) == 1 and " " in row[0]
        if len(row) == len(names) and not (row[0].endswith(":") or is_sentence):
            raise Unreadable(
                line.number,
                f"{quoted(line.text)} may be a row, but stands above the header; move it below, "
                "or start it with # if it is a title",
            )
