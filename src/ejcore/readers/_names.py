"""Reads lists of a graph's nodes and links by their names, and lists of H3 cells."""

import re
from collections.abc import Callable, Collection, Container, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from ejcore._support import show
from ejcore._support.headings import AXIS_WORDS, LIST_WORDS, NODE_WORDS, VALUE_WORDS, words_of
from ejcore.errors import InputError, InputTypeError
from ejcore.networks import Name, as_graph, checked_name, h3_text
from ejcore.readers._cells import as_it_looks
from ejcore.readers._columns import Kind
from ejcore.readers._coordinates import Coordinates
from ejcore.readers._edges import edge_entries, edge_table
from ejcore.readers._forms import entries_of
from ejcore.readers._headers import Expectation, find_table
from ejcore.readers._leftovers import (
    NO_CHOICE,
    ColumnChoice,
    are_flags,
    check_count,
    check_not_mask,
    listed_entries,
)
from ejcore.readers._lines import XYZ, Item, Unreadable, converted, quoted
from ejcore.readers._literals import literal_of, printed_value, read_as_table
from ejcore.readers._numbers import is_number, whole_number
from ejcore.readers._table import Table
from ejcore.readers._text import Source, reading

_VOCABULARY = NODE_WORDS | LIST_WORDS | VALUE_WORDS | {"index", "code", "key", "number", "zip"}
_VOCABULARY |= {"vertices", "cities", "buses", "hexes", "postcode", "geoid", "fips"}

_H3_CELL = re.compile(r"0?8[0-9a-fA-F]{14}|[56][0-9]{17}")


class Names:
    """The notation of a graph. Only the graph shows whether 7 is an int or a string."""

    def __init__(self, graph: Any) -> None:
        self.graph = as_graph(graph)
        self.names = set(self.graph)

    def read_nodes(
        self, source: Source, *, labels: bool = False, choice: ColumnChoice = NO_CHOICE
    ) -> list[Name]:
        def by_name(text: str) -> list[Name]:
            nodes = _listed(text, self.knows, self.named, choice, self.names)
            check_not_mask(nodes, len(self.names))
            return nodes

        return self._read(source, Kind.LABELS if labels else Kind.NODES, choice, self.node, by_name)

    def read_links(
        self, source: Source, *, labels: bool = False, choice: ColumnChoice = NO_CHOICE
    ) -> list[tuple[Name, Name]]:
        def edges(text: str) -> list[tuple[Name, Name]]:
            check_count(choice.columns, (2, 3), "a link's two ends, and perhaps a column of flags")
            if not (table := edge_table(text, choice.columns, self.knows)):
                return []
            entries = listed_entries(table, choice, 2 if choice.columns else len(table.columns))
            return converted(edge_entries(entries), self.link)

        def by_name(text: str) -> list[tuple[Name, Name]]:
            value = None if choice.columns else literal_of(text)
            if isinstance(value, list) and all(type(v) is list and len(v) == 2 for v in value):
                ends = [_exactly(end, self.named, self.names) for link in value for end in link]
                return list(map(self._linked, ends[::2], ends[1::2]))
            return read_as_table(edges, text)

        kind = Kind.LABEL_LINKS if labels else Kind.LINKS
        return self._read(source, kind, choice, self.link, by_name)

    def _read(
        self,
        source: Source,
        kind: Kind,
        choice: ColumnChoice,
        convert: Callable[[Sequence[str], str], Item],
        by_name: Callable[[str], list[Item]],
    ) -> list[Item]:
        """Nodes (x, y) may be listed either way. If both fail, the later line has the fault."""
        if kind.is_labels:
            raise InputError("a graph's nodes are listed by their names, and not by labels")
        with reading(source, "a list", has_names=True) as text:
            if not self.are_pairs or 0 < len(choice.columns) < 2 + 2 * kind.is_links:
                return by_name(text)
            try:
                return converted(entries_of(text, kind, choice), convert)
            except Unreadable as first:
                try:
                    return by_name(text)
                except Unreadable as second:
                    if second.line > first.line:
                        raise
                raise

    @cached_property
    def are_pairs(self) -> bool:
        return all(type(p) is tuple and [*map(type, p)] == [int, int] for p in self.names)

    @cached_property
    def _by_look(self) -> dict[str, list[Name]]:
        """The names that a cell cannot spell exactly, since it loses the spaces around it."""
        odd = (p for p in self.names if type(p) is str and not (p.isascii() and p == p.strip()))
        found: dict[str, list[Name]] = {}
        for name in odd:
            found.setdefault(as_it_looks(name).strip(), []).append(name)
        return found

    def _meanings(self, cell: str) -> list[Name]:
        meant: list[Name] = [cell]
        with suppress(InputError, InputTypeError):
            if cell[:1] in ("(", "["):
                meant.append(checked_name(printed_value(cell)))
            elif cell.count(",") == 1 and self.are_pairs:
                meant.append(Coordinates(None).node(cell.split(","), mark="."))
            elif is_number(cell):
                meant.append(whole_number(cell, "it", None))
        twins = self._by_look.get(as_it_looks(cell), [])
        if found := [name for name in meant if name in self.names]:
            return found + [name for name in twins if name != cell == name.strip()]
        if cell[:1] == "'" and cell[1:2] != "'":  # which keeps a spreadsheet from seeing a formula
            return self._meanings(cell[1:])
        return twins or [name for name in [as_it_looks(cell)] if name in self.names]

    def knows(self, cell: str) -> bool:
        return bool(self._meanings(cell))

    def node(self, cells: Sequence[str], axes: str = XYZ) -> Name:
        """The node of one name, or of its coordinates."""
        if len(cells) == 1:
            return self.named(cells[0])
        if (node := Coordinates(None).node(cells, axes)) not in self.names:
            raise InputError(f"{node} is not a node of the graph")
        return node

    def link(self, cells: Sequence[str], axes: str = XYZ) -> tuple[Name, Name]:
        half = len(cells) // 2
        return self._linked(self.node(cells[:half], axes), self.node(cells[half:], axes))

    def _linked(self, p: Name, q: Name) -> tuple[Name, Name]:
        if q not in self.graph.neighbors(p) and p not in self.graph.neighbors(q):
            raise InputError(f"{show(p)} and {show(q)} are no neighbours in the graph")
        return p, q

    def named(self, cell: str) -> Name:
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


