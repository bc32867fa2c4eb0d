"""What all pictures do with matplotlib's axes. A point on the page is a complex number."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from ejcore.networks import Array, Name
from ejcore.plot import styles
from ejcore.plot.styles import FONT_SIZE, GREY, INK, LETTER_WIDTH, MOST_VECTORS, WHITE, Mark

Legend = dict[str, Artist]

NAME_SIDES = np.array(
    [(0, -1), (0, 1), (1, 0), (-1, 0), (0.7, -1), (-0.7, -1), (0.7, 1), (-0.7, 1)]
)


class Canvas:
    """Axes that keep some points in sight, undistorted. Marks and colours enter `legend`."""

    font_size = FONT_SIZE

    def __init__(self, ax: Axes, frame: ArrayLike, margin: float, legend: Legend) -> None:
        self.ax, self.legend = ax, legend
        low, high = xy(frame).min(axis=0) - margin, xy(frame).max(axis=0) + margin
        ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
        ax.set(xticks=[], yticks=[], facecolor=WHITE)
        ax.spines[:].set(visible=False, color=GREY, linewidth=0.6)
        pixels = np.multiply(ax.get_position(original=True).size, ax.figure.bbox.size)
        self.unit = float(min(pixels / (high - low))) * 72 / ax.figure.dpi  # its length in points
        self.scale = 1.0  # of marks and lines

    def points_of(self, nodes: Collection[Name]) -> ArrayLike:
        raise NotImplementedError

    def explain(self, colour: str, label: str) -> None:
        """Enter the colour of some nodes in the legend."""
        self.legend[label] = Patch(facecolor=colour, edgecolor=GREY, linewidth=0.4)

    def mark(self, nodes: Collection[Name], mark: Mark, least: float = 0) -> None:
        """However small the other marks are, these are at least `least` points wide."""
        if len(points := xy(self.points_of(nodes))):
            scale = max(self.scale, least / mark.size)
            style: dict[str, Any] = {"ls": "", "marker": mark.shape, "mfc": mark.face}
            marks = Line2D(*points.T, mec=mark.edge, ms=mark.size * scale, mew=0.7 * scale, **style)
            marks.set(label=f"_{mark.label}", rasterized=len(points) > MOST_VECTORS)
            self.ax.add_artist(marks).set(snap=False, clip_on=False, zorder=2.8)  # below text
            self.legend[mark.label] = Line2D([], [], mec=mark.edge, ms=mark.size, mew=0.7, **style)

    def write(self, at: Name, text: str, offset: Any = (0, -11), colour: str = INK) -> None:
        """Centre the text `offset` points from a node, on a pale ground."""
        self.ax.annotate(
            text,
            xy(self.points_of([at]))[0],
            offset,
            textcoords="offset points",
            ha="center",
            va="center",
            color=colour,
            fontsize=self.font_size,
            bbox={"boxstyle": "round,pad=0.12", "fc": WHITE, "alpha": 0.8, "lw": 0},
            annotation_clip=False,
            parse_math=False,  # a name may hold dollar signs
            usetex=False,
        )

    def name(self, names: Mapping[Name, str], sparing: Collection[Name] = ()) -> None:
        """Write each name below, above or beside its node, wherever it hides the least.

        Names keep off marks, one another, and the tiles of `sparing`.
        """
        marked = (line.get_xydata() for line in self.ax.lines)
        centres = self.unit * np.vstack([xy(self.points_of([*names, *sparing])), *marked])
        halves = np.full_like(centres, 5)  # of the width and height of each thing in the way
        for (node, name), point in zip(names.items(), centres, strict=False):
            half = np.array([LETTER_WIDTH * len(name) / 2, 0.62 * self.font_size])
            offsets = NAME_SIDES * (half + (max(6, 0.6 * self.unit) if node in sparing else 6))
            hides = (abs(point + offsets[:, None] - centres) < half + halves).all(axis=2)
            offset = offsets[hides.sum(axis=1).argmin()]
            centres, halves = np.vstack([centres, point + offset]), np.vstack([halves, half])
            self.write(node, name, offset)


def xy(points: ArrayLike) -> Array:
    """As matplotlib takes points."""
    numbers = np.asarray(points, complex)
    return np.stack([numbers.real, numbers.imag], axis=-1)


def axes_on(target: Axes | Figure, inches: tuple[float, float]) -> Axes:
    """A figure that a picture has to itself is given the size that suits it."""
    if isinstance(target, Axes):
        return target
    target.set_size_inches(inches)
    return target.add_axes((0.02, 0.14, 0.96, 0.77))


def finish(ax: Axes, title: str, legend: Legend) -> Axes:
    """Put the title above a picture, and the legend below."""
    ax.set_title(title, fontsize=FONT_SIZE + 2, parse_math=False)
    if legend:
        inches = ax.get_position(original=True).width * ax.figure.bbox.width / ax.figure.dpi
        hang_legend(ax, legend, 4 if inches > 6 else 2, -0.03)
    return ax


def hang_legend(owner: Axes | Figure, legend: Legend, columns: int, top: float) -> None:
    shades = styles.AREA, *styles.SERVED, styles.STILL_SERVED, styles.UNAFFECTED
    first = [label for _, label in shades if label in legend]
    labels = [label for label in dict.fromkeys([*first, *legend]) if label]
    owner.legend(
        [legend[label] for label in labels],
        labels,
        loc="upper center",
        bbox_to_anchor=(0.5, top),
        ncols=columns,
        fontsize=FONT_SIZE,
        labelcolor=INK,
        facecolor=WHITE,
        edgecolor=WHITE,
        framealpha=1,
        columnspacing=1.4,
        handlelength=1.6,
    )
