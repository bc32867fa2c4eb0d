"""Turns arguments into plain ints and tuples, or says what is wrong with them."""

import operator
import reprlib
from collections.abc import Iterable, Mapping, Set
from itertools import chain, islice
from typing import Any, SupportsIndex, TypeAlias

from ejcore._support._warn import warn
from ejcore._support.headings import denials
from ejcore.errors import InputError, InputTypeError, LimitError

Node: TypeAlias = tuple[int, int]
NodeLike: TypeAlias = Iterable[SupportsIndex]

MAX_RADIUS = 10**8  # a ball's area, and the sums that give it, fit in 64 bits
MAX_COORDINATE = 10**15  # below 2**53, so that any JSON reader gets a node exactly
MAX_HOST_COORDINATE = MAX_COORDINATE + 2 * MAX_RADIUS  # as far as a replacement can lie

OFFSET_ADVICE = (
    "offset coordinates must be converted first: where odd rows are pushed right (odd-r), "
    "x = col - row // 2 and y = row, and the manual's page on input files has the other layouts; "
    "read_graph (--graph) takes a HexJSON map as it is"
)
IJ_ADVICE = "if they are H3's local i and j, name them x and y and give axes=120 (--axes 120)"

# What a table's columns may be called. Numbers are the names that pandas gives by default.
_NODE_COLUMNS = ("x y z", "x y", "q r s", "q r", "0 1")
_OFFSET_COLUMNS = ("row col", "row column")
_LINK_COLUMNS = ("x1 y1 x2 y2", "0 1 2 3")

_SEQUENCES = frozenset({tuple, list})
_COLLECTIONS = _SEQUENCES | {set, frozenset}


def ball_size(t: int) -> int:
    """The nodes within t hops, by which several limits are stated."""
    return 3 * t * (t + 1) + 1


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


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
            value = _from_record(value, _NODE_COLUMNS, name)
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
        if _keys(_fields(link), _LINK_COLUMNS[:1]):
            row = _from_record(link, _LINK_COLUMNS, name)
            link = row[:2], row[2:]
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
    check_not_flags(values, name)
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
    """Whether it keeps its names apart from its rows: a frame, an Arrow table or a MultiIndex."""
    is_index = hasattr(type(value), "levels") and any(value.names)
    return is_index or hasattr(type(value), "columns")


def is_table_row(value: Any) -> bool:
    """Whether it is a record that names its coordinates, which may then come in any order."""
    return bool(_keys(_fields(value), ("x y", "q r", *_OFFSET_COLUMNS)))


def third_coordinate(x: int, y: int, third: int, names: str) -> None:
    """Refuse a third coordinate that would be lost. A flat map may have z = 0 throughout."""
    if x + y + third and (third or names == "qrs"):
        raise InputError(
            f"{' + '.join(names)} must be 0, but is {x + y + third} for ({x}, {y}, {third}): a "
            f"node has two coordinates, so remove {names[2]} if it is no cube coordinate"
        )


def _fields(record: Any) -> list[Any]:
    """The names in a named tuple, a NumPy record, or a row of pandas or of a database."""
    if isinstance(record, tuple):
        return list(getattr(record, "_fields", ()))
    if getattr(record, "ndim", 1) == 0:
        return list(record.dtype.names or ()) if hasattr(record, "dtype") else []
    is_keyed = hasattr(record, "keys") and not isinstance(record, Mapping)
    return list(record.keys() if is_keyed else getattr(record, "_fields", ()))


def _from_record(record: Any, choices: tuple[str, ...], name: str) -> tuple[Any, ...]:
    fields, values = _fields(record), list(record)
    keys = _wanted_keys(fields, choices, name)
    return _without_third(tuple(values[fields.index(key)] for key in keys), keys, name)


def columns_of(table: Any) -> list[tuple[Any, Any]]:
    """The name and the cells of each column of whatever `is_table`."""
    if hasattr(type(table), "column_names"):  # Arrow
        return list(zip(table.column_names, (c.to_pylist() for c in table.columns), strict=True))
    if hasattr(type(table), "collect_schema"):  # Polars, whose frames may be lazy
        table = table.lazy().collect()
    elif hasattr(type(table), "levels"):
        table = table.to_frame(index=False)
        if not _keys(list(table.columns), (*_NODE_COLUMNS, *_OFFSET_COLUMNS, *_LINK_COLUMNS)):
            table.columns = range(table.shape[1])  # levels of other names count in their order
    if hasattr(type(table), "iloc"):  # pandas, where two columns may have one name
        return list(table.items())
    return [(name, table[name]) for name in table.columns]


def question_flags(columns: Iterable[tuple[Any, Any]], name: str) -> None:
    """Warn of a column that may say which rows are meant, since all are read."""
    for key, cells in columns:
        if denials(str(key), set(map(str, islice(cells, 1000))) - {"None"}):
            warn(f"{name} has flags in {show(key)}, but every row is read; select the rows first")
            return


def check_not_flags(values: Any, name: str) -> None:
    """A dict is read as its keys."""
    if isinstance(values, dict) and any(
        type(value).__name__ in ("bool", "bool_") and not value for value in values.values()
    ):
        raise InputTypeError(f"{name} must list what is meant, and not map each to True or False")


def _table_rows(table: Any, choices: tuple[str, ...], name: str) -> list[tuple[Any, ...]]:
    columns = columns_of(table)
    keys = _wanted_keys([key for key, _ in columns], choices, name)
    question_flags((column for column in columns if column[0] not in keys), name)
    rows = list(zip(*map(dict(columns).__getitem__, keys), strict=True))
    return [_without_third(row, keys, name) for row in rows] if len(keys) == 3 else rows


def _keys(keys: list[Any], choices: Iterable[str]) -> list[Any]:
    """The keys that spell the first choice to be had, in any case; or none."""
    spelled = [str(key).strip().lower() for key in keys]
    for wanted in map(str.split, choices if keys else ()):
        is_open_to_doubt = wanted[0] == "0" and spelled != wanted
        if not is_open_to_doubt and all(spelled.count(word) == 1 for word in wanted):
            return [keys[spelled.index(word)] for word in wanted]
    return []


def _wanted_keys(keys: list[Any], choices: tuple[str, ...], name: str) -> list[Any]:
    if found := _keys(keys, choices):
        return found
    advice = f"; {IJ_ADVICE}" if _keys(keys, ["i j"]) else ""
    if _keys(keys, _OFFSET_COLUMNS):
        advice = f"; {OFFSET_ADVICE}"
    wanted = "x, y" if choices is _NODE_COLUMNS else "x1, y1, x2, y2"
    raise InputError(f"{name} must have one each of the columns {wanted}, not {show(keys)}{advice}")


def _without_third(row: tuple[Any, ...], keys: list[Any], name: str) -> tuple[Any, ...]:
    if len(keys) != 3:
        return row
    x, y, third = (integer(value, f"each coordinate in {name}") for value in row)
    third_coordinate(x, y, third, "".join(key.strip().lower() for key in keys))
    return x, y
