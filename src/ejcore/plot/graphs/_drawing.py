"""Draws every node in the colour of its service area, with the routes and the sites on top."""

from math import sqrt
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ejcore.networks import Array, listed
from ejcore.plot import styles
from ejcore.plot._subject import Areas, Subject
from ejcore.plot.graphs._positions import positions
from ejcore.plot.styles import AREAS, FONT_SIZE, GREY, INK, MOST_VECTORS, RED, Legend, Mark

MOST_NAMED = 60
MOST_LETTERS = 24  # of a name
WIDTH_FOR_ROUTES = 5  # of a node, in points
WIDTH_FOR_FULL_MARKS = 22


def draw(ax: Axes, subject: Subject, areas: Areas, own_figure: Figure | None) -> Axes:
    if own_figure:
        own_figure.set_size_inches((7, 6.4) if len(areas.server) <= 400 else (10, 9.2))
    drawing = _Drawing(ax, subject, areas)
    drawing.draw_nodes()
    drawing.draw_links()
    drawing.draw_sites()
    drawing.write_names()
    styles.finish(ax, subject.title, drawing.legend)
    return ax


class _Drawing:
    def __init__(self, ax: Axes, subject: Subject, areas: Areas) -> None:
        self.ax, self.now, self.areas, self.legend = ax, subject.installation, areas, Legend()
        self.points, self.tiles, self.may_wrap = positions(self.now.placement.network)
        self.links = listed(self.now.placement.network).links()
        spread = np.ptp(_xy(self.points), axis=0).max() or 1
        lengths = self._lengths(self.links)
        # The room that a node has: a usual link, or less if the nodes are crowded.
        self.hop = float(np.median(lengths)) if lengths.any() else spread
        room = min(self.hop or spread, spread / sqrt(len(self.points)))
        corners = _xy(self.points if self.tiles is None else np.concatenate(self.tiles))
        low, high = corners.min(axis=0) - room / 2, corners.max(axis=0) + room / 2
        self.width = float(room) * styles.frame_axes(ax, low, high)  # in points
        self.scale = min(1, max(0.25, self.width / WIDTH_FOR_FULL_MARKS))

    def _lengths(self, links: Array) -> Array:
        return np.asarray(abs(self.points[links[:, 0]] - self.points[links[:, 1]]))

    def draw_nodes(self) -> None:
        now, server = self.now, self.areas.server
        colours = np.array(AREAS, object)[_area_colours(server, self.links)]
        if (server >= 0).any():
            self.legend[styles.AREA] = Patch(facecolor=AREAS[0])
        for (colour, label), is_such in (
            (styles.NO_DEMAND, ~now.is_client & ~now.mask(now.dead)),
            (styles.SERVED[0], self.areas.is_unserved),
            (styles.DEAD, now.mask(now.dead)),
        ):
            if is_such.any():
                colours[is_such] = colour
                self.legend[label] = Patch(facecolor=colour, edgecolor=GREY, linewidth=0.4)
        style: dict[str, Any] = {"label": "_nodes", "rasterized": len(colours) > MOST_VECTORS}
        if self.tiles is None:
            size = min(14, max(1.5, 0.45 * self.width))
            edges: dict[str, Any] = {"edgecolors": GREY, "linewidths": size / 30, "zorder": 2.5}
            x, y = _xy(self.points).T
            self.ax.scatter(x, y, s=size**2, c=colours.tolist(), **edges, **style)
        else:
            edges = {"edgecolors": "#00000030", "linewidths": min(0.5, self.width / 40)}
            tiles = list(map(_xy, self.tiles))
            self.ax.add_collection(PolyCollection(tiles, fc=colours.tolist(), **edges, **style))

    def draw_links(self) -> None:
        now, areas = self.now, self.areas
        if self.tiles is None:
            self._stroke(now.listing.links(), "#c8c8c8", 0.6 * self.scale, "link")
        if self.width >= WIDTH_FOR_ROUTES and len(areas.links):
            widths = self.scale * (0.5 + 2 * np.sqrt(areas.link_loads / areas.link_loads.max()))
            self._stroke(areas.links, "#666666", 0.7 * widths, "routes, wider with load")
        dead = now.numbers([end for link in now.dead_links for end in link]).reshape(-1, 2)
        self._stroke(dead[dead.min(axis=1) >= 0], RED, 2.2, styles.DEAD_LINK.label)

    def _stroke(self, links: Array, colour: str, widths: Any, label: str) -> None:
        """A link that wraps round is drawn as a stub at each end, pointing out of the picture."""
        if not len(links):
            return
        starts, ends = self.points[links.T]
        lengths, widths = self._lengths(links), np.broadcast_to(widths, len(links))
        wraps = self.may_wrap & (lengths > 1.9 * self.hop) & self._has_few_long_links()
        stub = ((starts - ends) / np.maximum(lengths, 1e-12) * self.hop / 2)[wraps]
        froms = np.concatenate([starts[~wraps], starts[wraps], ends[wraps]])
        tos = np.concatenate([ends[~wraps], starts[wraps] + stub, ends[wraps] - stub])
        widths = np.concatenate([widths[~wraps], widths[wraps], widths[wraps]])
        segments: Any = _xy(np.stack([froms, tos], axis=1))
        lines = LineCollection(segments, colors=colour, linewidths=widths, capstyle="round")
        lines.set(label=f"_{label}", rasterized=len(links) > MOST_VECTORS)
        self.ax.add_collection(lines)
        self.legend[label] = Line2D([], [], color=colour, linewidth=max(0.8, widths.mean()))

    def _has_few_long_links(self) -> bool:
        """Long links are taken to wrap only if they are few, unlike a queen's moves."""
        lengths = self._lengths(self.links)
        return self.tiles is not None or bool(np.isclose(lengths, self.hop).mean() > 0.6)

    def draw_sites(self) -> None:
        now = self.now
        is_old, is_down = now.mask(now.existing), now.mask([*now.failed, *now.dead])
        is_changed = bool(is_down.any() or now.replacements)
        resource = styles.SURVIVOR._replace(face=INK) if is_changed else styles.RESOURCE
        for mark, is_such in (
            (styles.SPARE, now.is_host & (now.spares is not None)),
            (styles.UNAVAILABLE, now.mask(now.unavailable) | now.mask(now.failed) & ~now.is_placed),
            (styles.EXISTING, is_old),
            (styles.NEW if now.existing else resource, now.is_placed & ~is_old & ~is_down),
            (styles.FAILED, now.is_placed & now.mask(now.failed) & ~now.mask(now.dead)),
            (styles.DEAD_RESOURCE, now.is_placed & now.mask(now.dead)),
            (styles.REPLACEMENT, now.mask(now.replacements)),
        ):
            self._mark(self.points[is_such], mark)

    def _mark(self, points: Array, mark: Mark) -> None:
        if len(points):
            marks = mark.drawn(_xy(points), self.scale)
            self.ax.add_artist(marks).set_zorder(2.8)  # above the nodes, and below their names
            self.legend[mark.label] = mark.drawn(_xy(points[:0]), 1)

    def write_names(self) -> None:
        """Name all nodes if they are few, or else the sites, or else only what has changed."""
        now = self.now
        is_changed = now.mask([*now.failed, *now.dead, *now.replacements])
        is_new = now.is_placed & ~now.mask(now.existing) & bool(now.existing)
        for is_named in now.mask(None), now.is_placed | is_changed, is_changed | is_new:
            names = [_text(name) for name in now.listing.named(np.flatnonzero(is_named))]
            if len(names) <= MOST_NAMED and sum(map(len, names)) <= 6 * MOST_NAMED:
                break
        else:
            return
        for name, (x, y) in zip(names, _xy(self.points[is_named]), strict=True):
            styles.write(self.ax, name, (x, y), size=FONT_SIZE - 1)


def _xy(points: Array) -> Array:
    return np.stack([points.real, points.imag], axis=-1)


def _text(name: object) -> str:
    """Control codes would make an SVG file unreadable."""
    text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(name)[: MOST_LETTERS + 1])
    return text if len(text) <= MOST_LETTERS else text[: MOST_LETTERS - 1] + "…"


def _area_colours(server: Array, links: Array) -> Array:
    """An index into AREAS for each node. Areas that touch differ, as far as the colours go."""
    touching: dict[int, set[int]] = {}
    pairs = server[links]
    for p, q in pairs[(pairs[:, 0] != pairs[:, 1]) & (pairs.min(axis=1) >= 0)].tolist():
        touching.setdefault(p, set()).add(q)
        touching.setdefault(q, set()).add(p)
    colours = np.full(len(server), -1)
    for turn, area in enumerate(sorted(touching, key=lambda area: -len(touching[area]))):
        near = colours[list(touching[area])].tolist()
        choices = [(turn + i) % len(AREAS) for i in range(len(AREAS))]
        colours[area] = min(choices, key=near.count)
    return np.asarray(np.maximum(colours[server], 0))
