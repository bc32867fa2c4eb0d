"""Reads lists of a graph's nodes and links by their names, and lists of H3 cells."""

import re
from collections.abc import Callable, Collection, Container, Iterable
from contextlib import suppress
from functools import cached_property, partial
from typing import Any

from ejcore._support import show
from ejcore.errors import InputError, InputTypeError, MissingExtraError
from ejcore.networks import Name, as_graph, checked_name
from ejcore.readers._coordinates import node_from
from ejcore.readers._edge_graph import as_it_looks
from ejcore.readers._edges import edge_entries, edge_table
from ejcore.readers._errors import Item, converted, reading
from ejcore.readers._lists import (
    AXIS_WORDS,
    NODE_WORDS,
    XY,
    Entry,
    Kind,
    Table,
    Unreadable,
    as_csv,
    entries_of,
    is_number,
    literal_of,
    named_table,
    printed_value,
    quoted,
    table_entries,
    whole_number,
    words_of,
)
from ejcore.readers._text import Source

# The words of a header, besides those for a node: for what is listed, and for what is measured.
LIST_WORDS = {"failed", "dead", "existing", "spare", "unavailable", "candidate", "resource"}
LIST_WORDS |= {"index", "code", "key", "number", "vertices", "cities", "buses", "hexes"}
LIST_WORDS |= {"zip", "postcode", "geoid", "fips"}
COST_WORDS = {"cost", "price"}
WEIGHT_WORDS = {"weight", "population", "pop", "demand", "people"}
MEASURE_WORDS = COST_WORDS | WEIGHT_WORDS | {"value", "count", "load", "amount"}

_H3_CELL = re.compile(r"0?8[0-9a-fA-F]{14}|[56][0-9]{17}")


class Spelling:
    """Finds the node that a cell names, as text cannot show whether 7 is an int or a string."""

    def __init__(self, names: Iterable[Name]) -> None:
        self.names = set(names)

    @cached_property
    def are_pairs(self) -> bool:
        return all(type(p) is tuple and [*map(type, p)] == [int, int] for p in self.names)

    @cached_property
    def _by_look(self) -> dict[str, str]:
        return {as_it_looks(name): name for name in self.names if type(name) is str}

    def _meanings(self, cell: str) -> list[Name]:
        meant: list[Name] = [cell]
        with suppress(InputError, InputTypeError):
            if cell[:1] in ("(", "["):
                meant.append(checked_name(printed_value(cell)))
            elif cell.count(",") == 1 and self.are_pairs:
                meant.append(node_from(tuple(cell.split(",")), None))
            elif is_number(cell):
                meant.append(whole_number(cell, "it", None))
        if found := [name for name in meant if name in self.names]:
            return found
        if cell[:1] == "'" and cell[1:2] != "'":  # which keeps a spreadsheet from seeing a formula
            return self._meanings(cell[1:])
        twin = self._by_look.get(as_it_looks(cell))
        return [twin] if twin else []

    def knows(self, cell: str) -> bool:
        return bool(self._meanings(cell))

    def node_at(self, cells: tuple[str, ...], roles: tuple[str, ...]) -> Name:
        """The node of one cell, or of its coordinates' cells."""
        if len(cells) == 1:
            return self.node(cells[0])
        if (node := node_from(cells, None, None, None, roles or XY)) not in self.names:
            raise InputError(f"{node} is not a node of the graph")
        return node

    def node(self, cell: str) -> Name:
        if len(found := self._meanings(cell)) == 1:
            return found[0]
        if found:
            raise InputError(f"{quoted(cell)} may be the node {show(found[0])} or {show(found[1])}")
        if not cell:
            raise InputError("the node is missing")
        # A spreadsheet drops the zeros in front of 007.
        loosely = cell.casefold().lstrip("0")
        alike = (p for p in self.names if type(p) is str and p.casefold().lstrip("0") == loosely)
        hint = "".join(f", but {show(name)} is" for name in sorted(alike)[:1])
        raise InputError(f"{quoted(cell)} is not a node of the graph{hint}")


def read_names(source: Source, graph: Any) -> list[Name]:
    """The nodes of the graph that a file lists, in its order and with its repeats."""
    spelling = Spelling(as_graph(graph))

    def node(entry: Entry) -> Name:
        return spelling.node_at(entry.cells, entry.roles)

    def by_name(text: str) -> list[Name]:
        return _listed(text, spelling.knows, spelling.node, spelling.names)

    return _by_coordinates_or_name(source, spelling, Kind.NODES, node, by_name)


def read_name_links(source: Source, graph: Any) -> list[tuple[Name, Name]]:
    """The links of the graph that a file lists, as an edge list does."""
    known = as_graph(graph)
    spelling = Spelling(known)

    def link(entry: Entry) -> tuple[Name, Name]:
        half = len(entry.cells) // 2
        ends = entry.cells[:half], entry.cells[half:]
        p, q = (spelling.node_at(end, entry.roles) for end in ends)
        if q not in known.neighbors(p):
            raise InputError(f"{show(p)} and {show(q)} are no neighbours in the graph")
        return p, q

    def by_name(text: str) -> list[tuple[Name, Name]]:
        table = edge_table(text, spelling.knows)
        return converted(edge_entries(table), link) if table else []

    return _by_coordinates_or_name(source, spelling, Kind.LINKS, link, partial(from_rows, by_name))


