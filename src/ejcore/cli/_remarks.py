"""Mentions input that changes nothing, as it is often a slip for something that would."""

from collections import Counter
from collections.abc import Iterable, Sequence

from ejcore._geometry import Link, link
from ejcore._support import Node, counted
from ejcore.cli._streams import mention
from ejcore.cli._wording import first_few
from ejcore.networks import Network, mesh_of


def mention_absent_nodes(nodes: Sequence[Node], network: object, where: str) -> None:
    if isinstance(network, Network) and not (mesh := mesh_of(network)).is_whole:
        absent = mesh.shown({p for p in mesh.converted(list(nodes)) if not mesh.has(p)})
        _mention_absent(list(map(str, absent)), "node", where)


def mention_absent_links(links: Sequence[Link], network: object, where: str) -> None:
    if isinstance(network, Network) and not (mesh := mesh_of(network)).is_whole:
        named = {link(mesh.inward(p), mesh.inward(q)) for p, q in links}
        absent = (ends for ends in named if ends in mesh.cuts or not all(map(mesh.has, ends)))
        _mention_absent([f"{p} to {q}" for p, q in mesh.shown_links(absent)], "link", where)


def _mention_absent(names: list[str], noun: str, where: str) -> None:
    if names:
        some = first_few(iter(names))
        mention(f"{where} names {counted(len(names), noun)} that the network does not have: {some}")


def mention_repeats(items: Iterable[object], noun: str) -> None:
    if repeated := [str(item) for item, times in Counter(items).items() if times > 1]:
        mention(f"a {noun} that is given again counts once: {first_few(iter(repeated))}")
