"""Points in the plane or on the globe, as the vectors between which the kernel measures."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ejcore._searches.points import PointTree, between
from ejcore._support import checks, show
from ejcore._support.headings import LATITUDES, LONGITUDES
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.networks._lengths import Array, Scale, checked_numbers
from ejcore.networks._listing import MAX_NODES
from ejcore.networks._names import Name, checked_names

EARTH_DIAMETER = 12_742_017_600_000  # in micrometres, from the mean radius of 6,371.0088 km
GLOBE_SCALE = Scale(9)
PLANE_DIGITS = 13  # of the greatest coordinate; a float's other digits absorb its errors
MAX_COORDINATE = 10**PLANE_DIGITS - 1
TERMS = 9  # of the series of a sine or a cosine, up to 45°


class Points:
    """`customers` and `sites` hold the coordinates as given, and may be one array."""

    def __init__(self, customers: Array, sites: Array | None, lonlat: bool) -> None:
        self.customers, self.lonlat = customers, lonlat
        self.sites = customers if sites is None else sites
        if lonlat:
            self.scale, self.diameter, self.widest = GLOBE_SCALE, EARTH_DIAMETER, 2 * EARTH_DIAMETER
        else:
            greatest = float(max(abs(customers).max(), abs(self.sites).max()))
            self.scale, self.diameter = Scale.fitting(greatest, "a coordinate is", PLANE_DIGITS), 0
            self.widest = 3 * self.scale.whole(greatest) + 3
        self.customer_vectors = self._vectors(customers)
        self.site_vectors = self.customer_vectors if sites is None else self._vectors(sites)

    def _vectors(self, points: Array) -> Array:
        if not self.lonlat:
            return np.column_stack([points * float(10**self.scale.decimals), np.zeros(len(points))])
        (east, front), (up, across) = map(_sine_and_cosine, points.T)
        return np.column_stack([across * front, across * east, up])

    @cached_property
    def customer_tree(self) -> PointTree:
        return PointTree(self.customer_vectors, self.diameter)

    @cached_property
    def site_tree(self) -> PointTree:
        if self.sites is self.customers:
            return self.customer_tree
        return PointTree(self.site_vectors, self.diameter)

    def between(self, sites: Array, customers: Array) -> Array:
        return between(self.site_vectors[sites], self.customer_vectors[customers], self.diameter)

    def __eq__(self, other: Any) -> bool:
        return (
            isinstance(other, Points)
            and self.lonlat == other.lonlat
            and (self.sites is self.customers) == (other.sites is other.customers)
            and np.array_equal(self.customers, other.customers)
            and np.array_equal(self.sites, other.sites)
        )


def _sine_and_cosine(degrees: Array) -> tuple[Array, Array]:
    """By their series, since the last digit of a library's sine differs between platforms."""
    quarters = np.rint(degrees / 90)
    angle = (degrees - 90 * quarters) * (math.pi / 180)
    square, sine, cosine = angle * angle, np.ones(len(angle)), np.ones(len(angle))
    for k in range(2 * TERMS, 0, -2):
        sine, cosine = 1 - sine * square / (k * (k + 1)), 1 - cosine * square / (k * (k - 1))
    sine = sine * angle
    turns, turned = quarters.astype(int) % 4, [sine, cosine, -sine, -cosine]
    return np.choose(turns, turned), np.choose((turns + 1) % 4, turned)


def read_points(points: Any, what: str, lonlat: bool) -> tuple[Sequence[Name], Array, bool]:
    """The names, a row of two floats for each, and whether those are longitude and latitude."""
    names: Sequence[Name]
    if checks.is_table(points):
        columns, lonlat = _coordinate_columns(points, what, lonlat)
        names = range(len(columns[0]))
        if hasattr(points, "index"):
            names = checked_names(points.index, f"the index of the {what}")
    elif isinstance(points, np.ndarray):
        if points.shape[1:] != (2,):
            raise InputError(f"{what} must have the shape (n, 2), not {points.shape}")
        names, columns = range(len(points)), [points[:, 0], points[:, 1]]
    elif isinstance(points, list | tuple | dict):
        is_named = isinstance(points, dict)
        names = checked_names(points, what) if is_named else range(len(points))
        pairs = list(points.values() if isinstance(points, dict) else points)
        for name, pair in zip(names, pairs, strict=True):
            if not (isinstance(pair, list | tuple | np.ndarray) and np.shape(pair) == (2,)):
                raise InputError(f"{show(name)}, in {what}, must be two numbers, not {show(pair)}")
        columns = [[pair[axis] for pair in pairs] for axis in (0, 1)]
    else:
        raise InputTypeError(f"{what} must be an (n, 2) array or a data frame, not {show(points)}")
    if len(names) > MAX_NODES:
        raise LimitError(f"{len(names):,} {what} are past the limit of {MAX_NODES:,}")

    def naming(row: int) -> str:
        return f"each coordinate in row {show(names[row])} of the {what}"

    return names, np.column_stack([checked_numbers(each, naming) for each in columns]), lonlat


def _coordinate_columns(frame: Any, what: str, lonlat: bool) -> tuple[list[Any], bool]:
    columns = checks.columns_of(frame)
    spelled = [str(name).strip().lower() for name, _ in columns]

    def pair(*choices: set[str]) -> list[Any]:
        places = [[i for i, name in enumerate(spelled) if name in each] for each in choices]
        return [columns[i][1] for (i,) in places] if {*map(len, places)} == {1} else []

    in_degrees, in_the_plane = pair(LONGITUDES, LATITUDES), pair({"x"}, {"y"})
    if in_degrees and (lonlat or not in_the_plane):
        return in_degrees, True
    if in_the_plane or spelled == ["0", "1"]:
        return in_the_plane or [cells for _, cells in columns], lonlat
    raise InputError(
        f"the {what} must have one each of the columns x and y, or lon and lat, not "
        f"{show([name for name, _ in columns])}"
    )


def checked_points(names: Sequence[Name], points: Array, lonlat: bool, noun: str) -> Array:
    limits = (360, 90) if lonlat else (MAX_COORDINATE, MAX_COORDINATE)
    for row, axis in np.argwhere(~(abs(points) <= limits))[:1].tolist():
        coordinate = ("the longitude", "the latitude")[axis] if lonlat else "xy"[axis]
        subject, value = f"{coordinate} of the {noun} {show(names[row])}", points[row, axis]
        if math.isnan(value):
            raise InputError(f"{subject} is missing")
        if not lonlat:
            raise LimitError(f"{subject} is {value:.15g}, past the limit of ±{MAX_COORDINATE:,}")
        advice = "; the longitude comes first" * bool(axis and abs(points[:, 0]).max() <= 90)
        raise InputError(f"{subject} is {value:.15g}, which is past ±{limits[axis]}{advice}")
    return np.asarray(points + 0.0)  # which leaves no negative zero
