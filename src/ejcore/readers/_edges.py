"""Finds the two ends of each link in an edge list, whose nodes have names."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

from ejcore.readers._lists import (
    AXIS_WORDS,
    NODE_WORDS,
    SPACES,
    Entry,
    Kind,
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

HEAD = 100_000  # so many characters show whether the words of the first row are nodes

# Columns of these names describe a link, and hold neither of its nodes.
_DETAILS = {"weight", "cost", "length", "distance", "capacity", "time", "km", "value", "type"}
_NEIGHBOUR_WORDS = {"neighbor", "neighbour", "next", "other", "adjacent", "first", "second"}
_SURE_ENDS = {"target", "destination", "to", "dst", "dest"}
_ARROW = re.compile(r" (?:--?|[–—]) | ?(?:<?--?>|[→↔]) ?|(?<=\d)-(?=\d+$)", re.MULTILINE)
_ATTRIBUTES = re.compile(r"[ ,;\t]\{(?:'.{0,999})?\}$", re.MULTILINE)  # as networkx writes them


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
    columns = _named_ends(table) if any(table.header.names) else _unnamed_ends(table)
    # `holds` lets the reader of rows tell a # that starts a comment from one within a name.
    words = sum(not is_number(cell) for i in columns for cell in table.column(i))
    is_numbered = words < min(len(table.sample), 3)
    comment = re.compile(r"^#" if table.header.delimiter == SPACES else r"\s# ++\D|^$")
    holds = is_number if is_numbered else lambda cell: not comment.search(cell)
    return table._replace(header=table.header._replace(columns=columns, holds=holds))


def _recurring(text: str) -> Callable[[str], bool]:
    """A test for nodes: a cell is one if it is a number, or if its stem (node of node2) recurs."""

    def stem(cell: str) -> str:
        return re.sub(r"(?<=\D)\d++$|(?<= )[A-Z]$", "#", cell.strip(' "'))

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
    line, names = table.header.line, table.header.names
    if names == ["", "0", "1"]:
        return 1, 2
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
    (number, text), width = table.header.line, len(table.header.names)
    cells = {cell for row in table.sample for cell in row}
    cause = None
    if width < 2:
        cause = "is not a link, which is two nodes; # starts a comment"
    elif width == len(table.sample) > 2 and cells <= {"0", "1"}:
        cause = "looks like a row of an adjacency matrix; list the links, one a row"
    elif re.match(r"[ea] \d+ \d", text) and len({*table.column(0)}) == 1:
        cause = "looks like DIMACS, but the p line is missing"
    elif width > 3 or (width == 3 and not is_amount(table.sample[0][2])):
        cause = f"has {width} unnamed columns; name two of them source and target in a header"
    if cause:
        raise Unreadable(number, f"{quoted(text)} {cause}")
    return 0, 1


def edge_entries(table: Table) -> Iterator[Entry]:
    for line, cells, roles in table_entries(table.below(), table.header):
        if len(cells) == 4:
            cells = f"({cells[0]}, {cells[1]})", f"({cells[2]}, {cells[3]})"
        yield Entry(line, cells, roles)
