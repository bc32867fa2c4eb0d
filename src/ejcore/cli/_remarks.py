"""What goes to standard error: messages, and remarks on input that changes nothing."""

import sys
from collections.abc import Iterable, Sequence
from itertools import islice

from ejcore._geometry import Link, link
from ejcore._support import Node, counted
from ejcore.networks import Network, mesh_of

MOST_NAMED = 4


def mention(message: str) -> None:
    if sys.stderr:
        print(f"ejcore: {printable(message)}", file=sys.stderr)


def printable(text: str) -> str:
    """The name of a file or a node may hold line ends, or codes that a terminal would obey."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def first_few(names: Iterable[object]) -> str:
    few = list(map(str, islice(names, MOST_NAMED + 1)))
    return ", ".join(few[:MOST_NAMED]) + (", ..." if few[MOST_NAMED:] else "")


def mention_absent_nodes(nodes: Sequence[Node], network: object, where: str) -> None:
    if isinstance(network, Network) and not (mesh := mesh_of(network)).is_whole:
        absent = mesh.shown({p for p in mesh.converted(list(nodes)) if not mesh.has(p)})
        _mention_absent(absent, "node", where)


def mention_absent_links(links: Sequence[Link], network: object, where: str) -> None:
    if isinstance(network, Network) and not (mesh := mesh_of(network)).is_whole:
        named = {link(mesh.inward(p), mesh.inward(q)) for p, q in links}
        absent = (ends for ends in named if ends in mesh.cuts or not all(map(mesh.has, ends)))
        _mention_absent([f"{p} to {q}" for p, q in mesh.shown_links(absent)], "link", where)


def _mention_absent(names: Sequence[object], noun: str, where: str) -> None:
    if names:
        some = counted(len(names), noun)
        mention(f"{where} names {some} that the network does not have: {first_few(names)}")
