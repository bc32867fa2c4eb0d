"""The names of a graph's nodes: ints, strings, and tuples of those."""

from collections.abc import Iterable
from itertools import chain
from typing import Any, TypeAlias

from ejcore._support import checks, show, warn
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.networks._frames import link_columns

Name: TypeAlias = Any  # an int, a string or a tuple of those; which of them is the user's choice

MAX_NESTING = 8
MAX_DIGITS = 40
_TOO_GREAT = 10**MAX_DIGITS


def checked_name(value: Any, what: str = "a node", depth: int = 0) -> Name:
    """The name in plain Python types. A list stands for a tuple, as it does in JSON."""
    if isinstance(value, str):
        return value if type(value) is str else str.__str__(value)
    if isinstance(value, tuple | list) or getattr(value, "ndim", 0) == 1:
        if depth == MAX_NESTING:
            raise LimitError(f"{what} nests tuples past the limit of {MAX_NESTING} deep")
        return tuple([checked_name(part, what, depth + 1) for part in value])
    try:
        number = checks.integer(value, what)
    except InputTypeError:
        raise InputTypeError(
            f"{what} must be an int, a string or a tuple of those, not "
            f"{type(value).__name__} {show(value)}{_advice(value)}"
        ) from None
    if abs(number) >= _TOO_GREAT:
        raise LimitError(f"{what} is a number past the limit of {MAX_DIGITS} digits")
    return number


def _advice(value: Any) -> str:
    if isinstance(value, bool):
        return "; to select by a mask, pass mask.index[mask]"
    if value is None:
        return "; it is missing or masked"
    if isinstance(value, float):
        return "; if the names are codes, read them as text, as with dtype=str in pandas"
    return ""


def checked_names(values: Any, what: str) -> list[Name]:
    """The names in any iterable, array or Series, in order and with their repeats."""
    checks.check_not_flags(values, what)
    if checks.is_table(values) and not _holds_tuples(values):
        if len(columns := checks.columns_of(values)) != 1:
            return _pairs_in(values, what)
        values = columns[0][1]
    if isinstance(values, str | bytes | bytearray) or not isinstance(values, Iterable):
        raise InputTypeError(f"{what} must be a collection of nodes, not {show(values)}")
    names = values.tolist() if hasattr(values, "tolist") else list(values)
    if _are_plain(names):
        return list(names)
    each = f"each node of {what}"
    return [checked_name(name, each) for name in names]


def _holds_tuples(table: Any) -> bool:
    """Whether it is a MultiIndex whose levels are no coordinates, which would count by name."""
    if not hasattr(type(table), "levels") or table.nlevels == 1:
        return False
    names = {str(name).lower() for name in table.names}
    return not ({"x", "y"} <= names or {"q", "r"} <= names)


def checked_nodes(values: Any, what: str, order: int) -> list[Name]:
    """Some of so many nodes. A mask of 0 and 1 would name those two again and again."""
    names = checked_names(values, what)
    if len(names) > 2 and all(name in (0, 1) for name in names):
        cause = f"{what} holds only 0 and 1, as a mask does"
        fix = "to select by a mask, pass mask.index[mask == 1] or numpy.flatnonzero(mask)"
        if len(names) == order and hasattr(values, "iloc"):
            raise InputError(f"{cause}, and not nodes; {fix}")
        if len(names) == order or hasattr(values, "shape"):
            warn(f"{cause}, but is read as nodes; {fix}")
    return names


def _pairs_in(table: Any, what: str) -> list[Name]:
    try:
        return list(checks.nodes(table, what))
    except InputError as error:
        raise type(error)(f"{error}; for other names, pass their column or the index") from None


def _are_plain(names: list[Any]) -> bool:
    """Whether a quick look shows that the names need no change."""
    kinds = set(map(type, names))
    if kinds == {tuple}:
        names = list(chain.from_iterable(names))
        kinds = set(map(type, names))
    if kinds == {int}:
        return bool(min(names) > -_TOO_GREAT and max(names) < _TOO_GREAT)
    return kinds <= {str}


def checked_ends(links: Any, what: str) -> list[Name]:
    """The two nodes of each link in turn, from any iterable, array or data frame."""
    if checks.is_table(links):
        found = link_columns(links, what)
        checks.question_flags(found.others, what)
        links = zip(*found.ends, strict=True)
    if isinstance(links, str | bytes | bytearray) or not isinstance(links, Iterable):
        raise InputTypeError(f"{what} must be a collection of pairs of nodes, not {show(links)}")
    ends: list[Any] = []
    for link in links.tolist() if hasattr(links, "tolist") else links:
        try:
            if isinstance(link, str | bytes):
                raise TypeError
            p, q = link
        except (TypeError, ValueError) as error:
            kind = InputTypeError if isinstance(error, TypeError) else InputError
            raise kind(f"each of {what} must be a pair of nodes, not {show(link)}") from None
        ends += p, q
    return checked_names(ends, what)


def name_order(name: Name) -> tuple[int, Any]:
    """A key that sorts ints before strings, and strings before tuples."""
    if type(name) is tuple:
        return 2, tuple(map(name_order, name))
    return int(type(name) is str), name


def sorted_names(names: Iterable[Name]) -> tuple[Name, ...]:
    """Each name once, in the order of `name_order`. Links sort in the same way."""
    distinct = dict.fromkeys(names)  # unlike a set, it keeps any order that speeds the sort
    try:
        return tuple(sorted(distinct))
    except TypeError:
        return tuple(sorted(distinct, key=name_order))