def _by_coordinates_or_name(
    source: Source,
    spelling: Spelling,
    kind: Kind,
    convert: Callable[[Entry], Item],
    by_name: Callable[[str], list[Item]],
) -> list[Item]:
    """Nodes (x, y) may be listed either way. If both fail, the later line has the real fault."""
    with reading(source, "a list", has_names=True) as text:
        if not spelling.are_pairs:
            return by_name(text)
        try:
            return converted(entries_of(text, kind), convert)
        except Unreadable as first:
            try:
                return by_name(text)
            except Unreadable as second:
                if second.line > first.line:
                    raise
            raise


def read_cells(source: Source) -> list[str | int]:
    """The H3 cells that a file lists, as it spells them: as text, or as ints."""
    try:
        from h3.api.basic_int import is_valid_cell
    except ImportError as error:
        raise MissingExtraError("H3 cells need the h3 package: pip install h3") from error

    def cell(text: str) -> str | int:
        is_int = len(text) == 18
        if not (_H3_CELL.fullmatch(text) and is_valid_cell(int(text, 10 if is_int else 16))):
            raise InputError(f"{quoted(text)} is not an H3 cell" if text else "the cell is missing")
        return int(text) if is_int else text

    with reading(source, "a list", has_names=True) as text:
        return _listed(text, lambda text: bool(_H3_CELL.fullmatch(text)), cell)


def from_rows(read: Callable[[str], Item], text: str) -> Item:
    """Read a table. JSON is first written as one, so its errors cannot give a line."""
    if (value := literal_of(text)) is None:
        return read(text)
    try:
        return read(as_csv(value))
    except Unreadable as error:
        raise Unreadable(0, str(error)) from error.__cause__


def node_table(text: str, knows: Callable[[str], bool], texts: Container[str]) -> Table | None:
    """The table of a list. A row is its header if it has the usual words and names no node."""
    vocabulary = NODE_WORDS | LIST_WORDS | MEASURE_WORDS

    def is_usual(cell: str) -> bool:
        words = words_of(cell)
        return bool(words) and all(w in vocabulary or w[:-1] in vocabulary for w in words)

    def is_header(cells: list[str]) -> bool:
        if cells == ["", "0"]:  # as pandas saves a Series
            return True
        # A column may be headed by a year, which is also the name of a node.
        named = [cell for cell in cells if cell is cells[0] or not is_number(cell)]
        return any(map(is_usual, cells)) and not any(
            map(knows, named[:1] if is_usual(cells[0]) else named)
        )

    return named_table(text, is_header, knows, texts)


def node_column(table: Table, knows: Callable[[str], bool], others: Collection[int]) -> int:
    """Which of the `others` holds the nodes: the one named so, or the one whose cells are nodes."""
    names = table.header.names
    words = {i: {*words_of(names[i])} for i in others}
    others = [
        i for i in others if words[i] & NODE_WORDS or not words[i] & (MEASURE_WORDS | AXIS_WORDS)
    ]
    worded = [i for i in others if words[i] & NODE_WORDS]
    full = [i for i in others if 2 * sum(map(knows, table.column(i))) > len(table.sample)]
    choices = (
        [i for i in others if words[i] == {"node"}],
        [i for i in full if words[i] & (NODE_WORDS - {"id"})],
        [i for i in full if names[i]],
        [] if worded else full,  # the unnamed column of pandas and R may merely count the rows
    )
    found = next(filter(None, choices), [*worded, *others, 0][:1])
    if any(table.column(i) != table.column(found[0]) for i in found):
        line = table.header.line
        raise Unreadable(
            line.number,
            f"several columns of {quoted(line.text)} may hold the nodes; name one node in a header",
        )
    return found[0]


def _listed(
    text: str, knows: Callable[[str], bool], node: Callable[[str], Name], texts: Container[str] = ()
) -> list[Name]:
    def read(rows: str) -> list[Name]:
        if not (table := node_table(rows, knows, texts)):
            return []
        header, places = table.header, tuple(range(len(table.header.names)))
        if any(header.names) or len(table.sample) > 1:  # A lone row is a list of nodes.
            places = (node_column(table, knows, places),)
        entries = table_entries(table.below(), header._replace(columns=places, holds=knows))
        cells = (Entry(line, (cell,)) for line, cells, _ in entries for cell in cells)
        return converted(cells, lambda entry: node(entry.cells[0]))

    if isinstance(value := literal_of(text), list) and not any(type(v) is dict for v in value):
        return [node(str(tuple(item) if type(item) is list else item)) for item in value]
    return from_rows(read, text)
