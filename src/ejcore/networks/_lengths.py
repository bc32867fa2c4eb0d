"""Reads a user's lengths, and turns them into the whole numbers that the searches add up."""

import math
import numbers
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ejcore._support import show
from ejcore.errors import InputError, InputTypeError, LimitError

Array: TypeAlias = NDArray[Any]

DIGITS = 14  # so that any sum of rounded lengths is a float that prints exactly
MAX_LENGTH = 10**DIGITS - 1  # of a table's entry, a coordinate, or all links together
MOST_DECIMALS = 22  # past which a power of ten is no exact float


class Scale(NamedTuple):
    """Distances are whole numbers of a unit, which is 10 to the power of −`decimals`."""

    decimals: int = 0

    @classmethod
    def fitting(cls, greatest: float, what: str, digits: int = DIGITS) -> "Scale":
        """The unit of which this length has so many digits."""
        if greatest > MAX_LENGTH:
            raise LimitError(
                f"{what} {greatest:.3g}, past the limit of {MAX_LENGTH:,}; use a larger unit"
            )
        return cls(min(max(digits - 1 - Decimal(greatest).adjusted(), 0), MOST_DECIMALS))

    def whole(self, length: float) -> int:
        """The units that fit in one length, as it prints."""
        if type(length) is int:
            return int(length * 10**self.decimals)
        return int(Fraction(repr(length)) * 10**self.decimals)

    def wholes(self, lengths: Array) -> Array:
        """Rounded down, but only past the 15th digit, so that 0.7 − 0.4 is 0.3."""
        return (lengths * float(10**self.decimals) * (1 + 2**-49)).astype(np.int64)

    def length(self, whole: int) -> Any:
        """An int if it is whole, or else a float."""
        units, rest = divmod(int(whole), 10**self.decimals)
        return int(whole) / 10**self.decimals if rest else units

    def lengths(self, wholes: Array) -> Array:
        return wholes / float(10**self.decimals) if self.decimals else wholes


def in_units(lengths: Array, greatest: float, what: str) -> tuple[Array, Scale]:
    """Rounded down at the 14th digit of `greatest`, in the largest unit that then holds them."""
    scale = Scale.fitting(greatest, what)
    wholes, spare = scale.wholes(lengths), 0
    common = int(np.gcd.reduce(wholes, axis=None, initial=0))
    while spare < scale.decimals and common % 10 ** (spare + 1) == 0:
        spare += 1
    wholes //= 10**spare
    return wholes, Scale(scale.decimals - spare)


def checked_numbers(values: Any, naming: Callable[[int], str]) -> Array:
    """A flat array of floats, with NaN for what is missing. A number may come as text."""
    if np.ma.isMaskedArray(values):
        values = values.ravel().tolist()  # which has None for each masked cell
    if isinstance(values, list):
        if set(map(type, values)) <= {float, np.float64}:
            return np.array(values, float)
    elif (values := np.asarray(values).ravel()).dtype.kind in "iuf":
        # A narrow float is read as it prints, so that 0.1 is not 0.10000000149.
        is_narrow = values.dtype.kind == "f" and values.itemsize < 8
        return np.asarray(values.astype(str) if is_narrow else values).astype(float)
    found = np.empty(len(values))
    for place, value in enumerate(values):
        try:
            found[place] = value if type(value) is int else _number(value)
        except OverflowError:
            found[place] = math.inf if value > 0 else -math.inf
        except (TypeError, ValueError) as error:
            kind = InputTypeError if isinstance(error, TypeError) else InputError
            is_span = "timedelta" in type(value).__name__.lower()
            advice = "; give seconds, as with .dt.total_seconds()" * is_span
            plain = value.item() if isinstance(value, np.str_ | np.bool_) else value
            raise kind(f"{naming(place)} must be a number, not {show(plain)}{advice}") from None
    return found


def _number(value: Any) -> float:
    if isinstance(value, str):
        return float(value) if value.strip() else math.nan
    if value is None or type(value).__name__ == "NAType":
        return math.nan
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, numbers.Real | Decimal):
        raise TypeError
    return float(str(value) if isinstance(value, np.floating) else value)


def checked_lengths(values: Any, naming: Callable[[int], str]) -> Array:
    """Finite floats of at least 0. `naming` says what the one at some place is, for a message."""
    lengths = checked_numbers(values, naming)
    for place in np.flatnonzero(~((lengths >= 0) & (lengths < math.inf)))[:1].tolist():
        if math.isnan(lengths[place]):
            raise InputError(f"{naming(place)} is missing")
        raise InputError(
            f"{naming(place)} must be a finite number of at least 0, not {lengths[place]:.15g}"
        )
    return lengths


def checked_real_radius(t: Any) -> Any:
    """An int if it is whole. Any other number is read to 15 digits, as a cost is."""
    if t is None or isinstance(t, str):
        raise InputTypeError(f"the radius t must be a number, not {show(t)}")
    radius = float(f"{checked_lengths([t], lambda _: 'the radius t')[0]:.15g}")
    return int(radius) if radius.is_integer() else radius