def read_cells(source: Source, columns: Sequence[str] = ()) -> list[str | int]:
    """The H3 cells that a file lists, as it spells them: as text, or as ints."""

    def cell(text: str) -> str | int:
        if _H3_CELL.fullmatch(text) and h3_text(name := int(text) if len(text) == 18 else text):
            return name
        raise InputError(f"{quoted(text)} is not an H3 cell" if text else "the cell is missing")

    with reading(source, "a list", has_names=True) as text:
        return _listed(
            text, lambda text: bool(_H3_CELL.fullmatch(text)), cell, ColumnChoice(tuple(columns))
        )


def node_table(
    text: str, knows: Callable[[str], bool], texts: Container[str], columns: Sequence[str]
) -> Table | None:
    """The table of a list. A row is its header if it has the usual words and names no node."""

    def is_usual(cell: str) -> bool:
        words = words_of(cell)
        return bool(words) and all(w in _VOCABULARY or w[:-1] in _VOCABULARY for w in words)

    def is_header(cells: list[str]) -> bool:
        if cells == ["", "0"]:  # as pandas saves a Series
            return True
        # A column may be headed by a year, which is also the name of a node.
        others = [] if is_usual(cells[0]) else [cell for cell in cells[1:] if not is_number(cell)]
        return any(map(is_usual, cells)) and not any(map(knows, [cells[0], *others]))

    return find_table(text, Expectation(knows, is_header, texts=texts), columns)


def node_column(table: Table, knows: Callable[[str], bool], others: Collection[int]) -> int:
    """Which of the `others` holds the nodes: the one named so, or the one whose cells are nodes."""
    names = table.names
    words = {i: {*words_of(names[i])} for i in others}
    # R calls any vector x.
    no_nodes = VALUE_WORDS | (AXIS_WORDS if len(names) > 2 or names[0] else AXIS_WORDS - {"x"})
    others = [i for i in others if words[i] & NODE_WORDS or not words[i] & no_nodes]
    worded = [i for i in others if words[i] & NODE_WORDS]
    full = [i for i in others if 2 * sum(map(knows, table.column(i))) > len(table.sample)]
    full = [i for i in full if not (names[i] and are_flags(table, i))] or full
    choices = (
        [i for i in others if words[i] == {"node"}],
        [i for i in full if words[i] & (NODE_WORDS - {"id"})],
        [i for i in full if names[i]],
        [] if worded else full,  # the unnamed column of pandas and R may merely count the rows
    )
    found = next(filter(None, choices), [*worded, *others, 0][:1])
    if any(table.column(i) != table.column(found[0]) for i in found):
        cause = f"several columns of {quoted(table.head.text)} may hold the nodes"
        raise Unreadable(table.head.number, f"{cause}; name one node, or give columns (--columns)")
    return found[0]


def _exactly(item: Any, node: Callable[[str], Name], names: Container[Name]) -> Name:
    """JSON tells 1 from "1", which a cell cannot."""
    if type(item) in (int, str) and item in names:
        return item
    return node(str(tuple(item) if type(item) is list else item))


def _listed(
    text: str,
    knows: Callable[[str], bool],
    node: Callable[[str], Name],
    choice: ColumnChoice,
    names: Container[Name] = (),
) -> list[Name]:
    def read(rows: str) -> list[Name]:
        if not (table := node_table(rows, knows, names, choice.columns)):
            return []
        table.holds, width = knows, 1
        if not (table.columns or any(table.names)) and len(table.sample) == 1:
            table.columns = tuple(range(width := len(table.names)))  # a lone row is a list of nodes
        table.columns = table.columns or (node_column(table, knows, range(len(table.names))),)
        found = listed_entries(table, choice, width)
        entries = ((line, [cell], XYZ) for line, cells, _ in found for cell in cells)
        return converted(entries, lambda cells, _: node(cells[0]))

    check_count(choice.columns, (1, 2), "the nodes, and perhaps a column of flags")
    value = None if choice.columns else literal_of(text)
    if isinstance(value, list) and not any(type(item) is dict for item in value):
        return [_exactly(item, node, names) for item in value]
    return read_as_table(read, text)
