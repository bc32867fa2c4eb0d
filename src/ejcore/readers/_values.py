"""Reads costs and weights: a column of numbers beside the nodes."""

from collections.abc import Callable, Collection
from typing import Any, TypeAlias

from ejcore._support import show
from ejcore.errors import InputError
from ejcore.networks import Name, Network
from ejcore.readers._coordinates import Check, node_from
from ejcore.readers._errors import converted, reading
from ejcore.readers._lists import (
    AXIS_WORDS,
    CURRENCIES,
    NODE_WORDS,
    SPACES,
    XY,
    Entry,
    Kind,
    Table,
    Unreadable,
    amount,
    bare_amount,
    check_order,
    coordinate_table,
    decimal_mark,
    is_amount,
    quoted,
    table_entries,
    unknown_names,
    words_of,
)
from ejcore.readers._names import (
    COST_WORDS,
    MEASURE_WORDS,
    WEIGHT_WORDS,
    Spelling,
    from_rows,
    node_column,
    node_table,
)
from ejcore.readers._text import Source

Values: TypeAlias = dict[Name, int | float]

_SYNONYMS = {"cost": COST_WORDS, "weight": WEIGHT_WORDS, None: MEASURE_WORDS}
# Columns of these names hold numbers, but no values.
_PLACES = NODE_WORDS | AXIS_WORDS | {"index", "objectid", "fid", "unnamed"}


def read_values(
    source: Source, network: Any, column: str | None = None, *, check: Check | None = None
) -> Values:
    """The number that a table gives each node of a network or graph. Whole ones are ints.

    `column` names the numbers' column, and is needed only if several could be meant. "cost" and
    "weight" also find their usual synonyms, or else the only column of numbers. `source` and the
    errors are as for `read_nodes`.
    """
    spelling = None if network is None or isinstance(network, Network) else Spelling(network)

    def node(cells: tuple[str, ...], roles: tuple[str, ...]) -> Name:
        if spelling:
            return spelling.node_at(cells, roles)
        if len(cells) == 1 and len(cells := _halves(cells[0])) != 2:
            raise InputError(f"{quoted(cells[0])} is not a node; give columns x and y")
        return node_from(cells, network, None, check, roles or XY)

    def read(text: str) -> Values:
        knows = spelling.knows if spelling else _is_pair
        has_pairs = not spelling or spelling.are_pairs
        table = (has_pairs and coordinate_table(text)) or node_table(
            text, knows, spelling.names if spelling else ()
        )
        if not table:
            return {}
        places = table.header.columns
        if has_pairs and table.header.names == [""] * 3:
            check_order(table.above(), Kind.NODES)
            places = 0, 1
        if has_pairs and not places and not any(knows(c) for row in table.sample for c in row):
            number, header_text = table.header.line
            raise Unreadable(number, unknown_names(header_text, Kind.NODES))
        places = _columns(table, places, column, knows)
        header = table.header._replace(columns=places, holds=lambda c: is_amount(c) or knows(c))
        what = header.names[places[-1]] or f"the {column or 'value'}"
        entries = list(table_entries(table.below(), header))
        return _values(entries, node, what if what.isprintable() else repr(what), header.delimiter)

    with reading(source, "a table", has_names=bool(spelling)) as text:
        return from_rows(read, text)


def _halves(cell: str) -> tuple[str, ...]:
    parts = tuple(part.strip() for part in cell.strip("()[]").split(","))
    return parts if len(parts) == 2 else (cell,)


def _is_pair(cell: str) -> bool:
    return len(parts := _halves(cell)) == 2 and all(map(is_amount, parts))


def _columns(
    table: Table, nodes: tuple[int, ...], wanted: str | None, knows: Callable[[str], bool]
) -> tuple[int, ...]:
    """The node's columns, unless `nodes` gives them already, and then the value's column."""
    (number, text), names = table.header.line, table.header.names
    others = [i for i in range(len(names)) if i not in nodes]
    if not any(names) and len(others) != (1 if nodes else 2):
        raise Unreadable(
            number,
            f"{quoted(text)} is not a node and a number; add a header to name the columns, and "
            "quote a decimal comma where commas also part the cells",
        )
    found = _named(names, others, wanted)
    if not found and wanted not in _SYNONYMS:
        raise Unreadable(number, f"no column is named {show(wanted)}, in {quoted(text)}")
    if not nodes:
        left = [i for i in others if [i] != found]
        is_first = len(left) == 2 and any(map(knows, table.column(left[0])))
        is_first = is_first and not found and not NODE_WORDS & {*words_of(names[left[1]])}
        nodes = (left[0] if is_first else node_column(table, knows, left),)
    others = [i for i in others if i not in nodes]
    if any(names):
        others = [i for i in others if names[i] and not _PLACES & {*words_of(names[i])}]
    numeric = [i for i in others if any(map(is_amount, table.column(i)))]
    found = [i for i in found if i not in nodes] or numeric or others
    if len(found) != 1:
        several = f"the columns {show([names[i] for i in found])} could each"
        raise Unreadable(
            number,
            f"{several if found else f'no column of {quoted(text)} can'} hold the values; name "
            f"one column {wanted or 'cost or weight'}",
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


def _values(
    entries: list[Entry],
    node: Callable[[tuple[str, ...], tuple[str, ...]], Name],
    what: str,
    delimiter: str,
) -> Values:
    cells = [entry.cells[-1] for entry in entries]
    written = "".join(cells)
    mark = decimal_mark(map(bare_amount, cells))
    # Where commas or spaces part the cells, no program writes a point between thousands.
    if mark is None and delimiter in (",", SPACES) and "," not in written:
        mark = "."
    if len(signs := [sign for sign in CURRENCIES if sign in written]) > 1:
        line = next(entry.line for entry in entries if signs[1] in entry.cells[-1])
        raise Unreadable(line, f"the values are in both {signs[0]} and {signs[1]}")
    lines: dict[Name, int] = {}

    def pair(entry: Entry) -> tuple[Name, int | float]:
        name = node(entry.cells[:-1], entry.roles)
        if (line := lines.setdefault(name, entry.line)) != entry.line:
            raise InputError(f"{show(name)} has a value already, on line {line}")
        return name, amount(entry.cells[-1], what, mark)

    return dict(converted(entries, pair))
