"""The flags that name lists of nodes and of links, and their reading."""

import argparse
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ejcore._geometry import Link
from ejcore._support import Node
from ejcore.cli._files import TABLE_FILES, choice_for, files_in
from ejcore.cli._remarks import mention, mention_absent_links, mention_absent_nodes
from ejcore.cli._values import list_file, typed_items, typed_nodes
from ejcore.errors import InputError
from ejcore.networks import Graph, Name, Network
from ejcore.readers import (
    Coordinates,
    Machine,
    Names,
    name_of,
    notation_of,
    read_values,
)

MEANINGS = {
    "--file": "more failed resources",
    "--dead": "nodes that do not route, host or need service",
    "--dead-links": "links that carry nothing",
    "--unavailable": "nodes that cannot host, but still route and need service",
    "--spares": "the only nodes that can host",
    "--existing": "sites that stay: a list, a result of place, or the machine's file for Ethernet",
    "--demand": "all that needs service (by default everything)",
}


def add_list_flags(parser: argparse.ArgumentParser, *flags: str) -> None:
    group = parser.add_argument_group("lists (such as CSV, text or JSON)")
    for flag in flags:
        group.add_argument(
            flag, type=list_file, metavar="F", action="append", default=[], help=MEANINGS[flag]
        )


def readers_of_standard_input(args: argparse.Namespace) -> int:
    given = files_in(args, *TABLE_FILES, "machine", "placement", "sets")
    return sum(files.count("-") for files in given.values())


@contextmanager
def naming(file: str) -> Iterator[None]:
    """Says which file an error is about."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{name_of(file)}: {error}") from None


@dataclass(frozen=True)
class Reader:
    """Reads the nodes and links of one network. A machine refuses what a torus would wrap."""

    network: Any = None  # a Network, a Graph, Distances, or None for the plane
    machine: Machine | None = None
    labels: bool = False
    elements: "Reader | None" = None

    @property
    def labelled(self) -> Network | None:
        return self.network if self.labels else None

    @property
    def of_elements(self) -> "Reader":
        """A reader of what needs service. Only on sets does that differ from a site."""
        return self.elements or self

    @cached_property
    def _notation(self) -> Coordinates | Names:
        return self.machine or notation_of(self.network)

    @property
    def named(self) -> Graph | None:
        """A graph that has all the names, unless nodes go by coordinates."""
        return self._notation.graph if isinstance(self._notation, Names) else None

    def typed(self, words: Sequence[str], *, hints: bool = True) -> list[Name]:
        """The nodes that were typed as arguments. `hints` point to `repair`'s flags."""
        if not isinstance(names := self._notation, Names):
            return list(map(self.check, typed_nodes(words, self.labelled, hints=hints)))
        # A negative number comes with a space before it, which keeps it from being a flag.
        words = [word if names.knows(word) else word.strip() for word in words]
        return list(map(names.named, typed_items(words) if names.are_pairs else words))

    def values(self, file: str | None, column: str) -> dict[Name, Any] | None:
        if file is None:
            return None
        if not (values := read_values(file, self._notation, column, choice_for(file).columns)):
            mention(f"{name_of(file)} lists no {column}s")
        return values

    def check(self, node: Node) -> Node:
        return self.machine.check(node) if self.machine else node

    def numbered_link(self, cells: Sequence[str]) -> Link:
        return self._notation.link(cells)

    def nodes(self, files: Sequence[str]) -> list[Node]:
        return self._joined(files, "nodes", self._notation.read_nodes, mention_absent_nodes)

    def links(self, files: Sequence[str]) -> list[Link]:
        return self._joined(files, "links", self._notation.read_links, mention_absent_links)

    def spares(self, files: Sequence[str]) -> list[Node] | None:
        return self.nodes(files) if files else None

    def _joined(
        self, files: Sequence[str], what: str, read: Callable[..., Any], remark: Callable[..., None]
    ) -> list[Any]:
        items = []
        for file in files:
            if not (listed := read(file, labels=self.labels, choice=choice_for(file))):
                mention(f"{name_of(file)} lists no {what}")
            remark(listed, self.network, name_of(file))
            items += listed
        return items


def reader_of_sets(sets: Mapping[Name, Iterable[Name]]) -> Reader:
    """Sites and elements are each read as the nodes of a graph with no links."""
    sites, elements = (
        Graph((), nodes=list(names) or [0]) for names in (sets, set().union(*sets.values()))
    )
    return Reader(sites, elements=Reader(elements))
