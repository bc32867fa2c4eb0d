"""Reads tables of distances: wide ones, and long ones that have a row for each pair."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ejcore._support import headings, show
from ejcore._support.headings import has_word, paired_ends, words_of
from ejcore.errors import InputError
from ejcore.networks import Distances, check_cells, table_on
from ejcore.readers._cells import (
    Column,
    check_once,
    columns_in,
    first_repeat,
    is_far,
    mark_in,
    merged,
    names_in,
    numbers_in,
)
from ejcore.readers._headers import Expectation, find_table
from ejcore.readers._leftovers import check_count, checked_columns, checked_length
from ejcore.readers._lines import Unreadable, doubt, quoted
from ejcore.readers._literals import read_as_table
from ejcore.readers._numbers import is_amount
from ejcore.readers._table import Table, is_name
from ejcore.readers._text import Source, reading

_SITE_WORDS = {"site", "facility", "store", "depot", "candidate", "station", "server", "supply"}
_CUSTOMER_WORDS = {"customer", "client", "demand", "tract", "point", "zone", "destination"}
_END_WORDS = {"from", "to", "origin", "source", "target", "src", "dst", "dest"}
_NAME_WORDS = headings.NODE_WORDS | _SITE_WORDS | _CUSTOMER_WORDS | _END_WORDS
_DISTANCE_WORDS = headings.LENGTH_WORDS - {"weight"}  # which is a customer's
_CHOOSE = "columns (--columns) names the site's column and then the customer's"


def read_distances(source: Source, *, length: str | None = None, columns: Any = None) -> Distances:
    """The table in a file, which is wide or long.

    A wide table has a row for each customer and a column for each site. A long one has a row for
    each pair, of which `columns` names the site's and the customer's column, and `length` the
    distance's, where the header does not show them. An empty cell, NaN, infinity and a pair with
    no row mean out of reach. `source` and the errors are as for `read_nodes`.
    """
    return load_distances(source, length=length, columns=columns)[0]


def load_distances(
    source: Source, *, length: str | None = None, columns: Any = None
) -> tuple[Distances, str]:
    """The distances, and what was read from where."""
    length, columns = checked_length(length) or None, checked_columns(columns)
    check_count(columns, (2,), "the sites and then the customers")

    def read(text: str) -> tuple[Distances, str]:
        table = find_table(text, Expectation(_is_distance, _heads, 2), columns)
        if not (table and table.sample):
            raise InputError("it holds no distances")
        table.holds = is_name
        return _long(table, length) if length or columns or _is_long(table) else _wide(table)

    with reading(source, "a table", has_names=True) as text:
        distances, origin = read_as_table(read, text)
    return distances, f"{distances}, {origin}"


def _is_distance(cell: str) -> bool:
    return is_amount(cell) or (bool(cell) and is_far(cell))


def _heads(cells: list[str]) -> bool:
    """Sites may be numbered, and then only the corner shows that they are no distances."""
    corner = {*words_of(cells[0])}
    is_corner = not cells[0] or (bool(corner) and corner <= _NAME_WORDS)
    return (is_corner and all(cells[1:])) or not any(map(_is_distance, cells))


def _is_long(table: Table) -> bool:
    """A wide table has names in its first column alone, and the names of sites above the rest."""
    names, second = table.names, table.column(1)
    measures = sum(has_word(name, _DISTANCE_WORDS) for name in names)
    kinds = [{*words_of(name)} for name in names]
    are_nouns = sum(bool(words) and words <= _NAME_WORDS for words in kinds) > 1
    if len(names) > 2 and (are_nouns or 0 < measures < len(names) - 1):
        return True
    if 2 * sum(_is_distance(cell) or not cell for cell in second) < len(second):
        return True
    first = table.column(0)
    is_square = len(first) == 3 and first[0] == second[1] == "0"
    if names == [""] * 3 and all(map(str.isdigit, second)) and not is_square:
        cause = "may be a site, a customer and a distance, or the distances of three sites"
        raise table.head.refusal(f"{cause}; add a header")
    return False


def _long(table: Table, length: str | None) -> tuple[Distances, str]:
    names = table.names
    free = [i for i in range(len(names)) if i not in table.columns and (names[i] or not any(names))]
    if length and (any(names) or length.isdigit()):
        found = [table.place_of(length)]
    else:
        found = [i for i in free if has_word(names[i], _DISTANCE_WORDS)]
        numeric = [i for i in free if any(map(is_amount, table.column(i)))]
        found = found or (free[-1:] if len(free) + len(table.columns) == 3 else numeric)
    if len(found) != 1 or found[0] in table.columns:
        cause = f"it is not plain which column of {quoted(table.head.text)} holds the distances"
        raise Unreadable(table.head.number, f"{cause}; name it with length (--length)")
    table.columns = table.columns or _site_and_customer(table, [i for i in free if [i] != found])
    lines, (sites, customers, cells) = columns_in(table, *([i] for i in (*table.columns, *found)))
    site_names, customer_names = _typed_apart(sites, customers, lines, lines)
    sites, customers = merged(sites, site_names), merged(customers, customer_names)
    site_names, customer_names = [*dict.fromkeys(site_names)], [*dict.fromkeys(customer_names)]
    pairs = customers.codes.astype(np.int64) * len(site_names) + sites.codes
    check_cells(len(customer_names), len(site_names))
    if (rows := first_repeat(pairs)) is not None:
        p, q = site_names[sites.codes[rows[1]]], customer_names[customers.codes[rows[1]]]
        cause = f"the distance from {show(p)} to {show(q)} is given already"
        raise Unreadable(lines[rows[1]], f"{cause}, on line {lines[rows[0]]}")
    matrix = np.full((len(customer_names), len(site_names)), np.inf)
    matrix.flat[pairs] = numbers_in(cells, lines, "the distance", table.mark, may_be_far=True)
    _question_diagonal(site_names, customer_names, pairs)
    site, customer, distance = (table.called([i]) for i in (*table.columns, *found))
    origin = f"with sites in {site}, customers in {customer} and distances in {distance}"
    return table_on(customer_names, site_names, matrix), origin


def _question_diagonal(sites: list[Any], customers: list[Any], pairs: Any) -> None:
    """Tables of trips often leave out the way from a place to itself."""
    place_of = {name: place for place, name in enumerate(sites)}
    own = [row * len(sites) + place_of[p] for row, p in enumerate(customers) if p in place_of]
    # Sites and customers that are numbered apart share names too, but then have such rows.
    if own and not np.isin(own, pairs).any():
        name = show(sites[own[0] % len(sites)])
        doubt(
            0,
            f"no row leads from a place to itself, so the site {name} does not serve the customer "
            f"{name}; if it should, add such rows with the distance 0. Links are read by "
            "read_graph (--graph)",
        )


def _site_and_customer(table: Table, free: list[int]) -> tuple[int, int]:
    """Service travels from the site, so that is the source where no word says otherwise."""
    names = table.names
    pairs = paired_ends([name if i in free else "" for i, name in enumerate(names)])
    if len(free) > 2:
        free = [i for i in free if names[i].lower() not in headings.ROW_NUMBERS]
    if len(free) > 2:  # a customer's demand, or a site's cost
        free = [i for i in free if not {*words_of(names[i])} <= headings.VALUE_WORDS]
    if len(free) > 2:
        free = [i for i in free if has_word(names[i], _NAME_WORDS)]
    if not pairs and len(free) != 2:
        cause = f"it is not plain which columns of {quoted(table.head.text)} hold the names"
        raise Unreadable(table.head.number, f"{cause}; {_CHOOSE}")
    first, second = pairs[0] if pairs else free
    leans = [
        has_word(names[i], _SITE_WORDS) - has_word(names[i], _CUSTOMER_WORDS)
        for i in (first, second)
    ]
    if leans[0] == leans[1] and not pairs:
        doubt(0, f"{table.called([first])} is read as the sites; {_CHOOSE}")
    return (second, first) if leans[0] < leans[1] else (first, second)


def _typed_apart(
    sites: Column, customers: Column, site_lines: Sequence[int], lines: Sequence[int]
) -> tuple[list[Any], list[Any]]:
    """The names of both. Sites may be ints beside customers that are text, unless they overlap."""
    found = names_in(sites, site_lines), names_in(customers, lines)
    if type(found[0][0]) is not type(found[1][0]) and {*sites.cells} & {*customers.cells}:
        return sites.cells, customers.cells
    return found


def _wide(table: Table) -> tuple[Distances, str]:
    names, first, head = table.names, table.column(0), table.head
    are_words = not all(_is_distance(cell) or not cell for cell in first)
    if are_words and not any(names):
        raise head.refusal("names no sites; start the header with an empty cell, or with customer")
    is_labelled = any(names) and (are_words or _heads([names[0], "0"]))
    are_keys = all(map(str.isdigit, first)) and len({*first}) == len(first) > 1
    if any(names) and not is_labelled and are_keys:
        doubt(head.number, f"{quoted(names[0])} is read as a site; if it is none, call it customer")
    if headings.names_points(names):
        advice = "if they are coordinates, Distances.of_points (--points) reads them"
        doubt(head.number, f"the columns of {quoted(head.text)} are read as sites; {advice}")
    counted = list(map(str, range(len(names))))
    if not any(names) and table.sample[0] == counted and len(table.sample) != len(names):
        doubt(head.number, f"{quoted(head.text)} is read as distances; if not, start it with #")
    places = range(is_labelled, len(names))
    if names[-1] and not is_name(names[-1]):
        raise head.refusal("ends in a column of totals; remove it")
    table.columns, table.is_strict = (0,), True
    lines, labels, blocks = list[int](), list[str](), []
    mark = mark_in([cell for row in table.sample for cell in row[places[0] :]], table.mark)
    for numbers, cells in table.blocks(range(len(names))):
        lines += numbers
        labels += cells[0]
        check_cells(len(lines), len(places))
        rows = Column.of(cell for row in zip(*cells[places[0] :], strict=True) for cell in row)
        blocks.append(numbers_in(rows, numbers, "a distance", mark, may_be_far=True))
    sites = Column.of(names[places[0] :] if any(names) else counted)
    customers = Column.of(labels if is_labelled else map(str, range(len(lines))))
    site_lines = [head.number] * len(places)
    site_names, customer_names = _typed_apart(sites, customers, site_lines, lines)
    check_once(sites, site_names, site_lines, "site")
    check_once(customers, customer_names, lines, "customer")
    matrix = np.concatenate(blocks).reshape(len(lines), len(places))
    origin = "with a row for each customer and a column for each site"
    return table_on(customer_names, site_names, matrix), origin
