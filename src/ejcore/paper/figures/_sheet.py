"""Lays out a figure as a row of views, over one legend."""

from collections import Counter
from collections.abc import Iterable

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ejcore._geometry import Hexagon
from ejcore._support import Node
from ejcore.plot.canvas import Legend, hang_legend
from ejcore.plot.hexagons import Tiles
from ejcore.plot.styles import FONT_SIZE, SERVED


class Sheet:
    def __init__(
        self, figure: Figure, rows: int = 1, columns: int = 1, inches: float = 4.6
    ) -> None:
        figure.set_size_inches(columns * inches, rows * inches)
        spacing = {"left": 0, "right": 1, "bottom": 0, "top": 1, "wspace": 0.05, "hspace": 0.08}
        self._figure, self._places = figure, iter(figure.add_gridspec(rows, columns, **spacing))
        self.legend: Legend = {}

    def axes(self, title: str) -> Axes:
        ax = self._figure.add_subplot(next(self._places))
        ax.set_title(title.replace("-", "−"), fontsize=FONT_SIZE + 2)
        return ax

    def canvas(self, title: str, centres: Iterable[Node], reach: int, margin: float = 0.8) -> Tiles:
        """The next view, of the nodes within `reach` hops of the centres."""
        frame = [p for centre in centres for p in Hexagon.ball(centre, reach).corners]
        return Tiles(self.axes(title), frame, self.legend, margin)

    def add_legend(self, columns: int = 3) -> None:
        bottom = min(ax.get_position().y0 for ax in self._figure.axes)
        hang_legend(self._figure, self.legend, columns, bottom)


def balls(t: int, centres: Iterable[Node]) -> set[Node]:
    return {p for centre in centres for p in Hexagon.ball(centre, t).nodes()}


def shade(canvas: Tiles, t: int, cells: Iterable[Node], servers: Iterable[Node]) -> None:
    """Fill the tile of each node of the cells by how many of the servers reach it."""
    nodes, served = balls(t, cells), Counter(p for host in servers for p in balls(t, [host]))
    for times, (colour, label) in enumerate(SERVED):
        alike = (p for p in nodes if min(served[p], len(SERVED) - 1) == times)
        canvas.fill(canvas.tiles(alike), colour, label)
