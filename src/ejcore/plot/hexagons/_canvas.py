"""A piece of the lattice on matplotlib axes."""

from collections.abc import Iterable, Sequence
from math import ceil, floor
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Bbox
from numpy.typing import NDArray

from ejcore._geometry import Hexagon
from ejcore._support import Node
from ejcore.plot.hexagons import _shapes
from ejcore.plot.hexagons._shapes import ROW_HEIGHT, TILE_CORNERS, Loop, Point, projected
from ejcore.plot.styles import (
    FONT_SIZE,
    GREY,
    INK,
    LETTER_WIDTH,
    MOST_VECTORS,
    WHITE,
    Legend,
    Mark,
    frame_axes,
    write,
)

MOST_TILES_ACROSS = 90  # a wider view is drawn in straight polygons, whose cost ignores t
FAR = 10**9  # past this, positions are measured from a node in view, which keeps them exact
NAME_SIDES = ((0, -1), (0, 1), (1, 0), (-1, 0), (0.7, -1), (-0.7, -1), (0.7, 1), (-0.7, 1))


class Canvas:
    """Axes that keep `frame` in sight. Whatever is drawn with a label enters `legend`.

    A `flipped` canvas has y running down, which undoes the flip of a network with `axes=120`.
    """

    def __init__(
        self,
        ax: Axes,
        frame: Sequence[Node],
        legend: Legend | None = None,
        margin: float = 0.8,
        *,
        flipped: bool = False,
    ) -> None:
        self.ax = ax
        self.legend = {} if legend is None else legend
        self.origin = (0, 0)
        self._clip: PathPatch | None = None
        self._up = -1 if flipped else 1
        if max(map(abs, Hexagon.around(frame))) > FAR:
            self.origin = min(frame)
        across = max(_shapes.extent(frame))
        self.tiled = across <= MOST_TILES_ACROSS
        margin = max(margin, across / 50)
        points = self.place(frame)
        (left, bottom), (right, top) = low, high = (
            points.min(axis=0) - margin,
            points.max(axis=0) + margin,
        )
        self.hop = frame_axes(ax, low, high)  # the length of a hop, in points
        ax.add_artist(PathPatch(Path.unit_rectangle(), transform=ax.transAxes, fc=WHITE, lw=0))
        self.sight = [self._node_at(u, v) for u in (left, right) for v in (bottom, top)]
        self.mark_scale = 1.0
        self._marked = self.place([])

    def _node_at(self, u: float, v: float) -> Node:
        y = self._up * v / ROW_HEIGHT
        return self.origin[0] + round(u - y / 2), self.origin[1] + round(y)

    def local(self, nodes: Iterable[Point]) -> list[Point]:
        x0, y0 = self.origin
        return [(x - x0, y - y0) for x, y in nodes]

    def place(self, nodes: Iterable[Point]) -> NDArray[np.float64]:
        return projected(self.local(nodes)) * (1, self._up)

    def in_sight(self, nodes: Sequence[Node]) -> list[Node]:
        points, (low, high) = self.place(nodes), self.ax.viewLim.get_points()
        seen = ((low < points) & (points < high)).all(axis=1)
        return [node for node, is_seen in zip(nodes, seen, strict=True) if is_seen]

    # Outlines, measured from the origin.

    def around(self, hexagons: Iterable[Hexagon]) -> list[Loop]:
        """The outlines of disjoint hexagons of nodes, which follow the tiles if those are shown."""
        if not self.tiled:
            return self.straight(hexagons, 0.5)
        return self.tiles(node for hexagon in hexagons for node in hexagon.nodes())

    def tiles(self, nodes: Iterable[Node]) -> list[Loop]:
        x0, y0 = self.origin
        return _shapes.tile_outlines((x - x0, y - y0) for x, y in nodes)

    def rim(self, nodes: Iterable[Node]) -> list[Loop]:
        """The outline of the nodes that damage has left of a ball."""
        x0, y0 = self.origin
        return _shapes.rim_outlines(((x - x0, y - y0) for x, y in nodes), 0.25)

    def straight(self, hexagons: Iterable[Hexagon], margin: float = 0.25) -> list[Loop]:
        x0, y0 = self.origin
        return [_shapes.straight_outline(_shapes.moved(h, -x0, -y0), margin) for h in hexagons]

    def balls(self, centres: Iterable[Node], t: int) -> list[Loop]:
        return self.straight(Hexagon.ball(centre, t) for centre in centres)

    def cells(self, centres: Iterable[Node], t: int) -> list[Loop]:
        [shape] = self.around([Hexagon.ball(self.origin, t)])
        return [[(x + dx, y + dy) for dx, dy in shape] for x, y in self.local(centres)]

    # Layers, from the bottom up in the order of the calls.

    def clip(self, loops: list[Loop]) -> None:
        """Keep later fills and lines within these loops, if there are any."""
        self._clip = None
        if loops:  # SVG obeys a clip path in place of the axes' edges, so it must lie within them
            in_sight = self._path(loops).clip_to_bbox(self.ax.viewLim)
            self._clip = PathPatch(in_sight, transform=self.ax.transData)

    def fill(self, loops: list[Loop], colour: str, label: str = "") -> None:
        if loops:
            self._add(self._path(loops), facecolor=colour, linewidth=0)
            self.legend.setdefault(label, Patch(facecolor=colour))

    def explain_blank(self, label: str) -> None:
        self.legend.setdefault(label, Patch(facecolor=WHITE, edgecolor=GREY, linewidth=0.6))

    def stroke(
        self,
        loops: Sequence[Sequence[Point]],
        colour: str,
        width: float,
        label: str = "",
        *,
        closed: bool = True,
        dashes: str = "-",
    ) -> None:
        if loops:
            style: dict[str, Any] = {"color": colour, "linestyle": dashes}
            width_here = width * self.mark_scale
            self._add(self._path(loops, closed), fill=False, linewidth=width_here, **style)
            self.legend.setdefault(label, Line2D([], [], linewidth=width, **style))

    def honeycomb(self) -> None:
        """Outline every tile, if there is room. Each gets three sides, and shares the others."""
        if not self.tiled:
            return
        (left, bottom), (right, top) = self.ax.viewLim.get_points()
        bottom, top = sorted((self._up * bottom, self._up * top))
        lines = []
        for y in range(floor(bottom / ROW_HEIGHT) - 1, ceil(top / ROW_HEIGHT) + 1):
            row = range(floor(left - y / 2) - 1, ceil(right - y / 2) + 1)
            lines += [[(x + a / 3, y + b / 3) for a, b in TILE_CORNERS[:4]] for x in row]
        self._add(self._path(lines, False), fill=False, color=INK, alpha=0.13, linewidth=0.4)

    def _add(self, path: Path, **style: Any) -> None:
        patch = PathPatch(path, joinstyle="round", snap=False, **style)
        patch.set_rasterized(len(path) > MOST_VECTORS)
        self.ax.add_artist(patch)  # add_patch would walk every side, to find limits we have set
        if self._clip:
            patch.set_clip_path(self._clip)

    def mark(self, nodes: Sequence[Point], mark: Mark, least: float = 0) -> None:
        """However small the other marks are, these are at least `least` points wide."""
        if not nodes:
            return
        points = self.place(nodes)
        self._marked = np.concatenate([self._marked, points])
        self.ax.add_artist(mark.drawn(points, max(self.mark_scale, least / mark.size)))
        self.legend.setdefault(mark.label, mark.drawn(points[:0], 1))

    def write(self, at: Point, text: str, offset: Point = (0, -11), colour: str = INK) -> None:
        """Text that is centred `offset` points from a place in the lattice."""
        [(u, v)] = self.place([at])
        write(self.ax, text.replace("-", "−"), (u, v), offset, colour)

    def name(self, names: dict[Node, str], sparing: Sequence[Node] = ()) -> None:
        """Write each name below, above or beside its node, wherever it hides the least.

        Names keep off the tiles of `sparing`.
        """
        points, spared = self.place(names) * self.hop, self.place(sparing) * self.hop
        taken = [Bbox([p - 5, p + 5]) for p in [*self._marked * self.hop, *spared]]
        for (node, name), point in zip(names.items(), points, strict=True):
            half = np.array([LETTER_WIDTH * len(name) / 2, 0.62 * FONT_SIZE])
            gap = max(6, 0.6 * self.hop) if node in sparing else 6
            offsets = [(u * (half[0] + gap + 1), v * (half[1] + gap)) for u, v in NAME_SIDES]
            boxes = {at: Bbox([point + at - half, point + at + half]) for at in offsets}
            best = min((box.count_overlaps(taken), i) for i, box in enumerate(boxes.values()))[1]
            taken.append(boxes[offsets[best]])
            self.write(node, name, offsets[best])

    def border(self) -> None:
        """Sets the view apart from its neighbours."""
        style: dict[str, Any] = {"fill": False, "ec": GREY, "lw": 0.6, "clip_on": False}
        self.ax.add_artist(PathPatch(Path.unit_rectangle(), transform=self.ax.transAxes, **style))

    def caption(self, text: str) -> None:
        """A line below the view, broken before a node too long to share it."""
        text = text.replace("-", "−")
        if LETTER_WIDTH * len(text) > self.hop * self.ax.viewLim.width:
            text = text.replace(" (", "\n(")
        style: dict[str, Any] = {"ha": "center", "va": "top", "fontsize": FONT_SIZE}
        self.ax.text(0.5, -0.015, text, transform=self.ax.transAxes, **style)

    def _path(self, loops: Sequence[Sequence[Point]], closed: bool = True) -> Path:
        lines = [[*loop, loop[0]] for loop in loops] if closed else loops
        ends = np.cumsum([len(line) for line in lines])
        codes = np.full(ends[-1], Path.LINETO)
        codes[0] = codes[ends[:-1]] = Path.MOVETO
        if closed:
            codes[ends - 1] = Path.CLOSEPOLY
        return Path(projected([point for line in lines for point in line]) * (1, self._up), codes)
