"""Turns a table of plain values into a data frame or into CSV."""

import csv
import io
import json
import re
from typing import TYPE_CHECKING, Any, TypeAlias

from ejcore.errors import MissingExtraError
from ejcore.networks import Graph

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

    if "node" in table and not isinstance(network, Graph):
        table = {"node": table["node"], **_coordinates("node", table["node"]), **table}
    return pandas.DataFrame(
        {name: pandas.Series(cells, dtype=kind_of(name, cells)) for name, cells in table.items()}
    )


def as_csv(table: Table, network: object) -> str:
    """Text is quoted, numbers are not, and a tuple or a list is written as JSON."""
    columns: Table = {}
    for name, values in table.items():
        is_split = name in NODE_COLUMNS and not isinstance(network, Graph)
        columns |= _coordinates(name, values) if is_split else {name: values}
    text = io.StringIO()
    text.write(",".join(columns) + "\n")
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows(zip(*(map(_cell, values) for values in columns.values()), strict=True))
    return text.getvalue()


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
    # A name that starts with the apostrophe gets one too, so that no two names look alike.
    return "'" * value.startswith("'") + _STARTS_A_FORMULA.sub("'", value)
