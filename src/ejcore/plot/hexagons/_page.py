"""Lays out the picture of a plan, or of placed resources: its views, title and legend."""

from math import ceil

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ejcore.plot._subject import Subject
from ejcore.plot.hexagons._coverage import Coverage
from ejcore.plot.hexagons._panel import Panel
from ejcore.plot.hexagons._scene import Scene
from ejcore.plot.hexagons._shapes import extent
from ejcore.plot.hexagons._views import CLOSE_UPS, View, views
from ejcore.plot.styles import Legend, finish

SIZE = (7, 6.4)  # inches
LARGE_SIZE = (9, 10)
CLOSE_UP_HEIGHT = 0.36  # of a large figure
MOST_HOPS_IN_SIZE = 32  # across a machine


def draw(ax: Axes, subject: Subject, own_figure: Figure | None) -> Axes:
    scene = Scene(subject)
    shown, coverage, legend = views(scene), Coverage(scene), Legend()
    if own_figure:
        own_figure.set_size_inches(_figure_size(shown[0]))
    for view, panel in zip(shown, _panels(ax, shown), strict=True):
        Panel(scene, coverage, view, panel, legend).draw()
    finish(ax, subject.title, legend)
    return ax


def draw_overview(ax: Axes, subject: Subject, legend: Legend) -> None:
    """The first view alone, as a part of a larger figure."""
    scene = Scene(subject)
    Panel(scene, Coverage(scene), views(scene)[0]._replace(is_machine=False), ax, legend).draw()


def _figure_size(first: View) -> tuple[float, float]:
    if first.close_ups:
        return LARGE_SIZE[0], LARGE_SIZE[1] * (_overview_height(first) + CLOSE_UP_HEIGHT)
    is_large = first.is_machine and max(extent(first.frame)) > MOST_HOPS_IN_SIZE
    return LARGE_SIZE if is_large else SIZE


def _overview_height(overview: View) -> float:
    width, height = extent(overview.frame)
    return min(0.1 + height / width, 0.8)


def _panels(ax: Axes, shown: list[View]) -> list[Axes]:
    if (count := len(shown)) == 1:
        return [ax]
    ax.set_axis_off()
    if shown[0].close_ups:
        width = 1 / CLOSE_UPS
        lefts = [0.5 + width * (i - (count - 1) / 2) for i in range(count - 1)]
        split = CLOSE_UP_HEIGHT / (CLOSE_UP_HEIGHT + _overview_height(shown[0]))
        above = ax.inset_axes((0, split, 1, 1 - split))
        below = [ax.inset_axes((left + 0.01, 0.02, width - 0.02, split - 0.04)) for left in lefts]
        return [above, *below]
    columns = 2 if count <= 4 else 3
    width, height = 1 / columns, 1 / ceil(count / columns)
    corners = [(i % columns * width, 1 - (i // columns + 1) * height) for i in range(count)]
    return [ax.inset_axes((x + 0.01, y + 0.05, width - 0.02, height - 0.06)) for x, y in corners]
