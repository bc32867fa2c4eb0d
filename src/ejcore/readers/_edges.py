"""Reads an edge list: finds the two ends of each link, and settles the type of their names."""

import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import filterfalse

import numpy as np

from ejcore._support import show
from ejcore.errors import InputError
from ejcore.networks import Array, Graph, Name, graph_on
from ejcore.readers._columns import AXIS_WORDS, NODE_WORDS, Kind, named_columns, words_of
from ejcore.readers._headers import named_table
from ejcore.readers._lines import SPACES, Entry, Unreadable, quoted
from ejcore.readers._numbers import is_amount, is_number
from ejcore.readers._table import Table

HEAD = 100_000  # so many characters show whether the words of the first row are nodes

# Columns of these names describe a link, and hold neither of its nodes.
_DETAILS = {"weight", "cost", "length", "distance", "capacity", "time", "km", "value", "type"}
_NEIGHBOUR_WORDS = {"neighbor", "neighbour", "next", "other", "adjacent", "first", "second"}
_SURE_ENDS = {"target", "destination", "to", "dst", "dest"}
_ARROW = re.compile(r" (?:--?|[–—]) | ?(?:<?--?>|[→↔]) ?|(?<=\d)-(?=\d+$)", re.MULTILINE)
_SERIAL = re.compile(r"(?<=\D)\d++$|(?<= )[A-Z]$")  # the end of node2 or of Gate B
_ATTRIBUTES = re.compile(r"[ ,;\t]\{(?:'.{0,999})?\}$", re.MULTILINE)  # as networkx writes them

