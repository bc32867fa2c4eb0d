"""Tells the forms of list apart, and turns their cells into nodes."""

import re
from collections.abc import Iterator

from ejcore._support import Node, checks
from ejcore.errors import InputError, InputTypeError
from ejcore.network import Network
from ejcore.readers._bare import bare_entries, check_order, is_title
from ejcore.readers._brackets import bracketed_entries, opens_list
from ejcore.readers._entries import COMMENT, Entry, Line, Unreadable, is_comment
from ejcore.readers._headers import find_header
from ejcore.readers._numbers import decimal_mark, whole_number
from ejcore.readers._objects import object_entries, opens_objects
from ejcore.readers._rows import is_blank
from ejcore.readers._tables import table_entries
from ejcore.readers._text import Source, name_of, read_text

# East Asian keyboards type wide digits, commas and brackets.
_FULL_WIDTH = re.compile("[\uff01-\uff5e]")
_TO_ASCII = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}
_FENCE = re.compile(r"^```[a-z]*$", re.MULTILINE)  # comes along with a list copied from Markdown
_COMMENT_LINE = re.compile(rf"^[ \t]*+{COMMENT}.*", re.MULTILINE)
# A spreadsheet quotes a whole line that was pasted into one cell.
_QUOTED_LINE = re.compile(r'^"([^"\n#,]*+,[^"\n#]*+)"$', re.MULTILINE)
# Where commas or spaces part the cells, no program writes a point between thousands.
_POINT_IS_DECIMAL = re.compile(r"\.\d{3}[ ,]+\S*?\d\.\d{3}")


def read_nodes(
    source: Source, network: Network | None = None, *, labels: bool = False
) -> list[Node]:
    """The nodes that a file lists, in its order and with its repeats.

    `source` is a path, an open file, or "-" for standard input. It may hold a table, (x, y) pairs
    or JSON. With a `network`, nodes get the names that `Network.reduce` gives, and with `labels`
    the file lists that network's integer labels.

    Whatever is wrong or ambiguous raises an `InputError` that gives the file, line and cause.
    A file that cannot be opened raises the usual `OSError`.
    """
    if not isinstance(network, Network | None):
        raise InputTypeError(f"network must be a Network or None, not {checks.show(network)}")
    if labels and network is None:
        raise InputError("labels need a network")
    text = read_text(source)
    try:
        entries = list(_entries(text, labels))
    except Unreadable as error:
        raise InputError(f"{name_of(source)}, line {error.line}: {error.cause}") from None
    mark = decimal_mark(cell for entry in entries for cell in entry.cells)
    if mark is None and _POINT_IS_DECIMAL.search(text, endpos=1000):
        mark = "."
    nodes = []
    for line, cells in entries:
        try:
            nodes.append(node_from(cells, network, mark))
        except InputError as error:
            raise type(error)(f"{name_of(source)}, line {line}: {error}") from None
    return nodes


def node_from(cells: tuple[str, ...], network: Network | None, mark: str | None = ".") -> Node:
    """The node of two cells, x and y, or of one label of the network."""
    if network and len(cells) == 1:
        return network.node(whole_number(cells[0], "the label", mark))
    x, y = cells
    node = checks.node((whole_number(x, "x", mark), whole_number(y, "y", mark)), "the node")
    return network.reduce(node) if network else node


def _entries(text: str, labels: bool) -> Iterator[Entry]:
    if _FULL_WIDTH.search(text):
        text = text.translate(_TO_ASCII)
    text = _FENCE.sub("", text)
    if opens_objects(uncommented := _COMMENT_LINE.sub("", text)):
        return object_entries(uncommented, labels)
    if not labels:
        text = _QUOTED_LINE.sub(r"\1", text)
    lines = [Line(*numbered) for numbered in enumerate(text.split("\n"), 1)]
    for above, (_, first) in enumerate(lines):
        if opens_list(first):
            check_order(lines[:above])
            return bracketed_entries(lines[above:], labels)
        if not (is_blank(first) or is_comment(first) or is_title(first)):
            break
    if header := find_header(lines, labels):
        return table_entries(lines, header)
    return bare_entries(lines, labels)
