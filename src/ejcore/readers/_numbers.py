"""Reads whole numbers exactly, however they are spelled."""

import re
from collections.abc import Iterable
from fractions import Fraction

from ejcore.errors import InputError, LimitError
from ejcore.readers._lines import quoted

MAX_DIGITS = 40  # more than any coordinate or label has
MAX_LENGTH = 100

MINUS = "-\u2010\u2011\u2012\u2013\u2014\u2212\ufe63"
NUMBER_START = rf"[+{re.escape(MINUS)}]?\d"

# East Asian keyboards type wide digits, commas and brackets.
NARROW = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}

_LOOK_ALIKES = NARROW | str.maketrans(
    dict.fromkeys(MINUS, "-") | dict.fromkeys("\xa0\u2009\u202f", " ")
)
_DECIMAL = re.compile(r"([+-]?)(\d+)(?:[.,](\d*))?(?:[eE]([+-]?\d{1,4}))?")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([ ,.'\u2019])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d*)?")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_NUMPY = re.compile(r"\bnp\.\w{1,9}\(([^()]{1,50})\)|^\s*array(?=\()")
CURRENCIES = "$€£¥₹"
_CURRENCY = re.compile(rf"\s?[{CURRENCIES}]\s?")
_BARE_FRACTION = re.compile(r"(?<![^-+])(?=[.,]\d)")
_NOT_FINITE = re.compile(r"[-+]?(?:inf|infinity|nan|∞)", re.IGNORECASE)
_OTHER_MARK = {".": ",", ",": "."}


def is_number(cell: str) -> bool:
    """Whether the cell is meant as a number, whole or not."""
    text = _plain(cell)
    return bool(_DECIMAL.fullmatch(text) or _GROUPED.fullmatch(text))


def without_numpy(text: str) -> str:
    """NumPy prints 5 as np.int64(5), and a list as array([...])."""
    return _NUMPY.sub(r"\1", text)


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that these cells show to be in use, if they show exactly one."""
    marks = set()
    for cell in cells:
        if ("." in cell or "," in cell) and not _EITHER_WAY.fullmatch(text := _plain(cell)):
            if grouped := _GROUPED.fullmatch(text):
                marks.add(grouped[3][0] if grouped[3] else _OTHER_MARK.get(grouped[2]))
            elif _DECIMAL.fullmatch(text):
                marks.add("." if "." in text else ",")
    marks.discard(None)
    return marks.pop() if len(marks) == 1 else None


def is_amount(cell: str) -> bool:
    return is_number(bare_amount(cell))


def bare_amount(cell: str) -> str:
    """The cell less its currency's sign, and with the 0 that ".5" leaves out."""
    return _BARE_FRACTION.sub("0", _CURRENCY.sub("", cell))


def whole_number(cell: str, what: str, mark: str | None = ".") -> int:
    """`mark` is the decimal mark, which settles whether 1.000 is one or a thousand."""
    if len(cell) < MAX_DIGITS and cell.removeprefix("-").isdecimal():
        return int(cell)
    digits, shift = _exactly(cell, what, mark, "use digits alone")
    said = f"{what} is {quoted(cell)}"
    if shift > 0 and len(digits.lstrip("+-")) > 2:  # 1e6 is exact, but 1.23457E+11 has lost its end
        raise InputError(f"{said}, which may have been rounded; write it in full")
    number, rest = divmod(int(digits) * 10 ** max(shift, 0), 10 ** max(-shift, 0))
    if rest:
        raise InputError(f"{said}, which is not a whole number")
    return int(number)


def amount(cell: str, what: str, mark: str | None, *, is_signed: bool = False) -> int | float:
    """A cost, weight, length or coordinate: an int if it is whole, and else the nearest float."""
    if len(cell) < MAX_DIGITS and cell.isdecimal():
        return int(cell)
    if _NOT_FINITE.fullmatch(cell):
        raise InputError(f"{what} is {quoted(cell)}, which is not a finite number")
    fix = "drop a thousands mark, or add a 0 to the decimals"
    digits, shift = _exactly(bare_amount(cell), what, mark, fix)
    if (value := int(digits) * Fraction(10) ** shift) < 0 and not is_signed:
        raise InputError(f"{what} is {quoted(cell)}, which is negative; it must be at least 0")
    return value.numerator if value.denominator == 1 else float(value)


def _exactly(cell: str, what: str, mark: str | None, fix: str) -> tuple[str, int]:
    """The number's signed digits, and the power of ten by which they are multiplied."""
    text = _plain(cell)
    if not text:
        raise InputError(f"{what} is missing")
    said = f"{what} is {quoted(cell)}"
    either_way = _EITHER_WAY.fullmatch(text)
    if either_way and mark is None:
        raise InputError(f"{said}, where {either_way[1]!r} may mark decimals or thousands; {fix}")
    grouped = _GROUPED.fullmatch(text)
    if grouped and not (either_way and either_way[1] == mark):
        text = grouped[1].replace(grouped[2], "") + (grouped[3] or "")
    if not (parts := _DECIMAL.fullmatch(text)):
        raise InputError(f"{said}, which is not a number")
    sign, whole, fraction, exponent = parts.groups("")
    if len(text) > MAX_LENGTH or len(whole) + int(exponent or 0) > MAX_DIGITS:
        raise LimitError(f"{said}, past the limit of {MAX_DIGITS} digits")
    return sign + whole + fraction, int(exponent or 0) - len(fraction)


def _plain(cell: str) -> str:
    return cell.strip() if cell.isascii() else cell.translate(_LOOK_ALIKES).strip()
