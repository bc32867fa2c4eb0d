"""What every format of graphs is reduced to, and the graph that comes of it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Any, Literal

import numpy as np

from ejcore._support import counted, headings, show
from ejcore._support.headings import denials, has_word
from ejcore.errors import InputError
from ejcore.networks import Array, Graph, Name, distinct, graph_on, with_positions
from ejcore.readers._cells import Column, is_far, numbers_in
from ejcore.readers._lines import Unreadable, doubt
from ejcore.readers._numbers import is_amount

SAMPLE = 200  # so many cells show whether a column holds numbers

# A column of such a name says whether its row is a link at all.
_ABOUT_LINK = re.compile(
    r"(?:is|has)?[_ .]?(?:link(?:ed)?|edge|connected|adjacent|exists|neighbou?rs?|touches)", re.I
)
_NOT_ONE = re.compile(r"(?!1(?:\.0*)?$)")


@dataclass
class Links:
    names: Sequence[Name]  # which may repeat
    ends: Array  # two places in `names` for each link
    origin: str  # the format, or the columns of the ends
    details: dict[str, Column] = field(default_factory=dict)  # the other cells, by their column
    lines: Sequence[int] = ()  # of each link, where the format has lines
    is_directed: bool | None = None  # as far as the format lays that down
    unnamed: Sequence[str] = ()  # details that the file gives no name
    mark: str | None = "."  # the decimal mark, unless the cells show another
    positions: Mapping[Name, Sequence[float]] | None = None
    lonlat: bool = False  # whether those are in degrees
    is_table: bool = False  # whose rows need not all be links
    is_chosen: bool = False  # whether the caller named the ends, and so passed over the details
    says_one_way: bool = False  # if only in a comment or a column
    rivals: str = ""  # other columns that may hold nodes


def details_of(records: Sequence[Mapping[Any, Any]]) -> dict[str, Column]:
    """A column for each attribute that any link has."""
    keys = dict.fromkeys(key for record in records for key in record)
    if len(keys) * len(records) > 100 * sum(map(len, records)):
        raise InputError(f"the links have {len(keys):,} kinds of attribute, and few in common")

    def column(key: Any) -> Column:
        values = (record.get(key) for record in records)
        return Column.of("" if value is None else str(value) for value in values)

    return {str(key): column(key) for key in keys}


def is_symmetric(links: Links) -> bool:
    """Whether each link is also listed the other way round, with the same details."""
    rows = np.column_stack([links.ends, *(column.codes for column in links.details.values())])
    back = np.column_stack([rows[:, 1], rows[:, 0], rows[:, 2:]])
    return np.array_equal(rows[np.lexsort(rows.T)], back[np.lexsort(back.T)])


def graph_of(
    links: Links, length: str | Literal[False] | None, directed: bool
) -> tuple[Graph, str]:
    """The graph, and where in the file it was found."""
    if directed and links.is_directed is False:
        doubt(0, "it says that its links run both ways, and so they do, although directed is given")
    if links.says_one_way and not (directed or links.is_chosen):
        doubt(0, "its links are read as two-way; directed=True (--directed) makes them one-way")
    directed = directed if links.is_directed is None else links.is_directed
    if length == "hops" and length not in links.details:  # the command line cannot say False
        length = False
    key = _key_of(links, length) if isinstance(length, str) else None
    is_link = np.ones(len(links.ends), bool)
    if not links.is_chosen:
        is_link = _account_for_details(links, key, directed, may_measure=length is None)
    lengths = None if key is None else _lengths(links, key, is_link)
    graph = graph_on(links.names, links.ends[is_link], lengths, directed)
    if links.positions:
        graph = with_positions(graph, links.positions, links.lonlat)
    measure = "hops" if key is None else _called(links, key)
    return graph, f"from {links.origin}, measured by {measure}"


def _called(links: Links, key: str) -> str:
    return f"column {key}" if key in links.unnamed and key.isdigit() else show(key)


def _key_of(links: Links, length: str) -> str:
    """Where a format gives its one number no name, any usual name for a length will do."""
    found = [key for key in links.details if key == length]
    found = found or [key for key in links.details if key.lower() == length.lower()]
    if not found and has_word(length, headings.LENGTH_WORDS):
        found = list(links.unnamed)
    if len(found) != 1:
        others = f"they have {show(list(links.details))}" if links.details else "only their ends"
        raise InputError(f"the links have no length named {show(length)}; {others}")
    return found[0]


def _lengths(links: Links, key: str, is_link: Array) -> Array:
    column, rows = links.details[key], np.flatnonzero(is_link)
    if len(rows) < len(is_link):
        column = Column.of(column.cells[code] for code in column.codes[rows].tolist())
    what = "the length" if key in links.unnamed else f"the length {show(key)}"
    try:
        return numbers_in(column, rows, what, links.mark)  # type: ignore[arg-type]
    except Unreadable as error:
        p, q = (show(links.names[end]) for end in links.ends[error.line])
        line = links.lines[error.line] if links.lines else 0
        raise Unreadable(line, f"from {p} to {q}, {error}") from error.__cause__


def _account_for_details(
    links: Links, length: str | None, directed: bool, may_measure: bool
) -> Array:
    """Which rows are links. One remark names the details that could have changed the graph."""
    is_link, is_loop = np.ones(len(links.ends), bool), links.ends[:, 0] == links.ends[:, 1]
    remarks, measures = [], []
    for key, column in links.details.items():
        if key == length:
            continue
        flags = denials(key, column.cells, is_flag=bool(_ABOUT_LINK.fullmatch(key)))
        is_number = length is None and _holds_numbers(column)
        if may_measure and is_number and not flags and headings.may_be_length(key):
            measures.append(key)
        if not links.is_table:
            continue
        rows = _denying_rows(links, key, flags, is_number) & ~is_loop
        said = f"{_called(links, key)} is empty, 0 or false in {counted(int(rows.sum()), 'row')}"
        is_mixed = rows.any() and not rows[~is_loop].all()
        if (rows.any() and _ABOUT_LINK.fullmatch(key)) or (is_mixed and _are_all_pairs(links)):
            is_link &= ~rows
            remarks.append(f"{said}, read as no link")
        elif is_mixed and has_word(key, headings.LENGTH_WORDS):
            remarks.append(f"{said}, but every row is read as a link")
        elif flags and not has_word(key, headings.WAY_WORDS):
            remarks.append(f"{_called(links, key)} holds flags, but every row is read as a link")
        elif flags and not directed:
            remarks.append(f"every link is read as two-way, whatever {show(key)} says")
    del remarks[3:]
    if links.rivals:
        remarks.append(
            f"the links are read from {links.origin}, but {links.rivals} may hold nodes, as in "
            "adjacency lists"
        )
    if remarks:
        remarks.append("columns (--columns) names the two ends, and passes over the rest")
    not_one = (links.details[key].where(_NOT_ONE.match) & is_link & ~is_loop for key in measures)
    if measures := list(compress(measures, map(np.any, not_one))):
        named = [key for key in measures if has_word(key, headings.LENGTH_WORDS)] or measures
        have = " and ".join(_called(links, key) for key in named[:3])
        remarks.append(
            f"hops are counted, although {have} may hold lengths; length={named[0]!r} (--length) "
            "measures by them, and length=False (--length hops) says that hops are meant"
        )
    if remarks:
        doubt(0, "; ".join(remarks))
    return is_link


def _holds_numbers(column: Column) -> bool:
    cells = [cell for cell in column.cells[:SAMPLE] if not is_far(cell)]
    return bool(cells) and all(map(is_amount, cells))


def _denying_rows(links: Links, key: str, flags: set[str] | None, is_number: bool) -> Array:
    """A table of all pairs has rows for those that are not linked, which only a detail tells."""
    column = links.details[key]
    if flags and _ABOUT_LINK.fullmatch(key):
        return column.where(flags.__contains__)
    if not (is_number and (len(links.details) == 1 or has_word(key, headings.LENGTH_WORDS))):
        return np.zeros(len(links.ends), bool)
    # A length may be 0, but a strength of 0 is no link.
    is_length = has_word(key, headings.LENGTH_WORDS - {"weight", "value"})
    is_length |= key in links.unnamed and not flags
    return column.where(lambda cell: is_far(cell) or not (is_length or cell.strip("0.,")))


def _are_all_pairs(links: Links) -> bool:
    """Whether the rows pair every node with every other, or every source with every target."""
    ends = links.ends.astype(np.int64)
    order, sources, targets = (len(distinct(each.ravel())) for each in (ends, *ends.T))
    pairs = len(distinct(np.sort(ends[ends[:, 0] != ends[:, 1]]) @ [len(links.names), 1]))
    is_product = min(sources, targets) > 1 and sources * targets == len(ends)
    return is_product or pairs == order * (order - 1) // 2 > 1
