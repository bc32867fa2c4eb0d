"""Turns a table of plain values into a data frame, and streams reports as CSV or JSON."""

import csv
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, TypeAlias

from ejcore.errors import MissingExtraError
from ejcore.networks import is_listed
from ejcore.results import stored

if TYPE_CHECKING:
    import pandas

Table: TypeAlias = dict[str, list[Any]]  # by column, with None for an empty cell

# The columns that hold a node, each with the prefix that its x and y get on a hexagonal network.
NODE_COLUMNS = {"node": "", "server": "server_", "other": "other_"}
# A spreadsheet that splits at semicolons or tabs starts a new cell there, even within quotes.
_STARTS_A_FORMULA = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=[\s"]*[-=+@\uff0d\uff1d\uff0b\uff20])""")


def as_frame(table: Table, network: object) -> "pandas.DataFrame":
    """Names keep their types, and whole numbers stay whole beside empty cells."""
    try:
        import pandas
    except ImportError as error:
        raise MissingExtraError("to_frame needs pandas: pip install pandas") from error

    def kind_of(name: str, values: list[Any]) -> str | None:
        kinds = set(map(type, values))
        if name in NODE_COLUMNS or name in ("site", "role", "route", "serves"):
            return "object"
        return "Int64" if type(None) in kinds and kinds <= {int, type(None)} else None

    if "node" in table and not is_listed(network):
        table = {"node": table["node"], **_coordinates("node", table["node"]), **table}
    return pandas.DataFrame(
        {name: pandas.Series(cells, dtype=kind_of(name, cells)) for name, cells in table.items()}
    )


def csv_lines(table: Mapping[str, Iterable[Any]], network: object) -> Iterator[str]:
    """Text is quoted, numbers are not, and a tuple or a list is written as JSON."""
    columns: dict[str, Iterable[Any]] = {}
    for name, values in table.items():
        is_split = name in NODE_COLUMNS and not is_listed(network)
        columns |= _coordinates(name, list(values)) if is_split else {name: values}
    yield ",".join(columns) + "\n"
    echo = SimpleNamespace(write=str)  # `writerow` returns what `write` does
    writer = csv.writer(echo, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    rows = zip(*(map(_cell, values) for values in columns.values()), strict=True)
    yield from map(writer.writerow, rows)


def json_pieces(fields: dict[str, Any], key: str, items: Iterable[str]) -> Iterator[str]:
    """An object whose last key holds a list of these items, which are JSON already."""
    end = "]\n}"
    yield stored.dump(fields | {key: []}).removesuffix(end)
    for place, item in enumerate(items):
        yield f", {item}" if place else item
    yield end


def _coordinates(name: str, nodes: list[Any]) -> Table:
    return {
        NODE_COLUMNS[name] + letter: [p and p[axis] for p in nodes]
        for axis, letter in enumerate("xy")
    }


def _cell(value: Any) -> Any:
    if isinstance(value, tuple | list):
        value = json.dumps(value, ensure_ascii=False)
    if not isinstance(value, str):
        return value
    if value.startswith("[") and not any(mark in value for mark in ";\t\r\n"):
        return value  # this spares a long list the pattern, which is slow
    # A name that starts with the apostrophe gets one too, so that no two names look alike.
    return "'" * value.startswith("'") + _STARTS_A_FORMULA.sub("'", value)
