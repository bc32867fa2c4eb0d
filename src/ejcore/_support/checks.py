"""Turns arguments into plain ints and tuples, or says what is wrong with them."""

import operator
import reprlib
from collections.abc import Iterable, Mapping, Set
from itertools import chain
from typing import Any, SupportsIndex, TypeAlias

from ejcore.errors import InputError, InputTypeError, LimitError

Node: TypeAlias = tuple[int, int]
NodeLike: TypeAlias = Iterable[SupportsIndex]

MAX_RADIUS = 10**8  # a ball's area, and the sums that give it, fit in 64 bits
MAX_COORDINATE = 10**15  # below 2**53, so that any JSON reader gets a node exactly
MAX_HOST_COORDINATE = MAX_COORDINATE + 2 * MAX_RADIUS  # as far as a replacement can lie

# What a data frame's columns may be called. Numbers are the names that pandas gives by default.
_NODE_COLUMNS = ("x y", "q r s", "q r", "0 1")
_LINK_COLUMNS = ("x1 y1 x2 y2", "0 1 2 3")

_SEQUENCES = frozenset({tuple, list})
_COLLECTIONS = _SEQUENCES | {set, frozenset}


def ball_size(t: int) -> int:
    """The nodes within t hops, by which several limits are stated."""
    return 3 * t * (t + 1) + 1


def show(value: object) -> str:
    """A repr short enough for an error message."""
    try:
        return reprlib.repr(value)
    except ValueError:  # Python refuses to print an int of thousands of digits
        return "a huge number"


def integer(value: Any, name: str) -> int:
    if type(value) is int:
        return value
    # NumPy's booleans are not Python's, and NumPy 1 lets them pass for indices.
    if type(value).__name__ not in ("bool", "bool_"):
        try:
            return int(operator.index(value))
        except TypeError:
            pass
    raise InputTypeError(f"{name} must be an integer, not {type(value).__name__} {show(value)}")


def at_least(value: Any, least: int, name: str) -> int:
    number = integer(value, name)
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {show(number)}")
    return number


def radius(value: Any, least: int = 0) -> int:
    t = at_least(value, least, "the radius t")
    if t > MAX_RADIUS:
        raise LimitError(f"the radius t is {show(t)}, past the limit of {MAX_RADIUS:,}")
    return t


def axes(value: Any) -> int:
    if (degrees := integer(value, "axes")) not in (60, 120):
        raise InputError(f"axes must be 60 or 120, not {show(degrees)}")
    return degrees


def node(value: Any, name: str = "a node", limit: int = MAX_COORDINATE) -> Node:
    if type(value) is not tuple and type(value) is not list:
        if isinstance(value, str | bytes | bytearray | Set | Mapping) or is_table(value):
            raise InputTypeError(f"{name} must be an (x, y) pair, not {show(value)}")
        if is_table_row(value):
            value = [value[key] for key in _keys(value.keys(), ["x y"])]
    try:
        x, y = value
    except TypeError:
        raise InputTypeError(f"{name} must be an (x, y) pair, not {show(value)}") from None
    except ValueError:
        raise InputError(f"{name} must have two coordinates, not {show(value)}") from None
    if type(x) is not int or type(y) is not int:
        x, y = integer(x, f"x of {name}"), integer(y, f"y of {name}")
    if not (-limit <= x <= limit and -limit <= y <= limit):
        raise LimitError(f"{name} is {show((x, y))}, past the limit of ±{limit:,} on coordinates")
    return x, y


def link_ends(values: Any, name: str) -> list[Node]:
    """The two nodes of each link in turn, from any iterable, (n, 2, 2) array or data frame."""
    if is_table(values):
        values = [(row[:2], row[2:]) for row in _table_rows(values, _LINK_COLUMNS, name)]
    elif getattr(values, "ndim", 0) == 3 and hasattr(values, "tolist"):
        values = values.tolist()
    if isinstance(values, str | bytes | bytearray) or not isinstance(values, Iterable):
        raise InputTypeError(f"{name} must be a collection of pairs of nodes, not {show(values)}")
    are_pairs = _are_plain(values) and {*map(len, values)} == {2}
    if are_pairs and (plain := _plain([*chain(*values)], MAX_COORDINATE)):
        return plain
    ends: list[Node] = []
    each = f"each end of a link in {name}"
    for link in values:
        try:
            p, q = link
        except (TypeError, ValueError) as error:
            kind = InputTypeError if isinstance(error, TypeError) else InputError
            raise kind(f"each link of {name} must be a pair of nodes, not {show(link)}") from None
        ends += node(p, each), node(q, each)
    return ends


def nodes(values: Any, name: str, limit: int = MAX_COORDINATE) -> list[Node]:
    """The nodes of any iterable, (n, 2) array or data frame, in order and with their repeats."""
    if plain := _plain(values, limit):
        return plain
    if is_table(values):
        values = _table_rows(values, _NODE_COLUMNS, name)
    elif getattr(values, "ndim", 0) == 2 and hasattr(values, "tolist"):
        values = values.tolist()
        if plain := _plain(values, limit):
            return plain
    try:
        if isinstance(values, str | bytes | bytearray):
            raise TypeError
        items = iter(values)
    except TypeError:
        raise InputTypeError(
            f"{name} must be a collection of (x, y) pairs, not {show(values)}"
        ) from None
    each = f"each node of {name}"
    return [node(item, each, limit) for item in items]


def _are_plain(values: Any) -> bool:
    """Whether these are tuples or lists, in a collection that can be read twice."""
    return type(values) in _COLLECTIONS and _SEQUENCES.issuperset(map(type, values))


def _plain(values: Any, limit: int) -> list[Node]:
    """The nodes, if a quick look shows them all to be right. Otherwise none."""
    if not _are_plain(values):
        return []
    low = -limit
    try:
        right = [
            (x, y)
            for x, y in values
            if type(x) is int is type(y) and low <= x <= limit and low <= y <= limit
        ]
    except ValueError:
        return []
    return right if len(right) == len(values) else []


def is_table(value: Any) -> bool:
    """Whether it is a data frame, which iterates over its columns' names and not its rows."""
    return hasattr(type(value), "columns")


def is_table_row(value: Any) -> bool:
    """Whether it is a pandas Series that names its x and y, which may come in any order."""
    is_series = getattr(value, "ndim", 0) == 1 and hasattr(value, "keys")
    return is_series and bool(_keys(value.keys(), ["x y"]))


def _keys(keys: Iterable[Any], choices: Iterable[str]) -> list[Any]:
    """The keys that spell the first choice to be had, in any case; or none."""
    listed = list(keys)
    spelled = [str(key).strip().lower() for key in listed]
    for wanted in map(str.split, choices):
        is_open_to_doubt = wanted[0] == "0" and spelled != wanted
        if not is_open_to_doubt and all(spelled.count(word) == 1 for word in wanted):
            return [listed[spelled.index(word)] for word in wanted]
    return []


def _table_rows(table: Any, choices: tuple[str, ...], name: str) -> list[tuple[Any, ...]]:
    if not (keys := _keys(table.columns, choices)):
        wanted = ", ".join(choices[0].split())
        raise InputError(
            f"{name} must have one each of the columns {wanted}, not {show(list(table.columns))}"
        )
    rows = list(zip(*(table[key] for key in keys), strict=True))
    if len(keys) != 3:
        return rows
    for row in rows:
        if sum(integer(value, f"each of q, r and s in {name}") for value in row):
            raise InputError(f"q + r + s must be 0, but {name} has {show(row)}")
    return [row[:2] for row in rows]
