"""Reads an edge list: finds the ends of each link, and questions a table that is no such list."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import permutations, product
from typing import Any

import numpy as np

from ejcore._support import headings
from ejcore._support.headings import end_columns, has_word, paired_ends, words_of
from ejcore.errors import InputError
from ejcore.readers._cells import Column, columns_in, names_in
from ejcore.readers._columns import Kind, default_columns, named_columns
from ejcore.readers._headers import Expectation, find_table
from ejcore.readers._lines import SPACES, Entry, Unreadable, doubt, is_comment, quoted
from ejcore.readers._links import Links, details_of
from ejcore.readers._literals import printed_value
from ejcore.readers._numbers import is_amount, is_number
from ejcore.readers._table import SAMPLE, Table
from ejcore.readers._titles import is_missing

HEAD = 100_000  # so many characters show whether the words of the first row are nodes

_NAME_THEM = "name the two ends source and target in a header, or with columns (--columns)"
_ADJACENCY = "for adjacency lists, pass Graph(networkx.read_adjlist(...))"
_VOCABULARY = headings.NODE_WORDS | headings.LENGTH_WORDS | headings.DETAIL_WORDS
_VOCABULARY |= {
    "neighbor",
    "neighbour",
    "neighbors",
    "next",
    "other",
    "adjacent",
    "first",
    "second",
}
_DESCRIBING = headings.LENGTH_WORDS | headings.DETAIL_WORDS | {"label", "name"}
_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}  # of Cytoscape's SIF
_SURE_ENDS = {"target", "destination", "to", "dst", "dest"}
_ARROW = re.compile(r" (?:--?|[–—]) | ?(?:<?--?>|[→↔]) ?|(?<=\d)-(?=\d+$)", re.MULTILINE)
_SERIAL = re.compile(r"(?<=\D)\d++$|(?<= )[A-Z]$")  # the end of node2 or of Gate B
_ATTRIBUTES = re.compile(r"[ ,;\t](\{(?:'.{0,999})?\})$", re.MULTILINE)  # as networkx writes them
_KIND = re.compile(r"(?:[%#].*+\n){0,9}?[%#] *+(bip|asym|directed)", re.IGNORECASE)
_PART = re.compile(r"""[^][\s,;|:'"]+""")


def edge_table(
    text: str, columns: Sequence[str], is_known: Callable[[str], bool] | None = None
) -> Table | None:
    """The table, with the columns of the two ends chosen. There are four if nodes are (x, y)."""
    text = re.sub(r"(?m)^%", "# ", text) if text.startswith("%") else text.replace("\n% ", "\n# ")
    if "{" in text:
        text = _ATTRIBUTES.sub("", text)
    first = re.search(r"(?m)^[^#\n].*", text)
    if first and not re.search("[,;\t]", first[0]) and len(_ARROW.findall(first[0])) == 1:
        text = _ARROW.sub("\t", text)
    is_known = is_known or _recurring(text)
    if not (
        table := find_table(text, Expectation(is_known, partial(_heads, is_known), 2), columns)
    ):
        return None
    if not columns:
        _check_not_matrix(table)
        table.columns = _named_ends(table) if any(table.names) else _unnamed_ends(table)
    if not any(table.names):
        table.advice = f"; start a line of counts with #, and {_ADJACENCY}"
    # `holds` lets the reader of rows tell a # that starts a comment from one within a name.
    words = sum(not is_number(cell) for i in table.columns[:2] for cell in table.column(i))
    is_numbered = words < min(len(table.sample), 3)
    comment = re.compile(r"^#+$" if table.delimiter == SPACES else r"\s# ++\D|^$")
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


def _heads(is_known: Callable[[str], bool], cells: list[str]) -> bool:
    """Nodes may be called a and b, or start and end, so such words must also name no node."""
    words = {word for cell in cells for word in words_of(cell)}
    is_usual = all(map(words_of, cells)) and words <= _VOCABULARY
    if cells[2:] and cells == [
        "",
        *map(str, range(len(cells) - 1)),
    ]:  # as pandas saves unnamed columns
        return True
    if paired_ends(cells):
        if words & _SURE_ENDS:
            return True
        if all(len(word) == 1 for word in words) and not {"u", "v"} <= words:
            return False
    elif not (is_usual or named_columns(cells, Kind.LINKS, 0) or _default_ends(cells)):
        return False
    return not any(map(is_known, cells))


def _default_ends(names: list[str]) -> tuple[int, ...] | None:
    """The first two columns under the names that R, pandas and Excel give them."""
    found = default_columns(names[: 2 + (names[0] == "")], Kind.LABEL_LINKS)
    return found.places if found else None


def _named_ends(table: Table) -> tuple[int, ...]:
    line, names = table.head, table.names
    if (pairs := named_columns(names, Kind.LINKS, line.number)) and len(pairs.places) == 4:
        return pairs.places
    if not (ends := end_columns(names) or _default_ends(names)):
        cause = f"it is not plain which columns of {quoted(line.text)} hold a link's two nodes"
        raise Unreadable(line.number, f"{cause}; {_NAME_THEM}")
    return ends


def _unnamed_ends(table: Table) -> tuple[int, ...]:
    """The first two columns, where no more than a length follows."""
    line, width = table.head, len(table.names)
    if width < 2:
        raise line.refusal(f"is not a link, which is two nodes; # starts a comment; {_ADJACENCY}")
    if re.match(r"[ea] \d+ \d", line.text) and len({*table.column(0)}) == 1:
        raise line.refusal("looks like DIMACS, but the p line is missing")
    if width > 2 and {*table.column(1)} <= _INTERACTIONS:
        raise line.refusal(
            "has the kind of link between its ends, as in SIF; columns='1,3' (--columns) reads them"
        )
    third = next((cell for cell in table.column(2) if not is_missing(cell)), "0")
    if width > 3 or not is_amount(third):
        raise line.refusal(f"has {width} unnamed columns; {_NAME_THEM}; {_ADJACENCY}")
    return 0, 1


def _check_not_matrix(table: Table) -> None:
    """A matrix has the same names along two sides, or only 0 and 1, or nothing on its diagonal."""
    rows, names = table.sample, table.names
    top, *below = [names, *rows] if any(names) else rows or [[]]
    sides = top[1 : len(below) + 1], [row[0] for row in below]
    is_matrix = len(below) > 1 and sides[0] == sides[1] and (any(names) or not top[0])
    for first_row, first_column in product((0, 1), repeat=2):  # which may hold names
        body = [row[first_column:] for row in rows[first_row:]]
        size, cells = len(names) - first_column, {cell for row in body for cell in row}
        if min(size, len(body)) > 2 and all(is_number(c) or is_missing(c) for c in cells):
            is_square = len(body) == min(size, SAMPLE - first_row)
            diagonal = "".join(cell for i, row in enumerate(body) for cell in row[i : i + 1])
            is_matrix |= is_square and not re.search("[1-9]", diagonal)
            is_matrix |= cells <= {"0", "1", "0.0", "1.0"} and (is_square or size > 3)
    if is_matrix and not any(has_word(name, _SURE_ENDS) for name in names):
        raise table.head.refusal(
            "looks like the top of an adjacency matrix; list the links, one a row, or read "
            f"distances with read_distances (--distances); if these are links, {_NAME_THEM}"
        )


def edge_entries(entries: Iterable[Entry]) -> Iterator[Entry]:
    """A cell for each end of each link."""
    for line, cells, axes in entries:
        yield line, cells if len(cells) == 2 else _joined(*cells), axes


def _joined(x1: str, y1: str, x2: str, y2: str) -> tuple[str, str]:
    return f"({x1}, {y1})", f"({x2}, {y2})"


def listed_links(text: str, columns: Sequence[str]) -> Links:
    """The links of an edge list. Whoever names the `columns` has settled every doubt."""
    if not (table := edge_table(text, columns)) or not table.sample:
        hint = "; quote names that start with #" if re.search(r"(?m)^#\w", text) else ""
        raise InputError(f"it lists no links{hint}")
    others = [i for i, name in enumerate(table.names) if i not in table.columns]
    if any(table.names) and not table.names[0] and 0 in others:
        others.remove(0)  # the rows' names
    lines, (ends, *rest) = columns_in(table, table.columns, *([place] for place in others))
    if len(table.columns) == 4:
        pairs = zip(*[map(ends.cells.__getitem__, ends.codes.tolist())] * 4, strict=True)
        ends = Column.of(cell for row in pairs for cell in _joined(*row))
    details = dict(zip(map(table.key, others), rest, strict=True))
    names = names_in(ends, lines, are_pairs=len(table.columns) == 4)
    links = Links(names, ends.codes.reshape(-1, 2), table.called(table.columns), details, lines)
    links.unnamed = [table.key(i) for i in others if not table.names[i]]
    links.mark = table.mark
    if "{'" in text:
        texts = text.split("\n")
        links.details |= details_of([_attributes(texts[line - 1]) for line in lines])
    for line in table.above() if not any(table.names) else ():
        if is_comment(line.text):
            table.check_comment(line)
    links.is_table, links.is_chosen = "{'" not in text, bool(columns)
    _heed_remarks(links, text)
    if not columns:
        _question_sides(table, links)
        _question_ends(table, links, set(ends.cells))
        if not any(table.names):
            _question_first_row(table, links)
    return links


def _attributes(line: str) -> dict[str, Any]:
    found = _ATTRIBUTES.search(line)
    return _printed_attributes(found[1]) if found else {}


@lru_cache(2**12)
def _printed_attributes(text: str) -> dict[str, Any]:
    return value if isinstance(value := printed_value(text), dict) else {}


def _heed_remarks(links: Links, text: str) -> None:
    """KONECT and SNAP say in a comment what kind of graph it is, and Gephi in a column."""
    said = found[1].lower() if (found := _KIND.match(text)) else ""
    is_typed = any({"Directed", "directed"} & {*c.cells[:2]} for c in links.details.values())
    links.says_one_way = is_typed or said in ("asym", "directed")
    if said == "bip" and np.isin(*links.ends.T).any():
        count = len(links.names)
        used, ends = np.unique(links.ends + np.array([0, count]), return_inverse=True)
        links.names = [f"{'LR'[i >= count]}{links.names[i % count]}" for i in used.tolist()]
        links.ends = ends.reshape(-1, 2)
        doubt(0, "it is bipartite and numbers each side apart, so its nodes are named L1, R1, ...")


def _question_sides(table: Table, links: Links) -> None:
    """Two kinds of node, such as users and films, may each be numbered from 1."""
    if len(table.columns) > 2 or paired_ends(table.names):
        return
    left, right = ({links.names[i] for i in set(side.tolist())} for side in links.ends[:10_000].T)
    are_unlike = len({re.sub(r"\d", "", table.names[i]) for i in table.columns}) == 2
    if are_unlike and left != right and {0, 1} & left & right:
        doubt(
            table.head.number,
            f"the {links.origin} are read as nodes of one kind, so a number that is in both is "
            "one node; if that is meant, name them with columns (--columns)",
        )


def _question_ends(table: Table, links: Links, spelled: set[str]) -> None:
    """Other columns may hold nodes too, and an end may hold more than a node."""
    pairs = paired_ends(table.names)
    sources, targets = (set(table.column(place)) for place in table.columns[:2])
    rivals = {place for pair in pairs for place in pair} - {*table.columns}
    for place, name in enumerate(table.names):
        cells = {*table.column(place)} - {""}
        is_told = name.lower() in headings.ROW_NUMBERS - {""} or has_word(name, _DESCRIBING)
        if table.key(place) not in links.details or is_told or not cells:
            continue
        if not any(map(is_number, cells)):
            is_rival = cells <= spelled and len(table.sample) > 1
        elif pairs or not all(map(str.isdigit, cells)):
            is_rival = False
        elif any(map(is_number, targets)):  # as in lists of neighbours, or after a row's number
            is_rival = len(sources) == len(table.sample) > 1 and not cells.isdisjoint(spelled)
        else:  # as in 1 binds 2
            is_rival = all(map(str.isdigit, sources))
        rivals |= {place} if is_rival else set()
    if rivals and len(table.columns) == 2:
        links.rivals = table.called(sorted(rivals))
    lists = (
        name
        for name in links.names[:1000]
        if type(name) is str and {name} != (parts := {*_PART.findall(name)}) and parts
        if parts <= spelled or (len(parts) > 1 and parts & sources and not name[0].isalpha())
    )
    if listed := next(lists, None):
        doubt(0, f"{quoted(listed)} is read as one node, but is made of others; {_ADJACENCY}")


def _question_first_row(table: Table, links: Links) -> None:
    """The first row is read as a link, but may be a header or a line of counts."""
    first, rest = table.sample[0], links.ends[1:]
    if not len(rest):
        return
    others = [links.names[i] for i in np.flatnonzero(np.bincount(rest.ravel())).tolist()]
    counts = [int(cell) for cell in first if cell.isdecimal() and len(cell) < 10]
    least = max([len(others), *(int(p) for p in others if str(p).isdecimal())])
    is_apart = {links.names[i] for i in links.ends[0]}.isdisjoint(others)
    stems = {cell[:-1] for cell in first[:2]}  # as of protein1 and protein2
    are_numbered = len(stems) == 1 and not any(str(p).startswith(first[0][:-1]) for p in others)
    pairs = permutations(counts[1:] if counts[:1] == counts[1:2] and counts[2:] else counts[:2], 2)
    sizes = {len(rest), len(rest) / 2}
    if len(rest) > 1 and any(m in sizes and n >= least for n, m in pairs):
        what = "counts the nodes and links"
    elif is_apart and not counts and (2 * len(rest) > len(others) > 2 or are_numbered):
        what = "is a header"
    else:
        return
    line = f"line {table.head.number}, {quoted(table.head.text)}"
    doubt(0, f"{line}, is read as a link; if it {what}, start it with #")
