"""Reads points in the plane or on the globe."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ejcore._support import headings
from ejcore._support.headings import LATITUDES, LONGITUDES, has_word, words_of
from ejcore.errors import InputError
from ejcore.networks import Array, Distances, points_on
from ejcore.readers._cells import Column, check_once, columns_in, names_in, numbers_in
from ejcore.readers._headers import Expectation, find_table
from ejcore.readers._leftovers import check_count, checked_columns
from ejcore.readers._lines import Unreadable, doubt, quoted
from ejcore.readers._literals import read_as_table
from ejcore.readers._numbers import is_number
from ejcore.readers._table import Table, is_name
from ejcore.readers._text import Source, reading

_CHOOSE = "name them x and y, or lon and lat, or give columns (--columns) NAME,X,Y"


def load_points(source: Source, *, columns: Any = None) -> tuple[Distances, str]:
    """The distances between a table's points, and what was read from where.

    `columns` names those of the two coordinates, after that of the names if there is one.
    """
    columns = checked_columns(columns)
    check_count(columns, (2, 3), "the two coordinates, perhaps after the names")

    def read(text: str) -> tuple[Distances, str]:
        table = find_table(
            text, Expectation(is_number, lambda names: bool(_axes(names)), 2), columns
        )
        if not (table and table.sample):
            raise InputError("it lists no points")
        table.columns, table.holds = table.columns or _chosen(table), is_name
        return _points(table)

    with reading(source, "a list of points", has_names=True) as text:
        distances, origin = read_as_table(read, text)
    return distances, f"{distances}, {origin}"


def _axes(names: Sequence[str]) -> tuple[int, ...]:
    """Plain names count before those that only hold such a word, and x and y before degrees."""
    for matches in (lambda name, words: name.lower() in words), has_word:
        for axes in ({"x"}, {"y"}), (LONGITUDES, LATITUDES):
            x, y = ([i for i, name in enumerate(names) if matches(name, each)] for each in axes)
            if len(x) == len(y) == 1 and x != y:
                return *x, *y
    return (1, 2) if list(names) == ["", "0", "1"] else ()


def _chosen(table: Table) -> tuple[int, ...]:
    """The column of the names, if there is one, and those of the coordinates."""
    names, head = table.names, table.head
    if not any(names):
        for line in table.above():
            if re.search(r"(?i)\b(?:lat|lon|y\W+x\b)", line.text):
                raise line.refusal(f"may name the columns, but is not their header; {_CHOOSE}")
        first, rows = table.column(0), range(len(table.sample) + 1)
        counts = first in (list(map(str, rows[1:])), list(map(str, rows[:-1])))
        if len(names) == 2 or (len(names) == 3 and (counts or not any(map(is_number, first)))):
            return tuple(range(len(names)))
    if not (axes := _axes(names)):
        cause = f"it is not plain which columns of {quoted(head.text)} hold the points"
        raise Unreadable(head.number, f"{cause}; {_CHOOSE}")
    others = [i for i in range(len(names)) if i not in axes]
    if unused := [i for i in others if has_word(names[i], {"z"} | LONGITUDES | LATITUDES)]:
        cause = f"the points are read from {table.called(axes)}, and not {table.called(unused)}"
        doubt(head.number, f"{cause}; columns (--columns) settles it")
    distinct = [i for i in others if len({*table.column(i)}) == len(table.sample)]
    choices = (
        [i for i in others if {*words_of(names[i])} - {"id"} in ({"node"}, {"name"}, {"point"})],
        [i for i in distinct if has_word(names[i], headings.NODE_WORDS)],
        [i for i in others if names[i].lower() in headings.ROW_NUMBERS],
        [i for i in distinct if not any(map(is_number, table.column(i)))],
    )
    return *next(filter(None, choices), [])[:1], *axes


def _points(table: Table) -> tuple[Distances, str]:
    *labels, x, y = table.columns
    if has_word(table.names[x], LATITUDES) and has_word(table.names[y], LONGITUDES):
        x, y = y, x
    lonlat = has_word(table.names[x], LONGITUDES) and has_word(table.names[y], LATITUDES)
    lines, (xs, ys, *named) = columns_in(table, [x], [y], *([place] for place in labels))
    names: Sequence[Any] = range(len(lines))
    if named:
        check_once(named[0], names := names_in(named[0], lines), lines, "point")
    axes = (("the longitude", 360), ("the latitude", 90)) if lonlat else (("x", 0), ("y", 0))
    both = zip((xs, ys), axes, strict=True)
    coordinates = [_coordinates(column, lines, table, *axis) for column, axis in both]
    origin = f"{'on the globe' if lonlat else 'in the plane'}, from {table.called([x, y])}"
    origin += f", named by {table.called(labels)}" if labels else ", numbered from 0"
    return points_on(names, np.column_stack(coordinates), lonlat), origin


def _coordinates(column: Column, lines: Sequence[int], table: Table, what: str, most: int) -> Array:
    values = numbers_in(column, lines, what, table.mark, is_signed=True)
    for row in np.flatnonzero(abs(values) > most)[:1] if most else ():
        cell = quoted(column.cells[column.codes[row]])
        raise Unreadable(lines[row], f"{what} is {cell}, which is past ±{most}")
    return values
