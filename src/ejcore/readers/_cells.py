"""Turns whole columns of cells into names, and into numbers."""

import re
import unicodedata
from array import array
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, filterfalse
from typing import NamedTuple

import numpy as np

from ejcore._support import show
from ejcore.errors import InputError
from ejcore.networks import Array, Name
from ejcore.readers._lines import Unreadable, doubt, quoted
from ejcore.readers._numbers import NARROW, amount, bare_amount, decimal_mark
from ejcore.readers._table import Table

_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,39}")
# pandas and NumPy write whole numbers as floats. But 1.000 may be a thousand.
_AS_FLOAT = re.compile(
    r"-?(?:0|[1-9][0-9]{0,14})[.,](?:00?|0{4,})|-?[0-9]\.[0-9]{18}e\+(?:0\d|1[0-4])"
)
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:[,.\s'][0-9]{3}){1,5}")
_TUPLE = re.compile(r"\(-?[0-9]{1,40}(?:, ?-?[0-9]{1,40})+\)")
_MISSING = re.compile(r"nan?|n/a|null|none|<na>|-", re.IGNORECASE)
_SPOILT = re.compile(r"|#N/A|#[A-Z/0]+[!?]|\d[.,]\d{1,5}E\+\d\d|\d++:|-?\d++(?: ++-?\d++)++")
_PLAIN_NUMBER = r"[0-9]{1,30}+(?:\.[0-9]{1,30}+)?+"
_FAR = re.compile(r"|nan?|n/a|#n/a|null|none|<na>|[-–—]|\+?inf(?:inity)?|∞", re.IGNORECASE)


class Column(NamedTuple):
    """Each distinct cell once, so that it is judged once, and which of them each row holds."""

    cells: list[str]
    codes: Array

    @classmethod
    def of(cls, cells: Iterable[str]) -> "Column":
        seen: dict[str, int] = {}
        codes = np.fromiter((seen.setdefault(cell, len(seen)) for cell in cells), np.int32)
        return cls(list(seen), codes)

    def where(self, test: Callable[[str], object]) -> Array:
        return np.array([bool(test(cell)) for cell in self.cells], bool)[self.codes]

    def line_of(self, code: int, lines: Sequence[int]) -> int:
        """The first line with this cell. A row may have several cells in the column."""
        return lines[int((self.codes == code).argmax()) * len(lines) // len(self.codes)]


def columns_in(table: Table, *groups: Sequence[int]) -> tuple[Sequence[int], list[Column]]:
    """The line of each row, and a `Column` for each group of places, which it takes row by row."""
    lines = array("i")
    found = [(dict[str, int](), array("i")) for _ in groups]
    for numbers, columns in table.blocks([*chain(*groups)]):
        lines.extend(numbers)
        remaining = iter(columns)
        for group, (seen, codes) in zip(groups, found, strict=True):
            rows = zip(*(next(remaining) for _ in group), strict=True)
            codes.extend([seen.setdefault(cell, len(seen)) for cell in chain.from_iterable(rows)])
    return lines, [Column(list(seen), np.array(codes, np.int32)) for seen, codes in found]


def typed(cells: list[str]) -> list[Name] | None:
    """Ints if all are whole numbers, and tuples if all are such."""
    others = list(filterfalse(_WHOLE.fullmatch, cells))
    if all(_WHOLE.fullmatch(cell.translate(NARROW)) for cell in others):
        return list(map(int, cells))
    if all(map(_AS_FLOAT.fullmatch, others)):
        floats = {cell: float(cell.replace(",", ".")) for cell in others}
        if all(map(float.is_integer, floats.values())):
            return [int(floats.get(cell, cell)) for cell in cells]
    is_grouped = all(map(_THOUSANDS.fullmatch, others)) and len(others) < len(cells)
    if is_grouped and not all(cell.endswith(".000") for cell in others):
        return [int(re.sub(r"[^-0-9]", "", cell)) for cell in cells]
    if all(map(_TUPLE.fullmatch, cells)):
        return [tuple(map(int, cell[1:-1].split(","))) for cell in cells]
    return None


def names_in(column: Column, lines: Sequence[int], *, are_pairs: bool = False) -> list[Name]:
    """The name that each distinct cell spells. Unless all can be typed, all stay text."""
    if (names := typed(cells := column.cells)) is not None:
        return names
    others = list(filterfalse(_WHOLE.fullmatch, cells))
    words = list(filterfalse(_AS_FLOAT.fullmatch, others))
    bad = filterfalse(_TUPLE.fullmatch, cells) if are_pairs else filter(_SPOILT.fullmatch, words)
    are_gaps = len(words) < len(cells) and all(map(_MISSING.fullmatch, words))
    for cell in words if are_gaps else bad:
        cause = "was rounded by a spreadsheet" if "E+" in cell else "is not a node's name"
        line = column.line_of(cells.index(cell), lines)
        raise Unreadable(line, f"{quoted(cell)} {cause}" if cell else "a node is missing")
    may_be_mistyped = 0 < len(words) == len(others) <= min(2, len(cells) // 5)
    if may_be_mistyped and not words[0].startswith("0"):
        doubt(0, f"all names are read as text, since {quoted(words[0])} is no number")
    if all(map(str.isascii, cells)):
        return list(cells)
    first: dict[str, str] = {}
    return [first.setdefault(as_it_looks(cell), cell) for cell in cells]


def merged(column: Column, names: list[Name]) -> Column:
    """With one code for the cells that spell one name, as 7 and 7.0 do."""
    codes = {name: code for code, name in enumerate(dict.fromkeys(names))}
    return Column(column.cells, np.array([codes[name] for name in names])[column.codes])


def first_repeat(keys: Array) -> tuple[int, int] | None:
    """The first row whose key an earlier one has, after that earlier row."""
    _, firsts, codes = np.unique(keys, return_index=True, return_inverse=True)
    repeats = np.flatnonzero(firsts[codes] != np.arange(len(keys)))
    return (firsts[codes[repeats[0]]], repeats[0]) if len(repeats) else None


def check_once(column: Column, names: list[Name], lines: Sequence[int], noun: str) -> None:
    if rows := first_repeat(merged(column, names).codes):
        first, second = (lines[row] for row in rows)
        name = show(names[column.codes[rows[1]]])
        also = f", here and on line {first}" if first != second else ""
        raise Unreadable(second, f"the {noun} {name} is given twice{also}")


def as_it_looks(name: str) -> str:
    """macOS may store é as two characters, and a web page gives spaces that do not break."""
    return unicodedata.normalize("NFC", name).replace("\xa0", " ")


def mark_in(cells: Sequence[str], usual: str | None) -> str | None:
    """The decimal mark that the cells show, or else the usual one, if none has a comma."""
    is_foreign = usual == "." and "," in "".join(cells)
    return decimal_mark(map(bare_amount, cells)) or (None if is_foreign else usual)


def is_far(cell: str) -> bool:
    """Whether it is empty, infinite, or what programs write for that."""
    return bool(_FAR.fullmatch(cell))


def numbers_in(
    column: Column,
    lines: Sequence[int],
    what: str,
    mark: str | None,
    *,
    may_be_far: bool = False,
    is_signed: bool = False,
) -> Array:
    """The number in each row. `mark` is the usual decimal mark in a file of this kind."""
    cells = column.cells
    if may_be_far:
        cells = [cell if cell[:1].isdigit() or not is_far(cell) else "inf" for cell in cells]
    joined = "\n".join([*cells, ""])
    others = "|inf" * may_be_far + f"|-{_PLAIN_NUMBER}" * is_signed
    is_plain = re.fullmatch(rf"(?:(?:{_PLAIN_NUMBER}{others})\n)*+", joined)
    if mark == "." and is_plain and joined.count("\n") == len(cells):
        return np.array(cells, float)[column.codes]
    mark, values = mark_in(cells, mark), []
    for code, cell in enumerate(cells):
        try:
            is_inf = may_be_far and cell == "inf"
            values.append(np.inf if is_inf else amount(cell, what, mark, is_signed=is_signed))
        except InputError as error:
            raise Unreadable(column.line_of(code, lines), str(error)) from error
    return np.array(values, float)[column.codes]