_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,39}")
# pandas and NumPy write whole numbers as floats. But 1.000 may be a thousand.
_AS_FLOAT = re.compile(
    r"-?(?:0|[1-9][0-9]{0,14})[.,](?:00?|0{4,})|-?[0-9]\.[0-9]{18}e\+(?:0\d|1[0-4])"
)
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:[,.\s'][0-9]{3}){1,5}")
_TUPLE = re.compile(r"\(-?[0-9]{1,40}(?:, ?-?[0-9]{1,40})+\)")
_MISSING = re.compile(r"nan?|n/a|null|none|<na>|-", re.IGNORECASE)
_SPOILT = re.compile(r"|#N/A|#[A-Z/0]+[!?]|\d[.,]\d{1,5}E\+\d\d|\d++:|-?\d++(?: ++-?\d++)++")


def edge_table(text: str, is_known: Callable[[str], bool] | None = None) -> Table | None:
    """The table, with the columns of the two ends chosen. There are four if nodes are (x, y)."""
    text = re.sub(r"(?m)^%", "# ", text) if text.startswith("%") else text.replace("\n% ", "\n# ")
    if "{" in text:
        text = _ATTRIBUTES.sub("", text)
    first = re.search(r"(?m)^[^#\n].*", text)
    if first and not re.search("[,;\t]", first[0]) and len(_ARROW.findall(first[0])) == 1:
        text = _ARROW.sub("\t", text)
    is_known = is_known or _recurring(text)
    if not (table := named_table(text, partial(_is_header, is_known), is_known, least_width=2)):
        return None
    table.columns = _named_ends(table) if any(table.names) else _unnamed_ends(table)
    # `holds` lets the reader of rows tell a # that starts a comment from one within a name.
    words = sum(not is_number(cell) for i in table.columns for cell in table.column(i))
    is_numbered = words < min(len(table.sample), 3)
    comment = re.compile(r"^#" if table.delimiter == SPACES else r"\s# ++\D|^$")
    table.holds = is_number if is_numbered else lambda cell: not comment.search(cell)
    return table


def _recurring(text: str) -> Callable[[str], bool]:
    """A test for nodes: a cell is one if it is a number, or if its stem (node of node2) recurs."""

    def stem(cell: str) -> str:
        return _SERIAL.sub("#", cell.strip(' "'))

    lines = {line for line in text[:HEAD].split("\n") if not line.startswith("#")}
    rows = (re.split("[,;|\t]" if re.search("[,;|\t]", line) else " ", line) for line in lines)
    counts = Counter(each for row in rows for each in set(map(stem, row)))
    return lambda cell: bool(cell) and (is_number(cell) or counts[stem(cell)] > 1)


def _is_header(is_known: Callable[[str], bool], cells: list[str]) -> bool:
    """Nodes may be called a and b, or start and end, so such words must also name no node."""
    words = {word for cell in cells for word in words_of(cell)}
    if cells == ["", "0", "1"]:
        return True
    if named_columns(cells, Kind.LABEL_LINKS, 0):
        if words & _SURE_ENDS:
            return True
        if all(len(word) == 1 for word in words) and not {"u", "v"} <= words:
            return False
    elif not named_columns(cells, Kind.LINKS, 0):
        vocabulary = NODE_WORDS | _NEIGHBOUR_WORDS | _DETAILS
        if not (all(map(words_of, cells)) and words <= vocabulary):
            return False
    return not any(map(is_known, cells))


def _named_ends(table: Table) -> tuple[int, ...]:
    line, names = table.head, table.names
    if (pairs := named_columns(names, Kind.LINKS, line.number)) and len(pairs.places) == 4:
        return pairs.places
    if ends := named_columns(names, Kind.LABEL_LINKS, line.number):
        return ends.places
    left = [i for i, name in enumerate(names) if name and not _DETAILS & {*words_of(name)}]
    if len(left) == 2 and not {names[i].lower() for i in left} <= AXIS_WORDS:
        return tuple(left)
    raise Unreadable(
        line.number,
        f"it is not plain which columns of {quoted(line.text)} hold a link's two nodes; name "
        "them source and target",
    )


def _unnamed_ends(table: Table) -> tuple[int, ...]:
    """The first two columns, where no more than a weight follows."""
    line, width = table.head, len(table.names)
    cells = {cell for row in table.sample for cell in row}
    if width < 2:
        raise line.refusal("is not a link, which is two nodes; # starts a comment")
    if width == len(table.sample) > 2 and cells <= {"0", "1"}:
        raise line.refusal("looks like a row of an adjacency matrix; list the links, one a row")
    if re.match(r"[ea] \d+ \d", line.text) and len({*table.column(0)}) == 1:
        raise line.refusal("looks like DIMACS, but the p line is missing")
    if width > 3 or (width == 3 and not is_amount(table.sample[0][2])):
        fix = "name two of them source and target in a header"
        raise line.refusal(f"has {width} unnamed columns; {fix}")
    return 0, 1


def edge_entries(table: Table) -> Iterator[Entry]:
    """A cell for each end of each link."""
    if len(table.columns) == 2:
        return table.entries()
    rows = table.entries()
    return ((line, [f"({a}, {b})", f"({c}, {d})"], axes) for line, (a, b, c, d), axes in rows)


def graph_of_edges(text: str) -> Graph:
    table = edge_table(text)
    rows = edge_entries(table) if table else ()
    numbers: dict[str, int] = {}
    ends = [numbers.setdefault(cell, len(numbers)) for _, cells, _ in rows for cell in cells]
    if not (table and ends):
        raise InputError("it lists no links")
    names, links = _names(list(numbers), table), np.array(ends, np.int32).reshape(-1, 2)
    if not any(table.names):
        _remark_on_first_row(table, names, links)
    return graph_on(names, links)


def _remark_on_first_row(table: Table, names: list[Name], links: Array) -> None:
    """Warn if the first row, which is read as a link, looks like a header or a line of counts."""
    first, rest = [names[number] for number in links[0]], links[1:]
    if first[1] == len(rest) > 2 and first[0] in (max(names), len(names) - 1) and first[0] > 2:
        doubt = "counts the nodes and links"
    elif type(first[0]) is str and len(rest) >= len(names) - 3 > 1 and rest.min() > 1:
        if names.count(first[0]) + names.count(first[1]) > 2:  # another spelling recurs
            return
        doubt = "is a header"
    else:
        return
    warnings.warn(
        f"line {table.head.number}, {show(table.head.text)}, is read as a link; "
        f"if it {doubt}, start it with #",
        stacklevel=4,
    )


def _names(cells: list[str], table: Table) -> list[Name]:
    """Ints if all are whole numbers, and tuples if all are such. Otherwise all stay text."""
    others = list(filterfalse(_WHOLE.fullmatch, cells))
    if not others:
        return list(map(int, cells))
    words = list(filterfalse(_AS_FLOAT.fullmatch, others))
    floats = {cell: float(cell.replace(",", ".")) for cell in ([] if words else others)}
    if floats and all(map(float.is_integer, floats.values())):
        return [int(floats.get(cell, cell)) for cell in cells]
    is_grouped = all(map(_THOUSANDS.fullmatch, others)) and len(others) < len(cells)
    if is_grouped and not all(cell.endswith(".000") for cell in others):
        return [int(re.sub(r"[^-0-9]", "", cell)) for cell in cells]
    if all(map(_TUPLE.fullmatch, cells)):
        return [tuple(map(int, cell[1:-1].split(","))) for cell in cells]
    bad = set(filter(_SPOILT.fullmatch, words))
    if len(table.columns) == 4:
        bad = {cell for cell in cells if not _TUPLE.fullmatch(cell)}
    elif len(words) < len(cells) and all(map(_MISSING.fullmatch, words)):
        bad = set(words)
    for line, ends, _ in edge_entries(table) if bad else ():
        for cell in filter(bad.__contains__, ends):
            cause = "was rounded by a spreadsheet" if "E+" in cell else "is not a node's name"
            raise Unreadable(line, f"{quoted(cell)} {cause}" if cell else "a node is missing")
    may_be_mistyped = 0 < len(words) == len(others) <= min(2, len(cells) // 5)
    if may_be_mistyped and not words[0].startswith("0"):
        said = f"all names are read as text, since {quoted(words[0])} is no number"
        warnings.warn(said, stacklevel=4)
    if all(map(str.isascii, cells)):
        return list(cells)
    first: dict[str, str] = {}
    return [first.setdefault(as_it_looks(cell), cell) for cell in cells]


def as_it_looks(name: str) -> str:
    """macOS may store é as two characters, and a web page gives spaces that do not break."""
    return unicodedata.normalize("NFC", name).replace("\xa0", " ")
