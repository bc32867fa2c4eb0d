"""Reads lists of a graph's nodes and links by their names, and lists of H3 cells."""

import re
from collections.abc import Callable, Collection, Container, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from ejcore._support import show
from ejcore.errors import InputError, InputTypeError
from ejcore.networks import Name, as_graph, checked_name, h3_text
from ejcore.readers._columns import AXIS_WORDS, NODE_WORDS, VALUE_WORDS, Kind, words_of
from ejcore.readers._coordinates import Coordinates
from ejcore.readers._edges import as_it_looks, edge_entries, edge_table
from ejcore.readers._forms import entries_of
from ejcore.readers._headers import named_table
from ejcore.readers._lines import XYZ, Item, Unreadable, converted, quoted
from ejcore.readers._literals import literal_of, printed_value, read_as_table
from ejcore.readers._numbers import is_number, whole_number
from ejcore.readers._table import Table
from ejcore.readers._text import Source, reading

# The words of a header, besides those for a node, that say what is listed.
_LIST_WORDS = {"failed", "dead", "existing", "spare", "unavailable", "candidate", "resource"}
_LIST_WORDS |= {"index", "code", "key", "number", "vertices", "cities", "buses", "hexes"}
_LIST_WORDS |= {"zip", "postcode", "geoid", "fips"}

_H3_CELL = re.compile(r"0?8[0-9a-fA-F]{14}|[56][0-9]{17}")


class Names:
    """The notation of a graph. Only the graph shows whether 7 is an int or a string."""

    def __init__(self, graph: Any) -> None:
        self.graph = as_graph(graph)
        self.names = set(self.graph)

    def read_nodes(self, source: Source, *, labels: bool = False) -> list[Name]:
        def by_name(text: str) -> list[Name]:
            return _listed(text, self.knows, self.named, self.names)

        return self._read(source, Kind.LABELS if labels else Kind.NODES, self.node, by_name)

    def read_links(self, source: Source, *, labels: bool = False) -> list[tuple[Name, Name]]:
        def edges(text: str) -> list[tuple[Name, Name]]:
            table = edge_table(text, self.knows)
            return converted(edge_entries(table), self.link) if table else []

        kind = Kind.LABEL_LINKS if labels else Kind.LINKS
        return self._read(source, kind, self.link, lambda text: read_as_table(edges, text))

    def _read(
        self,
        source: Source,
        kind: Kind,
        convert: Callable[[Sequence[str], str], Item],
        by_name: Callable[[str], list[Item]],
    ) -> list[Item]:
        """Nodes (x, y) may be listed either way. If both fail, the later line has the fault."""
        if kind.is_labels:
            raise InputError("a graph's nodes are listed by their names, and not by labels")
        with reading(source, "a list", has_names=True) as text:
            if not self.are_pairs:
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
                meant.append(Coordinates(None).node(cell.split(","), mark="."))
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

    def node(self, cells: Sequence[str], axes: str = XYZ) -> Name:
        """The node of one name, or of its coordinates."""
        if len(cells) == 1:
            return self.named(cells[0])
        if (node := Coordinates(None).node(cells, axes)) not in self.names:
            raise InputError(f"{node} is not a node of the graph")
        return node

    def link(self, cells: Sequence[str], axes: str = XYZ) -> tuple[Name, Name]:
        half = len(cells) // 2
        p, q = self.node(cells[:half], axes), self.node(cells[half:], axes)
        if q not in self.graph.neighbors(p):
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


def read_cells(source: Source) -> list[str | int]:
    """The H3 cells that a file lists, as it spells them: as text, or as ints."""

    def cell(text: str) -> str | int:
        if _H3_CELL.fullmatch(text) and h3_text(name := int(text) if len(text) == 18 else text):
            return name
        raise InputError(f"{quoted(text)} is not an H3 cell" if text else "the cell is missing")

    with reading(source, "a list", has_names=True) as text:
        return _listed(text, lambda text: bool(_H3_CELL.fullmatch(text)), cell)


def node_table(text: str, knows: Callable[[str], bool], texts: Container[str]) -> Table | None:
    """The table of a list. A row is its header if it has the usual words and names no node."""
    vocabulary = NODE_WORDS | _LIST_WORDS | VALUE_WORDS

    def is_usual(cell: str) -> bool:
        words = words_of(cell)
        return bool(words) and all(w in vocabulary or w[:-1] in vocabulary for w in words)

    def is_header(cells: list[str]) -> bool:
        if cells == ["", "0"]:  # as pandas saves a Series
            return True
        # A column may be headed by a year, which is also the name of a node.
        others = [] if is_usual(cells[0]) else [cell for cell in cells[1:] if not is_number(cell)]
        return any(map(is_usual, cells)) and not any(map(knows, [cells[0], *others]))

    return named_table(text, is_header, knows, texts)


def node_column(table: Table, knows: Callable[[str], bool], others: Collection[int]) -> int:
    """Which of the `others` holds the nodes: the one named so, or the one whose cells are nodes."""
    names = table.names
    words = {i: {*words_of(names[i])} for i in others}
    no_nodes = VALUE_WORDS | AXIS_WORDS
    others = [i for i in others if words[i] & NODE_WORDS or not words[i] & no_nodes]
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
        cause = f"several columns of {quoted(table.head.text)} may hold the nodes"
        raise Unreadable(table.head.number, f"{cause}; name one node in a header")
    return found[0]


def _listed(
    text: str, knows: Callable[[str], bool], node: Callable[[str], Name], texts: Container[str] = ()
) -> list[Name]:
    def read(rows: str) -> list[Name]:
        if not (table := node_table(rows, knows, texts)):
            return []
        table.columns, table.holds = tuple(range(len(table.names))), knows
        if any(table.names) or len(table.sample) > 1:  # a lone row is a list of nodes
            table.columns = (node_column(table, knows, table.columns),)
        entries = ((line, [cell], XYZ) for line, cells, _ in table.entries() for cell in cells)
        return converted(entries, lambda cells, _: node(cells[0]))

    if isinstance(value := literal_of(text), list) and not any(type(v) is dict for v in value):
        return [node(str(tuple(item) if type(item) is list else item)) for item in value]
    return read_as_table(read, text)
