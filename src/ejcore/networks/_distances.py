"""Distances that come as a table, or from points. Nothing is routed among them."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ejcore._searches.paths import FAR, MAX_ENTRIES
from ejcore._support import checks, counted, headings, show, warn
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.networks._lengths import Array, checked_numbers, in_units
from ejcore.networks._listing import NameIndex, labelled
from ejcore.networks._names import Name, checked_name, checked_names
from ejcore.networks._points import Points, checked_points, read_points

MAX_CELLS = MAX_ENTRIES


class DistanceTable:
    """A row for each customer and a column for each site, in whole units, or `FAR`."""

    def __init__(self, lengths: Array) -> None:
        is_far = ~(lengths < math.inf)
        lengths = np.where(is_far, 0, lengths)
        self.cells, self.scale = in_units(lengths, float(lengths.max()), "the longest distance is")
        self.widest = int(self.cells.max())
        self.cells[is_far] = FAR

    def between(self, sites: Array, customers: Array) -> Array:
        return np.asarray(self.cells[customers, sites])

    def rows(self) -> list[list[Any]]:
        """In the user's unit, with None for out of reach."""
        rows = self.scale.lengths(self.cells).astype(object)
        rows[self.cells == FAR] = None
        return list(rows.tolist())

    def __eq__(self, other: Any) -> bool:
        return (
            isinstance(other, DistanceTable)
            and self.scale == other.scale
            and np.array_equal(self.cells, other.cells)
        )


