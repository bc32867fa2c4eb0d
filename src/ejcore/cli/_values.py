"""Reads the numbers and nodes that are typed as arguments."""

import argparse
import os
import re
from collections.abc import Sequence
from pathlib import Path

from ejcore._support import Node, show
from ejcore.errors import InputError
from ejcore.networks import Network
from ejcore.readers import Coordinates, whole_number

_NUMBERS = re.compile(r"[-+(\[ ]*\d[-+\d,;:x×()\[\] ]*")


def integer(word: str) -> int:
    """An argparse type, which also takes 1e6 and 1,000,000."""
    try:
        return whole_number(word, "it", mark=None)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def amount(word: str) -> float:
    """An argparse type for a number that need not be whole."""
    try:
        return integer(word)
    except argparse.ArgumentTypeError:
        if word.isdigit():  # so it is too long, and a float would hide that
            raise
        try:
            return float(re.sub(r",(?=\d\d?$)", ".", word))  # 12,5 is plain, but 1,200 is not
        except ValueError:
            message = f"expected a number such as 2500 or 12.5, not {show(word)}"
            raise argparse.ArgumentTypeError(message) from None


def pair(word: str) -> tuple[int, int]:
    """An argparse type for A,B, which also takes 12x12."""
    parts = re.split("[,x×]", word.strip("() "))
    if len(parts) != 2:
        raise argparse.ArgumentTypeError(f"expected two numbers such as 5,4, not {show(word)}")
    return integer(parts[0]), integer(parts[1])


def list_file(word: str) -> str:
    """An argparse type for the name of a list, where people often type the nodes themselves."""
    return _file(word, "write the list in one")


def machine_file(word: str) -> str:
    return _file(word, "a size goes with --torus")


def _file(word: str, advice: str) -> str:
    if not _NUMBERS.fullmatch(word):
        return word
    name = word[1:] if word.startswith(" -") else word  # `parse` has put the space there
    if not os.path.lexists(name):
        raise argparse.ArgumentTypeError(f"takes a file, and none is named {show(name)}; {advice}")
    return name


def typed_nodes(
    words: Sequence[str], labelled: Network | None, *, hints: bool = True
) -> list[Node]:
    """Nodes such as 5,4 and (5, 4), or a network's labels. `hints` point to `repair`'s flags."""
    text = " ".join(words)
    if labelled:
        if "," in text:
            raise InputError("with --labels, nodes are single numbers with spaces between them")
        items = text.split()
    else:
        items = typed_items(words)
    return [_typed_node(item, labelled, hints) for item in items]


def typed_items(words: Sequence[str]) -> list[str]:
    """Each run of numbers with commas between. The shell may have split "(5, 4)" in two."""
    return re.sub(r"\s*,\s*", ",", re.sub(r"\(\s*|\s*\)[,;]?", " ", " ".join(words))).split()


def _typed_node(item: str, labelled: Network | None, hints: bool) -> Node:
    cells = item.split(",")
    try:
        if not labelled and len(cells) != 2:
            raise InputError("a node is written x,y" + ", or as a label with --labels" * hints)
        return Coordinates(labelled).node(cells)
    except InputError as error:
        is_file = hints and (item == "-" or (len(item) < 256 and Path(item).is_file()))
        hint = "; to read a file, use --file" if is_file else ""
        raise type(error)(f"{show(item)}: {error}{hint}") from None
