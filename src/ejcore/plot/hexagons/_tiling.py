"""A piece of the lattice on matplotlib axes. A node's tile is the hexagon nearest to it."""

from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from ejcore._geometry import STEPS, Hexagon
from ejcore._support import Node
from ejcore.plot.canvas import Canvas, Legend, xy
from ejcore.plot.hexagons._shapes import Y_AXIS, Loop, Point, boundaries, extent
from ejcore.plot.styles import INK, MOST_VECTORS

Line = list[complex]  # an outline ends where it starts

MOST_TILES_ACROSS = 90  # a wider view is drawn in straight polygons, whose cost ignores t
FAR = 10**9  # past this, positions are measured from a node in view, which keeps them exact


class Tiles(Canvas):
    """Keeps the nodes of `frame` in sight. Layers lie from the bottom up in the order drawn.

    A `flipped` one has y running down, which undoes the flip of a network with `axes=120`.
    """

    def __init__(
        self,
        ax: Axes,
        frame: Sequence[Node],
        legend: Legend,
        margin: float = 0.8,
        *,
        flipped: bool = False,
    ) -> None:
        self.origin = min(frame) if max(map(abs, Hexagon.around(frame))) > FAR else (0, 0)
        self.y_axis = Y_AXIS.conjugate() if flipped else Y_AXIS
        self._steps = [dx + dy * self.y_axis for dx, dy in STEPS]
        # Corner i of a tile starts the side that faces step i.
        self._corners = [(self._steps[i - 1] + self._steps[i]) / 3 for i in range(6)]
        self._clip: PathPatch | None = None
        across = max(extent(frame))
        self.tiled = across <= MOST_TILES_ACROSS
        super().__init__(ax, self.points_of(frame), max(margin, across / 50), legend)
        self.sight = [self._node_at(u, v) for u, v in ax.viewLim.corners()]

    def at(self, p: Point) -> complex:
        return p[0] - self.origin[0] + (p[1] - self.origin[1]) * self.y_axis

    def points_of(self, nodes: Collection[Point]) -> Line:
        return list(map(self.at, nodes))

    def _node_at(self, u: float, v: float) -> Node:
        y = v / self.y_axis.imag
        return self.origin[0] + round(u - y / 2), self.origin[1] + round(y)

    def in_sight(self, nodes: Iterable[Node], margin: float = 0) -> list[Node]:
        left, bottom, right, top = map(float, self.ax.viewLim.padded(margin).extents)
        return [p for p in nodes if left < (z := self.at(p)).real < right and bottom < z.imag < top]

    def along(self, loops: list[Loop]) -> list[Line]:
        return [[self.at(p) + self._corners[i] for p, i in loop] for loop in loops]

    def tiles(self, nodes: Iterable[Node]) -> list[Line]:
        """The exact outlines of the nodes' tiles."""
        pieces, holes = boundaries(nodes)
        return self.along(pieces + holes)

    def straight(self, hexagon: Hexagon, margin: float = 0.25) -> Line:
        """Six sides, each `margin` outside the last nodes."""
        corners = hexagon.corners
        return [self.at(corners[i]) + margin * self._steps[i] for i in range(-1, 6)]

    def rim(self, nodes: Iterable[Node]) -> list[Line]:
        """Like `straight`, round the nodes that damage has left of a ball."""
        return [[self.at(p) + self._steps[i] / 4 for p, i in loop] for loop in boundaries(nodes)[0]]

    def around(self, hexagons: Iterable[Hexagon]) -> list[Line]:
        """The outlines of disjoint hexagons of nodes, which follow the tiles if those are shown."""
        if self.tiled:
            return self.tiles(node for hexagon in hexagons for node in hexagon.nodes())
        return [self.straight(hexagon, 0.5) for hexagon in hexagons]

    def cells(self, centres: Collection[Node], t: int) -> list[Line]:
        """An outline for each ball by itself."""
        [shape] = self.around([Hexagon.ball(self.origin, t)])
        return [[centre + corner for corner in shape] for centre in self.points_of(centres)]

    def clip(self, outlines: list[Line]) -> None:
        """Keep later fills and lines within these outlines, if there are any."""
        self._clip = None
        if (
            outlines
        ):  # SVG obeys a clip path in place of the axes' edges, so it must lie within them
            in_sight = _path(outlines).clip_to_bbox(self.ax.viewLim)
            self._clip = PathPatch(in_sight, transform=self.ax.transData)

    def fill(self, outlines: list[Line], colour: str, label: str = "") -> None:
        if outlines:
            self._add(outlines, facecolor=colour, linewidth=0)
            self.explain(colour, label)

    def stroke(
        self, lines: list[Line], colour: str, width: float, label: str = "", dashes: str = "-"
    ) -> None:
        if lines:
            style: dict[str, Any] = {"color": colour, "linestyle": dashes}
            ends = "round" if dashes == "-" else "butt"  # round ones meet without a notch
            self._add(lines, fill=False, linewidth=width * self.scale, capstyle=ends, **style)
            self.legend.setdefault(label, Line2D([], [], linewidth=width, **style))

    def honeycomb(self) -> None:
        """Outline every tile, if there is room. Each gets three sides, and shares the others."""
        if self.tiled:
            points = self.points_of(self.in_sight(Hexagon.around(self.sight).grown(2).nodes(), 1))
            lines = [[point + corner for corner in self._corners[:4]] for point in points]
            self._add(lines, fill=False, color=INK, alpha=0.13, linewidth=0.4)

    def write(self, at: Point, text: str, offset: Any = (0, -11), colour: str = INK) -> None:
        super().write(at, text.replace("-", "−"), offset, colour)

    def _add(self, lines: list[Line], **style: Any) -> None:
        patch = PathPatch(_path(lines), joinstyle="round", snap=False, **style)
        patch.set_rasterized(len(patch.get_path()) > MOST_VECTORS)
        self.ax.add_artist(patch)  # add_patch would walk every side, to find limits we have set
        if self._clip:
            patch.set_clip_path(self._clip)


def _path(lines: list[Line]) -> Path:
    """One path for a whole layer, so that no hairline shows where two outlines meet."""
    codes = [Path.LINETO if i else Path.MOVETO for line in lines for i in range(len(line))]
    return Path(xy(list(chain(*lines))), codes)