class Distances:
    """How far each site is from each customer.

    `table` is a matrix or a data frame, with a row for each customer and a column for each site.
    An empty cell, NaN or infinity means out of reach. Names are kept sorted, as a graph's are.
    """

    _sites: NameIndex
    _customers: NameIndex  # the same object, if the customers are the sites
    _measure: DistanceTable | Points

    def __init__(self, table: Any) -> None:
        if isinstance(table, Distances):
            vars(self).update(vars(table))
            return
        customers, sites, cells = _read_table(table)

        def naming(place: int) -> str:
            row, column = divmod(place, len(sites))
            return f"the distance in row {show(customers[row])} and column {show(sites[column])}"

        lengths = checked_numbers(cells, naming)
        for place in np.flatnonzero(lengths < 0)[:1].tolist():
            raise InputError(f"{naming(place)} must be at least 0, not {lengths[place]:.15g}")
        self._take_table(customers, sites, lengths.reshape(len(customers), len(sites)))

    def _take_table(self, customers: Sequence[Name], sites: Sequence[Name], lengths: Array) -> None:
        check_cells(len(customers), len(sites))
        self._customers, rows = _indexed(customers, "row")
        self._sites, columns = _indexed(sites, "column")
        self._measure = DistanceTable(lengths[np.ix_(rows, columns)])

    @classmethod
    def of_points(cls, points: Any, sites: Any = None, *, lonlat: bool = False) -> "Distances":
        """Straight lines between points, or with `lonlat` great circles in kilometres.

        Points are an (n, 2) array, named 0 to n − 1, or a data frame, named by its index. A frame
        has the columns x and y, or else lon and lat, which imply `lonlat`. Without `sites`, each
        point is a site too.
        """
        if not isinstance(lonlat, bool):
            raise InputTypeError(f"lonlat must be True or False, not {show(lonlat)}")
        names, coordinates, is_lonlat = read_points(points, "points", lonlat)
        if sites is None:
            return points_on(names, coordinates, is_lonlat)
        site_names, site_coordinates, sites_are_lonlat = read_points(sites, "sites", lonlat)
        if is_lonlat != sites_are_lonlat:
            raise InputError(
                "of the points and the sites, only one has lon and lat; if both are in degrees, "
                "give lonlat=True"
            )
        return points_on(names, coordinates, is_lonlat, (site_names, site_coordinates))

    @property
    def sites(self) -> Sequence[Name]:
        return self._sites.names

    @property
    def customers(self) -> Sequence[Name]:
        return self._customers.names

    def distance(self, site: Name, customer: Name) -> Any:
        """A number, or `math.inf` if the customer is out of the site's reach."""
        p = self._sites.numbers([checked_name(site)], "", "sites")
        q = self._customers.numbers([checked_name(customer)], "", "customers")
        (whole,) = self._measure.between(p, q)
        return math.inf if whole == FAR else self._measure.scale.length(whole)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Distances):
            return NotImplemented
        return self is other or (
            self._measure == other._measure
            and [*self.sites] == [*other.sites]
            and [*self.customers] == [*other.customers]
        )

    def __hash__(self) -> int:
        return hash((len(self.sites), len(self.customers), self.sites[0], self.customers[0]))

    def __getstate__(self) -> dict[str, Any]:
        return distances_fields(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(vars(distances_from_fields(state)))

    def __repr__(self) -> str:
        return f"<Distances{str(self).removeprefix('the distances')}>"

    def __str__(self) -> str:
        if self._sites is self._customers:
            return f"the distances between {counted(len(self.sites), 'point')}"
        sites, customers = len(self.sites), len(self.customers)
        return f"the distances from {counted(sites, 'site')} to {counted(customers, 'customer')}"


def table_on(customers: Sequence[Name], sites: Sequence[Name], lengths: Array) -> Distances:
    """From checked names, and a matrix of floats that has none below 0."""
    distances = Distances.__new__(Distances)
    distances._take_table(customers, sites, lengths)
    return distances


def points_on(
    names: Sequence[Name],
    coordinates: Array,
    lonlat: bool,
    sites: tuple[Sequence[Name], Array] | None = None,
) -> Distances:
    """From checked names, and a row (x, y) or (lon, lat) of floats for each."""
    distances = Distances.__new__(Distances)
    distances._customers, order = _indexed(names, "point")
    customers = checked_points(names, coordinates, lonlat, "point")[order]
    if sites is None:
        distances._sites, distances._measure = distances._customers, Points(customers, None, lonlat)
    else:
        distances._sites, order = _indexed(sites[0], "site")
        distances._measure = Points(
            customers, checked_points(*sites, lonlat, "site")[order], lonlat
        )
    return distances


def measure_of(distances: Distances) -> DistanceTable | Points:
    return distances._measure


def indexes_of(distances: Distances) -> tuple[NameIndex, NameIndex]:
    """Of the sites, and of the customers."""
    return distances._sites, distances._customers


def distances_fields(distances: Distances) -> dict[str, Any]:
    """Plain lists, for JSON and for pickles. Points are stored as points, and never as pairs."""
    measure = distances._measure
    fields: dict[str, Any] = {"customers": list(distances.customers)}
    if isinstance(measure, DistanceTable):
        return fields | {"sites": list(distances.sites), "table": measure.rows()}
    fields |= {"lonlat": measure.lonlat, "points": measure.customers.tolist()}
    if measure.sites is measure.customers:
        return fields
    return fields | {"sites": list(distances.sites), "site_points": measure.sites.tolist()}


def distances_from_fields(fields: dict[str, Any]) -> Distances:
    def names(key: str) -> list[Name]:
        if type(fields.get(key)) is not list:
            raise InputError(f'"{key}" must be a list')
        return checked_names(fields[key], key)

    def rows(key: str, count: int, width: int) -> Array:
        stored = fields.get(key)
        is_list = type(stored) is list and len(stored) == count
        if not (is_list and all(type(row) is list and len(row) == width for row in fields[key])):
            raise InputError(f'"{key}" must be {counted(count, "list")} of {width:,} numbers')
        cells = [cell for row in fields[key] for cell in row]
        if not set(map(type, cells)) <= {int, float, type(None)}:
            raise InputError(f'"{key}" must hold only numbers')
        return checked_numbers(cells, str).reshape(count, width)

    customers = names("customers")
    if "table" in fields:
        if fields.keys() & {"points", "site_points", "lonlat"}:
            raise InputError('the distances have both a "table" and points')
        if ((table := rows("table", len(customers), len(names("sites")))) < 0).any():
            raise InputError('"table" has a distance below 0')
        return table_on(customers, names("sites"), table)
    if type(lonlat := fields.get("lonlat")) is not bool:
        raise InputError('"lonlat" must be true or false')
    sites = None
    if fields.keys() & {"sites", "site_points"}:
        sites = names("sites"), rows("site_points", len(names("sites")), 2)
    return points_on(customers, rows("points", len(customers), 2), lonlat, sites)


def check_cells(rows: int, columns: int) -> None:
    if not rows * columns:
        raise InputError("a table of distances needs at least one row and one column")
    if rows * columns > MAX_CELLS:
        raise LimitError(
            f"a table of {rows:,} by {columns:,} distances is past the limit of {MAX_CELLS:,} "
            "cells; a Graph or Distances.of_points holds no pairs"
        )


def _read_table(table: Any) -> tuple[Sequence[Name], Sequence[Name], Any]:
    """The names of the rows and of the columns, and the cells row by row."""
    if checks.is_table(table) and hasattr(table, "index"):
        check_cells(*table.shape)
        _question_columns(list(map(str, table.columns)))
        names = checked_names(table.index, "the index")
        return names, checked_names(table.columns, "the columns"), table.to_numpy()
    if hasattr(table, "tocoo"):
        raise InputTypeError(
            "a sparse matrix does not tell a distance of 0 from out of reach; give a dense one, "
            "with NaN or infinity for out of reach"
        )
    if isinstance(table, list | tuple) and all(np.ndim(row) == 1 for row in table):
        for number, row in enumerate(table):
            if len(row) != len(table[0]):
                cells = counted(len(row), "cell")
                raise InputError(f"row {number:,} has {cells}, but row 0 has {len(table[0]):,}")
        check_cells(len(table), len(table[0]) if table else 0)
        return range(len(table)), range(len(table[0])), [cell for row in table for cell in row]
    if not isinstance(table, np.ndarray):
        raise InputTypeError(
            "a table of distances must be a matrix or a pandas data frame, with a row for each "
            f"customer and a column for each site, not {show(table)}"
        )
    if table.ndim != 2:
        raise InputError(f"a table must have rows and columns, not the shape {table.shape}")
    check_cells(*table.shape)
    return range(table.shape[0]), range(table.shape[1]), table


def _question_columns(names: list[str]) -> None:
    """Frames of points and of pairs hold only numbers too, and would pass for wide tables."""
    reading = f"each of the columns {show(names)} is read as a site"
    if headings.names_points(names):
        warn(f"{reading}; if they are coordinates, pass the frame to Distances.of_points")
    elif 0 < sum(headings.has_word(name, headings.LENGTH_WORDS) for name in names) < len(names) - 1:
        warn(
            f"{reading}; if each row is a pair, pass "
            "frame.pivot(index=customer, columns=site, values=distance)"
        )


def _indexed(names: Sequence[Name], noun: str) -> tuple[NameIndex, Array]:
    """The names sorted, and where each of those stood."""
    if not len(names):
        raise InputError(f"distances need at least one {noun}")
    if isinstance(names, range) and names.step == 1:
        return NameIndex(names), np.arange(len(names))
    ordered, places = labelled(names)
    if len(ordered) < len(names):
        twice = int((np.bincount(places) > 1).argmax())
        first, second = np.flatnonzero(places == twice)[:2].tolist()
        raise InputError(
            f"the {noun} {show(ordered[twice])} is given twice, at the places {first:,} and "
            f"{second:,} (counted from 0)"
        )
    return NameIndex(ordered), np.argsort(places)
