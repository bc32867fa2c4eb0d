"""What an audit is asked to do. The same settings always give the same rows."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

from ejcore._support import checks, seconds
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.results import LatticeName, checked_lattice

MAX_VALUES = 1_000  # radii or sizes in one audit
MAX_INSTANCES = 10**9
MAX_SEED = 10**15  # any JSON reader gets it exactly


@dataclass(frozen=True)
class Settings:
    audit: str
    lattice: LatticeName
    radii: tuple[int, ...]
    time_limit: float | None
    sizes: tuple[int, ...] = ()
    instances: int | None = None
    seed: int | None = None


def checked_settings(
    name: str,
    lattice: Any,
    time_limit: Any,
    chosen: dict[str, Any],
    defaults: dict[str, Any],
    limits: dict[str, tuple[int, int]],
) -> Settings:
    """`chosen` holds None where the caller left the choice to the audit."""
    on = checked_lattice(lattice)
    values = {}
    for key, value in chosen.items():
        if key in defaults:
            check: Callable[..., Any] = _numbers if key in ("radii", "sizes") else _number
            value = defaults[key] if value is None else value
            values[key] = check(value, f"the {name} audit's {key}", *limits[key])
        elif value is not None:
            raise InputError(f"the {name} audit takes no {key}")
    limit = seconds(time_limit)
    endless = time_limit in (None, math.inf)
    return Settings(name, on, time_limit=None if endless else limit, **values)


def _numbers(values: Any, name: str, least: int, most: int) -> tuple[int, ...]:
    if not isinstance(values, Iterable) or isinstance(values, str | bytes):
        raise InputTypeError(f"{name} must be a collection of integers, not {checks.show(values)}")
    listed = list(islice(values, MAX_VALUES + 1))
    if not listed:
        raise InputError(f"{name} cannot be empty")
    if len(listed) > MAX_VALUES:
        raise LimitError(f"{name} number more than the limit of {MAX_VALUES:,}")
    return tuple(sorted({_number(value, f"each of {name}", least, most) for value in listed}))


def _number(value: Any, name: str, least: int, most: int) -> int:
    number = checks.at_least(value, least, name)
    if number > most:
        raise LimitError(f"{name} must be within the limit of {most:,}, not {checks.show(number)}")
    return number
