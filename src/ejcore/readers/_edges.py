"""Reads edge lists: a row for each link, with the names of its two nodes."""

import re
import unicodedata
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain

import numpy as np

from ejcore._support import show
from ejcore.errors import InputError
from ejcore.networks import Graph, Name, graph_on
from ejcore.readers._lists import (
    NODE_WORDS,
    SPACES,
    Entry,
    Kind,
    Line,
    Table,
    Unreadable,
    is_amount,
    is_number,
    named_columns,
    named_table,
    quoted,
    table_entries,
    words_of,
)

BLOCK = 50_000  # so many plain rows are split at once

# Columns of these names describe a link, and hold neither of its nodes.
_DETAILS = {"weight", "cost", "length", "distance", "capacity", "time", "km", "value", "type"}
_NEIGHBOUR_WORDS = {"neighbor", "neighbour", "next", "other", "adjacent", "first", "second"}
_NODE_LISTS = {"x", "y"}, {"q", "r"}, {"row", "col"}, {"lat", "lon"}, {"latitude", "longitude"}
_SURE_ENDS = {"target", "destination", "to", "dst", "dest"}
_ARROW = re.compile(r" (?:--?|[–—]) | ?(?:<?--?>|[→↔]) ?|(?<=\d)-(?=\d+$)", re.MULTILINE)
_ATTRIBUTES = re.compile(r"[ ,;\t]\{(?:'.*)?\}$", re.MULTILINE)  # as networkx writes them
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,39}")
# pandas and NumPy write whole numbers as floats. But 1.000 may be a thousand.
_AS_FLOAT = re.compile(
    r"-?(?:0|[1-9][0-9]{0,14})[.,](?:00?|0{4,})|-?[0-9]\.[0-9]{18}e\+(?:0\d|1[0-4])"
)
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:[,.\s'][0-9]{3}){1,5}")
_TUPLE = re.compile(r"\(-?[0-9]{1,40}(?:, ?-?[0-9]{1,40})+\)")
_MISSING = re.compile(r"nan?|n/a|null|none|<na>|-", re.IGNORECASE)
_SPOILT = re.compile(r"|#N/A|#[A-Z/0]+[!?]|\d[.,]\d{1,5}E\+\d\d")


def edge_table(text: str, is_known: Callable[[str], bool] | None = None) -> Table | None:
    """The table, with the columns of the two ends chosen. There are four if nodes are (x, y)."""
    text = re.sub(r"(?m)^%", "# ", text) if text.startswith("%") else text
    if "{" in text:
        text = _ATTRIBUTES.sub("", text)
    first = re.search(r"(?m)^[^#\n].*", text)
    if first and not re.search("[,;\t]", first[0]) and len(_ARROW.findall(first[0])) == 1:
        text = _ARROW.sub("\t", text)
    is_known = is_known or partial(_recurs, text)
    if not (table := named_table(text, partial(_is_header, is_known), is_known)):
        return None
    columns = _named_ends(table) if any(table.header.names) else _unnamed_ends(table)
    is_numbered = sum(not is_number(cell) for i in columns for cell in table.column(i)) < min(
        len(table.sample), 3
    )
    comment = re.compile(r"^#" if table.header.delimiter == SPACES else r"\s# |^$")
    holds = is_number if is_numbered else lambda cell: not comment.search(cell)
    return table._replace(header=table.header._replace(columns=columns, holds=holds))


def _recurs(text: str, cell: str) -> bool:
    """Whether the cell, or one like it but for its number, stands on lines of two kinds."""
    if not cell or cell[0].isdigit():
        return is_number(cell)
    stem = re.sub(r"(?<=\D)\d++$|(?<= )[A-Z]$", "", cell)
    like = re.escape(stem) + ("" if stem == cell else r"(?:\d+|[A-Z])")
    lines = set()
    for found in re.finditer(rf'{like}(?= *+[,;|"]|[\t\n]|\Z| \S+$)|{like} (?=\S+$)', text, re.M):
        start = text.rfind("\n", 0, found.start()) + 1
        before = text[start : found.start()]
        if not re.search(r"\w$|^\s*#", before):
            lines.add(text[start : text.find("\n", start) % (len(text) + 1)])
        if len(lines) > 1:
            return True
    return False


def _is_header(is_known: Callable[[str], bool], cells: list[str]) -> bool:
    """Nodes may be called a and b, or start and end, so most words must name no node."""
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
    line, names = table.header.line, table.header.names
    if names == ["", "0", "1"]:
        return 1, 2
    if (pairs := named_columns(names, Kind.LINKS, line.number)) and len(pairs.places) == 4:
        return pairs.places
    if ends := named_columns(names, Kind.LABEL_LINKS, line.number):
        return ends.places
    left = [i for i, name in enumerate(names) if name and not _DETAILS & {*words_of(name)}]
    if len(left) == 2 and {names[i].lower() for i in left} not in _NODE_LISTS:
        return tuple(left)
    raise Unreadable(
        line.number,
        f"it is not plain which columns of {quoted(line.text)} hold a link's two nodes; name "
        "them source and target",
    )


def _unnamed_ends(table: Table) -> tuple[int, ...]:
    """The first two columns, where no more than a weight follows."""
    (number, text), width = table.header.line, len(table.header.names)
    cells = {cell for row in table.sample for cell in row}
    cause = None
    if width < 2:
        cause = "is not a link, which is two nodes; # starts a comment"
    elif width == len(table.sample) > 2 and cells <= {"0", "1"}:
        cause = "looks like a row of an adjacency matrix; list the links, one a row"
    elif width > 2 and table.header.delimiter == SPACES and {*table.column(0)} in ({"e"}, {"a"}):
        cause = "looks like DIMACS, but the p line is missing"
    elif width > 3 or (width == 3 and not is_amount(table.sample[0][2])):
        cause = f"has {width} unnamed columns; name two of them source and target in a header"
    if cause:
        raise Unreadable(number, f"{quoted(text)} {cause}")
    return 0, 1


def edge_entries(table: Table, start: int | None = None) -> Iterator[Entry]:
    start = table.start if start is None else start
    below = map(Line._make, enumerate(table.lines[start:], start + 1))
    for line, cells, roles in table_entries(below, table.header):
        if len(cells) == 4:
            cells = f"({cells[0]}, {cells[1]})", f"({cells[2]}, {cells[3]})"
        yield Entry(line, cells, roles)


def graph_of_edges(text: str) -> Graph:
    if not (table := edge_table(text)):
        raise InputError("it lists no links")
    numbers: dict[str, int] = {}
    blocks = [
        np.array([numbers.setdefault(cell, len(numbers)) for cell in cells], np.int32)
        for cells in _blocks_of_ends(table)
    ]
    if not numbers:
        raise InputError("it lists no links")
    names, links = _names(list(numbers), table), np.concatenate(blocks).reshape(-1, 2)
    if not any(table.header.names):
        _remark_on_first_row(table, names, links)
    return graph_on(names, links)


def _blocks_of_ends(table: Table) -> Iterator[list[str]]:
    """The two ends of each row in turn. Blocks of plain rows skip the work on each row."""
    header, width = table.header, len(table.header.names)
    delimiter, word = header.delimiter, r'[^\s,;|"#]++'
    if delimiter == SPACES:
        cell, gap = rf'(?:{word}|"{word}")', r"[ \t]++"
    else:
        words = rf"{word}(?: {word})*+"
        cell, gap = rf'(?:{words}|"{words}")', rf" *+{re.escape(delimiter)} *+"
    other_rows = r"//|(?i:total|sum|mean|average|grand|subtotal)"
    is_plain = re.compile(
        rf"(?: *+(?!{other_rows}){cell}(?:{gap}{cell}){{{width - 1}}} *+\n)*+"
    ).fullmatch
    for start in range(table.start, len(table.lines), BLOCK):
        lines = table.lines[start : start + BLOCK]
        block = "\n".join([*filter(None, lines), ""])
        is_repeat = any(header.names) and header.line.text in lines
        if len(header.columns) == 2 and is_plain(block) and not is_repeat:
            block = block.replace('"', "").replace("\n", delimiter)
            cells = block.split() if delimiter == SPACES else block.split(delimiter)[:-1]
            ends = (map(str.strip, cells[column::width]) for column in header.columns)
            yield list(chain.from_iterable(zip(*ends, strict=True)))
        else:
            # A quoted cell may run on into the next block.
            part = table if '"' in block else table._replace(lines=table.lines[: start + BLOCK])
            yield [end for entry in edge_entries(part, start) for end in entry.cells]
            if part is table:
                return


def _names(cells: list[str], table: Table) -> list[Name]:
    """Ints if all are whole numbers, and tuples if all are such. Otherwise all stay text."""
    others = [cell for cell in cells if not _WHOLE.fullmatch(cell)]
    if not others:
        return list(map(int, cells))
    words = [cell for cell in others if not _AS_FLOAT.fullmatch(cell)]
    floats = {cell: float(cell.replace(",", ".")) for cell in ([] if words else others)}
    if floats and all(map(float.is_integer, floats.values())):
        return [int(floats.get(cell, cell)) for cell in cells]
    is_grouped = all(map(_THOUSANDS.fullmatch, others)) and len(others) < len(cells)
    if is_grouped and not all(cell.endswith(".000") for cell in others):
        return [int(re.sub(r"[^-0-9]", "", cell)) for cell in cells]
    if all(map(_TUPLE.fullmatch, cells)):
        return [tuple(map(int, cell[1:-1].split(","))) for cell in cells]
    bad = set(filter(_SPOILT.fullmatch, words))
    if len(table.header.columns) == 4:
        bad = {cell for cell in cells if not _TUPLE.fullmatch(cell)}
    elif len(words) < len(cells) and all(map(_MISSING.fullmatch, words)):
        bad = set(words)
    for line, ends, _ in edge_entries(table) if bad else ():
        for cell in bad.intersection(ends):
            cause = "was rounded by a spreadsheet" if "E+" in cell else "is not a node's name"
            raise Unreadable(line, f"{quoted(cell)} {cause}" if cell else "a node is missing")
    if all(map(str.isascii, cells)):
        return list(cells)
    first: dict[str, str] = {}
    return [first.setdefault(as_it_looks(cell), cell) for cell in cells]


def as_it_looks(name: str) -> str:
    """macOS may store é as two characters, and a web page gives spaces that do not break."""
    return unicodedata.normalize("NFC", name).replace("\xa0", " ")


def _remark_on_first_row(table: Table, names: list[Name], links: np.ndarray) -> None:
    """With no header that is known as one, the first row is a link. It may be meant otherwise."""
    first, rest = [names[number] for number in links[0]], links[1:]
    if first[1] == len(rest) > 2 and first[0] in (max(names), len(names) - 1) and first[0] > 2:
        doubt = "counts the nodes and links"
    elif type(first[0]) is str and len(rest) >= len(names) - 3 > 1 and rest.min() > 1:
        doubt = "is a header"
    else:
        return
    warnings.warn(
        f"line {table.header.line.number}, {show(table.header.line.text)}, is read as a link; "
        f"if it {doubt}, start it with #",
        stacklevel=4,
    )
