"""Reads the events of `ejcore watch`, in words or as JSON."""

import json
import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

from ejcore._support import MAX_HOST_COORDINATE, Node, checks, show
from ejcore.cli._lists import Reader
from ejcore.cli._remarks import mention_absent_links, mention_absent_nodes
from ejcore.cli._values import typed_items, typed_nodes
from ejcore.errors import InputError, LimitError
from ejcore.networks import Network
from ejcore.readers import blocking
from ejcore.tasks import Controller

MAX_LINE = 4096  # bytes

NODES_TAKEN = {"fail": 1, "dead": 1, "restore": 1, "cut": 2, "mend": 2, "status": 0}
USAGE = ", ".join(name + " X,Y" * count for name, count in NODES_TAKEN.items())


class Event(NamedTuple):
    name: str
    nodes: list[Node]

    def apply(self, controller: Controller) -> None:
        if self.name in ("fail", "dead"):
            controller.fail(self.nodes[0], dead=self.name == "dead")
        elif self.name != "status":
            getattr(controller, self.name)(*self.nodes)

    def mention_absent(self, network: Network | None, where: str) -> None:
        if len(self.nodes) == 2:
            mention_absent_links([(self.nodes[0], self.nodes[1])], network, where)
        else:
            mention_absent_nodes(self.nodes, network, where)


def lines() -> Iterator[tuple[int, bytes]]:
    """Each line of standard input as it arrives, with its number, but for blanks and comments."""
    number = 0
    while sys.stdin and (line := _next_line()):
        number, rest = number + 1, line
        while len(rest) > MAX_LINE and not rest.endswith(b"\n"):  # `parse` refuses its start
            rest = _next_line()
        if len(line) > MAX_LINE or _text(line)[:1] not in ("", "#"):
            yield number, line


def _next_line() -> bytes:
    with blocking(sys.stdin):
        return sys.stdin.buffer.readline(MAX_LINE + 1)


def parse(line: bytes, reader: Reader) -> Event:
    if len(line) > MAX_LINE:
        raise LimitError(f"the line is past the limit of {MAX_LINE:,} bytes")
    text = _text(line)
    if text.startswith("{"):
        name, nodes = _from_json(text)
    else:
        name, *words = text.partition("#")[0].split()
        name = _known(name.lower())
        nodes = _from_words(name, words, reader)
    if len(nodes) != NODES_TAKEN[name]:
        raise InputError(f"expected {_forms(name, reader)}, not {show(text)}")
    return Event(name, list(map(reader.check, nodes)))


def _from_words(name: str, words: list[str], reader: Reader) -> list[Node]:
    items = typed_items(words)
    if NODES_TAKEN[name] == 2 and len(items) == 1 and items[0].count(",") == 2:
        return list(reader.numbered_link(tuple(items[0].split(","))))
    try:
        return typed_nodes(words, None, hints=False)
    except InputError as error:
        raise type(error)(f"{error}; expected {_forms(name, reader)}") from None


def _forms(name: str, reader: Reader) -> str:
    is_numbered = NODES_TAKEN[name] == 2 and reader.network and reader.network.axes == 120
    return name + " X,Y" * NODES_TAKEN[name] + (f" or {name} X,Y,LINK" if is_numbered else "")


def _text(line: bytes) -> str:
    return line.decode("utf-8-sig", "replace").strip()


def _known(name: Any) -> str:
    if isinstance(name, str) and name in NODES_TAKEN:
        return name
    raise InputError(f"{show(name)} is no event; the events are {USAGE}")


def _from_json(text: str) -> tuple[str, list[Node]]:
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the line is not JSON ({error})") from None
    if "event" not in fields:
        raise InputError('"event" is missing')
    name = _known(fields["event"])
    keys = ["event", *[[], ["node"], ["link"]][NODES_TAKEN[name]]]
    if set(fields) != set(keys):  # another key might change what was meant
        wanted = " and ".join(map(json.dumps, keys))
        raise InputError(f"{name} takes {wanted}, not {show(list(fields))}")
    if "node" in fields:
        return name, [checks.node(fields["node"], '"node"', MAX_HOST_COORDINATE)]
    return name, checks.link_ends([fields["link"]], "the event") if "link" in fields else []
