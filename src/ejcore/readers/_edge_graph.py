"""Makes the graph of an edge list, with ints for names only where all names are numbers."""

import re
import unicodedata
import warnings
from collections.abc import Iterator
from itertools import chain

import numpy as np

from ejcore._support import show
from ejcore.errors import InputError
from ejcore.networks import Graph, Name, graph_on
from ejcore.readers._edges import edge_entries, edge_table
from ejcore.readers._lists import SPACES, Table, Unreadable, quoted

BLOCK = 50_000  # so many plain rows are split at once

_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,39}")
# pandas and NumPy write whole numbers as floats. But 1.000 may be a thousand.
_AS_FLOAT = re.compile(
    r"-?(?:0|[1-9][0-9]{0,14})[.,](?:00?|0{4,})|-?[0-9]\.[0-9]{18}e\+(?:0\d|1[0-4])"
)
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:[,.\s'][0-9]{3}){1,5}")
_TUPLE = re.compile(r"\(-?[0-9]{1,40}(?:, ?-?[0-9]{1,40})+\)")
_MISSING = re.compile(r"nan?|n/a|null|none|<na>|-", re.IGNORECASE)
_SPOILT = re.compile(r"|#N/A|#[A-Z/0]+[!?]|\d[.,]\d{1,5}E\+\d\d|\d++:|-?\d++(?: ++-?\d++)++")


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
            is_rest = '"' in block
            part = table.lines if is_rest else table.lines[: start + BLOCK]
            entries = edge_entries(table._replace(lines=part, start=start))
            yield [end for entry in entries for end in entry.cells]
            if is_rest:
                return


def _remark_on_first_row(table: Table, names: list[Name], links: np.ndarray) -> None:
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
        f"line {table.header.line.number}, {show(table.header.line.text)}, is read as a link; "
        f"if it {doubt}, start it with #",
        stacklevel=4,
    )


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
