"""Reads costs and weights: a column of numbers beside the nodes."""

from collections.abc import Callable, Collection, Sequence
from itertools import chain
from typing import Any, TypeAlias

from ejcore._support import show
from ejcore._support.headings import (
    AXIS_WORDS,
    COST_WORDS,
    NODE_WORDS,
    VALUE_WORDS,
    WEIGHT_WORDS,
    words_of,
)
from ejcore.errors import InputError
from ejcore.networks import Name
from ejcore.readers._axes import coordinate_table
from ejcore.readers._cells import mark_in
from ejcore.readers._columns import Kind, default_columns
from ejcore.readers._leftovers import check_count
from ejcore.readers._lines import Unreadable, converted, quoted
from ejcore.readers._lists import notation_of
from ejcore.readers._literals import read_as_table
from ejcore.readers._names import Names, node_column, node_table
from ejcore.readers._numbers import CURRENCIES, amount, is_amount
from ejcore.readers._table import Table
from ejcore.readers._text import Source, reading
from ejcore.readers._titles import check_layout, check_order, unknown_names

Values: TypeAlias = dict[Name, int | float]

_SYNONYMS = {"cost": COST_WORDS, "weight": WEIGHT_WORDS, None: VALUE_WORDS}
# Columns of these names hold numbers, but no values.
_PLACES = NODE_WORDS | AXIS_WORDS | {"index", "objectid", "fid", "unnamed"}


def read_values(
    source: Source, network: Any, column: str | None = None, columns: Sequence[str] = ()
) -> Values:
    """The number that a table gives each node of a network, graph or machine. Whole ones are ints.

    `column` names the numbers' column, and is needed only if several could be meant. "cost" and
    "weight" also find their usual synonyms, or else the only column of numbers. `columns` names
    those of the node and then that of the number. `source` and the errors are as for `read_nodes`.
    """
    notation = notation_of(network)
    graph = notation if isinstance(notation, Names) else None
    knows, has_pairs = (graph.knows, graph.are_pairs) if graph else (_is_pair, True)

    def node(cells: Sequence[str], axes: str) -> Name:
        if not graph and len(cells) == 1 and len(cells := _halves(cells[0])) != 2:
            raise InputError(f"{quoted(cells[0])} is not a node; give columns x and y")
        return notation.node(cells, axes)

    def read(text: str) -> Values:
        table = None
        if has_pairs and not columns:
            check_layout(text)
            table = coordinate_table(text, Kind.NODES)
        if not (table := table or node_table(text, knows, graph.names if graph else (), columns)):
            return {}
        if has_pairs and not columns and table.names == [""] * 3:
            check_order(table.above(), Kind.NODES)
            table.columns = 0, 1
        if has_pairs and not table.columns and not any(map(knows, chain(*table.sample))):
            raise unknown_names(table.head, Kind.NODES)
        table.columns = table.columns if columns else _columns(table, column, knows)
        table.holds = lambda cell: is_amount(cell) or knows(cell)
        what = table.names[table.columns[-1]] or f"the {column or 'value'}"
        return _values(table, node, what if what.isprintable() else repr(what))

    check_count(columns, (2, 3) if has_pairs else (2,), "the nodes, and then the numbers")
    with reading(source, "a table", has_names=bool(graph)) as text:
        return read_as_table(read, text)


def _halves(cell: str) -> tuple[str, ...]:
    parts = tuple(part.strip() for part in cell.strip("()[]").split(","))
    return parts if len(parts) == 2 else (cell,)


def _is_pair(cell: str) -> bool:
    return len(parts := _halves(cell)) == 2 and all(map(is_amount, parts))


def _columns(table: Table, wanted: str | None, knows: Callable[[str], bool]) -> tuple[int, ...]:
    """The node's columns, unless the table has them already, and then the value's column."""
    (number, text), names, nodes = table.head, table.names, table.columns
    others = [i for i in range(len(names)) if i not in nodes]
    if not any(names) and len(others) != (1 if nodes else 2):
        raise table.head.refusal(
            "is not a node and a number; add a header to name the columns, and quote a decimal "
            "comma where commas also part the cells"
        )
    if not nodes and wanted in _SYNONYMS and (unnamed := default_columns(names, Kind.LABEL_LINKS)):
        return unnamed.places
    found = _named(names, others, wanted)
    if not found and wanted not in _SYNONYMS:
        raise Unreadable(number, f"no column is named {show(wanted)}, in {quoted(text)}")
    if not nodes:
        left = [i for i in others if [i] != found]
        is_first = len(left) == 2 and any(map(knows, table.column(left[0])))
        is_first = is_first and not found and not NODE_WORDS & {*words_of(names[left[1]])}
        nodes = (left[0] if is_first else node_column(table, knows, left),)
    others = [i for i in others if i not in nodes]
    if any(names) and names != ["", "x"]:  # R calls any vector x
        others = [i for i in others if names[i] and not _PLACES & {*words_of(names[i])}]
    numeric = [i for i in others if any(map(is_amount, table.column(i)))]
    found = [i for i in found if i not in nodes] or numeric or others
    if len(found) != 1:
        several = f"the columns {show([names[i] for i in found])} could each"
        raise Unreadable(
            number,
            f"{several if found else f'no column of {quoted(text)} can'} hold the values; name "
            f"one column {wanted or 'cost or weight'}, or give columns (--columns)",
        )
    return *nodes, found[0]


def _named(names: list[str], places: Collection[int], wanted: str | None) -> list[int]:
    """The columns that have the wanted name, or else hold it as a word, or else hold a synonym."""
    words = {i: {word.removesuffix("s") for word in words_of(names[i])} for i in places}
    choices = (
        [i for i in places if names[i] == wanted],
        [i for i in places if wanted and names[i].lower() == wanted.lower()],
        [i for i in places if wanted in _SYNONYMS and wanted in words[i]],
        [i for i in places if words[i] & _SYNONYMS.get(wanted, set())],
    )
    return next(filter(None, choices), [])


def _values(table: Table, node: Callable[[Sequence[str], str], Name], what: str) -> Values:
    entries = list(table.entries())
    cells = [row[-1] for _, row, _ in entries]
    written = "".join(cells)
    mark = mark_in(cells, table.mark)
    if len(signs := [sign for sign in CURRENCIES if sign in written]) > 1:
        line = next(line for line, row, _ in entries if signs[1] in row[-1])
        raise Unreadable(line, f"the values are in both {signs[0]} and {signs[1]}")
    lines: dict[Name, int] = {}
    numbers = (line for line, _, _ in entries)

    def pair(cells: Sequence[str], axes: str) -> tuple[Name, int | float]:
        if (name := node(cells[:-1], axes)) in lines:
            raise InputError(f"{show(name)} has a value already, on line {lines[name]}")
        lines[name] = next(numbers)
        return name, amount(cells[-1], what, mark)

    return dict(converted(entries, pair))
