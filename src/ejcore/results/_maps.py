"""Writes a table of H3 cells or of points on the globe as GeoJSON, by the rules of RFC 7946."""

import json
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ejcore._support import show
from ejcore.errors import InputError
from ejcore.networks import Array, Graph, h3_outline, h3_text, points_of, reach_of
from ejcore.results._tables import NODE_COLUMNS, Table

DECIMALS = 7  # of a degree: about a centimetre, and the smallest cell is a metre wide
# GitHub, geojson.io and Mapbox colour a feature by its `fill`. These are safe for the colour-blind.
ROLE_FILLS = {
    "resource": "#0072b2",
    "existing": "#0072b2",
    "new": "#e69f00",
    "replacement": "#e69f00",
    "failed": "#1a1a1a",
    "dead": "#1a1a1a",
}
SERVED_FILL, UNSERVED_FILL, IDLE_FILL = "#86b9e0", "#cc79a7", "#ececec"

Ring = list[tuple[float, float]]  # longitude and latitude


def check_map(network: object) -> None:
    """Refuse a network that has no map."""
    if (points := points_of(network)) and points[2]:
        return
    advice = (
        "make the graph with Graph.from_h3 (--h3), give the points longitudes and latitudes, or "
        "draw a picture with plot (--plot)"
    )
    if not isinstance(network, Graph):
        raise InputError(f"a map needs H3 cells or degrees, not {network or 'the plane'}; {advice}")
    for node in network:
        if h3_text(node) is None:
            raise InputError(f"a map needs H3 cells, and {show(node)} is none; {advice}")


def as_geojson(tables: list[Table], network: object) -> str:
    """A feature for each row."""
    check_map(network)
    rows = [
        dict(zip(table, values, strict=True))
        for table in tables
        for values in zip(*table.values(), strict=True)
    ]
    points = points_of(network)
    features = _points(rows, network, *points[:2]) if points and points[2] else map(_cell, rows)
    lines = (json.dumps({"type": "Feature", **each}, separators=(",", ":")) for each in features)
    return '{"type":"FeatureCollection","features":[\n' + ",\n".join(lines) + "\n]}"


def _cell(row: dict[str, Any]) -> dict[str, Any]:
    """Cells are named in text, since JavaScript would round an int."""
    row |= {key: h3_text(row[key]) for key in NODE_COLUMNS if isinstance(row.get(key), int)}
    return {
        "id": row["node"],
        "geometry": _geometry(h3_outline(row["node"])),
        "properties": row | {"fill": _fill(row), "stroke-width": 0.3},
    }


def _points(
    rows: list[dict[str, Any]], network: object, elements: Array, sites: Array
) -> Iterator[dict[str, Any]]:
    reach, names = reach_of(network, 1), [row["node"] for row in rows]
    numbers = reach.find_elements(names, "the rows"), reach.find_sites(names, "the rows")
    for row, element, site in zip(rows, *numbers, strict=True):
        is_site = row.get("role") in ROLE_FILLS
        longitude, latitude = (sites[site] if is_site else elements[element]).tolist()
        longitude -= 360 * round(longitude / 360)
        style = {"marker-color": _fill(row), "marker-size": "large" if is_site else "small"}
        geometry = {"type": "Point", "coordinates": [longitude, latitude]}
        yield {"geometry": geometry, "properties": row | style}


def _fill(row: dict[str, Any]) -> str:
    if row.get("role") in ROLE_FILLS:
        return ROLE_FILLS[row["role"]]
    if not row.get("demand", True):
        return IDLE_FILL
    return SERVED_FILL if row.get("served") else UNSERVED_FILL


def _geometry(outline: Ring) -> dict[str, Any]:
    """A cell that the antimeridian crosses is cut in two there."""
    ring = _unwrapped([*outline, outline[0]])
    if turn := round((ring[-1][0] - ring[0][0]) / 360):
        # The cell holds a pole, so its outline goes once round the Earth. Three turns of the
        # outline span the map wherever they start, and the map's edge closes them.
        ring = [(x + 360 * turn * lap, y) for lap in (-1, 0, 1) for x, y in ring[:-1]]
        ring += [(ring[-1][0], 90.0 * turn), (ring[0][0], 90.0 * turn), ring[0]]
    parts = []
    for shift in (0,) if turn else (0, -360, 360):
        part = _clipped(_clipped([(x + shift, y) for x, y in ring], 1), -1)
        part = [(round(x, DECIMALS), round(y, DECIMALS)) for x, y in part]
        if len({x for x, _ in part}) > 1:
            parts.append([part])
    if len(parts) == 1:
        return {"type": "Polygon", "coordinates": parts[0]}
    return {"type": "MultiPolygon", "coordinates": parts}


def _unwrapped(ring: Ring) -> Ring:
    """The same points, with no step of more than half a turn."""
    steady = ring[:1]
    for x, y in ring[1:]:
        steady.append((x + 360 * round((steady[-1][0] - x) / 360), y))
    return steady


def _clipped(ring: Ring, side: int) -> Ring:
    """The part of a closed ring that lies within the map's east edge (1) or west edge (−1)."""
    kept: Ring = []
    for (x, y), (next_x, next_y) in pairwise(ring):
        if side * x <= 180:
            kept.append((x, y))
        if (side * x - 180) * (side * next_x - 180) < 0:
            kept.append((side * 180.0, y + (next_y - y) * (side * 180 - x) / (next_x - x)))
    return kept + kept[:1]
