"""Draws every node in the colour of its service area, with the routes and the sites on top."""

from collections.abc import Collection
from math import sqrt
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ejcore.networks import Array, Installation, Name, listed, resources_of, sorted_names
from ejcore.plot import styles
from ejcore.plot._subject import Areas, Subject
from ejcore.plot.canvas import Canvas, axes_on, finish, xy
from ejcore.plot.graphs._positions import positions
from ejcore.plot.styles import AREAS, FONT_SIZE, GREY, INK, MOST_VECTORS, RED

MOST_NAMED = 60
MOST_LETTERS = 24  # of a name
WIDTH_FOR_ROUTES = 5  # of a node, in points
WIDTH_FOR_FULL_MARKS = 22


def draw(subject: Subject, areas: Areas, target: Axes | Figure) -> Axes:
    ax = axes_on(target, (7, 6.4) if len(areas.server) <= 400 else (10, 9.2))
    drawing = _Drawing(ax, subject.installation)
    drawing.draw_nodes(areas)
    drawing.draw_links(areas)
    drawing.draw_sites()
    return finish(ax, subject.title, drawing.legend)


class _Drawing(Canvas):
    font_size = FONT_SIZE - 1

    def __init__(self, ax: Axes, now: Installation) -> None:
        self.now = now
        self.points, self.tiles, may_wrap, sites = positions(now.placement.network)
        self.sites = self.points if sites is None else sites
        self.links = np.zeros((0, 2), int)
        if now.reach.has_links:
            self.links = listed(now.placement.network).links()
        spread = np.ptp(xy(self.points), axis=0).max() or 1
        lengths = abs(np.subtract(*self.points[self.links.T]))
        self.hop = float(np.median(lengths)) if lengths.any() else spread
        # Long links are taken to wrap only if they are few, unlike a queen's moves.
        few_are_long = np.isclose(lengths, self.hop).sum() > 0.6 * len(lengths)
        self.may_wrap = may_wrap and (self.tiles is not None or few_are_long)
        # The room that a node has: a usual link, or less if the nodes are crowded.
        room = min(self.hop or spread, spread / sqrt(len(self.points)))
        frame = np.concatenate([self.points, self.sites] if self.tiles is None else self.tiles)
        super().__init__(ax, frame, room / 2, {})
        self.width = float(room) * self.unit  # in points
        self.scale = min(1, max(0.25, self.width / WIDTH_FOR_FULL_MARKS))

    def points_of(self, nodes: Collection[Name]) -> Array:
        numbers = self.now.numbers(list(nodes))
        return np.asarray(self.sites[numbers[numbers >= 0]])

    def draw_nodes(self, areas: Areas) -> None:
        is_dead = np.zeros(len(self.points), bool)
        if self.now.reach.sites_are_elements:
            is_dead = self.now.mask(self.now.dead)
        colours = np.array(AREAS, object)[_area_colours(areas.server, self.links)]
        if (areas.server >= 0).any():
            self.explain(*styles.AREA)
        for (colour, label), is_such in (
            (styles.NO_DEMAND, ~self.now.is_client & ~is_dead),
            (styles.SERVED[0], areas.is_unserved),
            (styles.DEAD, is_dead),
        ):
            if is_such.any():
                colours[is_such] = colour
                self.explain(colour, label)
        style: dict[str, Any] = {"label": "_nodes", "rasterized": len(colours) > MOST_VECTORS}
        if self.tiles is None:
            size = min(14, max(1.5, 0.45 * self.width))
            style |= {"edgecolors": GREY, "linewidths": size / 30, "zorder": 2.5}
            self.ax.scatter(
                self.points.real, self.points.imag, s=size**2, c=colours.tolist(), **style
            )
        else:
            style |= {"edgecolors": "#00000030", "linewidths": min(0.5, self.width / 40)}
            tiles = list(map(xy, self.tiles))
            self.ax.add_collection(PolyCollection(tiles, fc=colours.tolist(), **style))

    def draw_links(self, areas: Areas) -> None:
        now = self.now
        if not now.reach.has_links:
            return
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
        lengths, widths = abs(starts - ends), np.broadcast_to(widths, len(links))
        wraps = self.may_wrap & (lengths > 1.9 * self.hop)
        stub = (starts - ends)[wraps] / lengths[wraps] * self.hop / 2
        froms = np.concatenate([starts[~wraps], starts[wraps], ends[wraps]])
        tos = np.concatenate([ends[~wraps], starts[wraps] + stub, ends[wraps] - stub])
        widths = np.concatenate([widths[~wraps], widths[wraps], widths[wraps]])
        segments: Any = xy(np.stack([froms, tos], axis=1))
        lines = LineCollection(segments, colors=colour, linewidths=widths, capstyle="round")
        lines.set(label=f"_{label}", rasterized=len(links) > MOST_VECTORS)
        self.ax.add_collection(lines)
        self.legend[label] = Line2D([], [], color=colour, linewidth=max(0.8, widths.mean()))

    def draw_sites(self) -> None:
        """Name all nodes if they are few, or else the sites, or else only what has changed."""
        now, resources = self.now, resources_of(self.now.placement)
        is_changed = now.mask([*now.failed, *now.dead, *now.replacements])
        usual = styles.SURVIVOR._replace(face=INK) if is_changed.any() else styles.RESOURCE
        for mark, nodes in styles.site_marks(now, resources, usual).items():
            self.mark(sorted_names(nodes), mark)
        is_new = now.is_placed & ~now.mask(now.existing) & bool(now.existing)
        for is_named in now.mask(None), now.is_placed | is_changed, is_changed | is_new:
            if is_named.sum() <= MOST_NAMED:
                chosen = map(now.reach.sites.__getitem__, np.flatnonzero(is_named).tolist())
                names = {p: _text(p) for p in chosen}
                if sum(map(len, names.values())) <= 6 * MOST_NAMED:
                    self.name(names)
                    return


def _text(name: object) -> str:
    """Control codes would make an SVG file unreadable."""
    text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(name)[: MOST_LETTERS + 1])
    return text if len(text) <= MOST_LETTERS else text[: MOST_LETTERS - 1] + "…"


def _area_colours(server: Array, links: Array) -> Array:
    """An index into AREAS for each node. Areas that touch differ, as far as the colours go."""
    if not len(links):
        return np.asarray(np.unique(server, return_inverse=True)[1] % len(AREAS))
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
