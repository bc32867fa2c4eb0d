"""Turns a user's costs and weights into the whole numbers that the engine takes."""

import math
import numbers
from collections.abc import Sequence
from datetime import timedelta
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ejcore._support import show
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.networks import Array
from ejcore.setcover import MAX_TOTAL

MAX_AMOUNT = 10**30
LEAST_PLACE = -300  # a finer decimal place would be past what a float holds
TOTAL_DIGITS = 14  # so that any sum of rounded amounts is a float that prints exactly
_WIDE = Context(prec=400)


def checked_amount(value: Any, what: str) -> float:
    """An int if it is whole. Any other number is read to 15 digits, so that 0.1 * 3 is 0.3."""
    if isinstance(value, timedelta | np.timedelta64):
        raise InputTypeError(f"{what} is a span of time; give a number, as of .dt.total_seconds()")
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        if value is None or value is np.ma.masked or type(value).__name__ == "NAType":
            raise InputError(f"{what} is missing")
        raise InputTypeError(f"{what} must be a number, not {type(value).__name__} {show(value)}")
    if value != value or value in (math.inf, -math.inf) or value < 0:
        plain = float(value) if isinstance(value, np.floating) else value
        raise InputError(f"{what} must be a finite number of at least 0, not {show(plain)}")
    number: Any = float(str(value)) if isinstance(value, np.floating) else value
    if isinstance(number, float) and number == float(MAX_AMOUNT):  # which is a little greater
        return MAX_AMOUNT
    if number > MAX_AMOUNT:
        raise LimitError(f"{what} is {show(value)}, past the limit of {MAX_AMOUNT:.0e}")
    if number != int(number):
        number = float(f"{float(number):.15g}")
    return int(number) if number == int(number) else float(number)


def rounded(amounts: list[float], *, up: bool) -> list[float]:
    """Unless all are whole, each is rounded at the 14th significant digit of their total.

    Costs go down and weights go up, so that every bound also holds for the numbers as given.
    """
    if all(type(amount) is int for amount in amounts):
        return amounts
    place = max(math.floor(math.log10(math.fsum(amounts))) + 1 - TOTAL_DIGITS, LEAST_PLACE)
    step, way = Decimal(1).scaleb(place, _WIDE), ROUND_CEILING if up else ROUND_FLOOR
    results = (Decimal(repr(amount)).quantize(step, way, _WIDE) for amount in amounts)
    return [int(result) if result == int(result) else float(result) for result in results]


def as_amount(exact: Fraction) -> float:
    return int(exact) if exact.denominator == 1 else float(exact)


def total(amounts: Sequence[float]) -> Fraction:
    multiples, unit = _multiples(amounts)
    return sum(multiples) * unit


def scaled(amounts: dict[int, float] | None, places: Array, what: str) -> tuple[Array, Fraction]:
    """The amounts at these places as multiples of their greatest common unit, and that unit.

    Without amounts, each is 1.
    """
    if amounts is None:
        return np.ones(len(places), np.int64), Fraction(1)
    multiples, unit = _multiples([amounts[place] for place in places.tolist()])
    if sum(multiples) > MAX_TOTAL:
        raise LimitError(
            f"the {what} add up to {sum(multiples):,} times their common divisor, past the "
            f"limit of {MAX_TOTAL:,}; round them to a larger unit"
        )
    return np.array(multiples, np.int64), unit


def _multiples(amounts: Sequence[Any]) -> tuple[list[int], Fraction]:
    denominator = 1
    if not all(type(amount) is int for amount in amounts):
        ratios = [Decimal(repr(amount)).as_integer_ratio() for amount in amounts]
        denominator = math.lcm(*{below for _, below in ratios})
        amounts = [above * (denominator // below) for above, below in ratios]
    divisor = math.gcd(*amounts) or 1
    return [amount // divisor for amount in amounts], Fraction(divisor, denominator)
