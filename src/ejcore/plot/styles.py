"""The colours, marks and legend that all pictures share."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ejcore.networks import Array

# After Okabe and Ito's colour-blind safe palette. Marks differ in shape too, fills in lightness.
BLUE, SKY, GREEN, YELLOW = "#0072b2", "#56b4e9", "#009e73", "#f9f4b3"
ORANGE, VERMILION, PURPLE = "#e69f00", "#d55e00", "#cc79a7"
RED = "#c1001f"
INK, GREY, WHITE = "#1a1a1a", "#8c8c8c", "#ffffff"
SERVED = (  # by how many replacements
    (PURPLE, "not served"),
    ("#d3e6f5", "served once"),
    ("#86b9e0", "served twice"),
    ("#3f88c5", "served 3 times"),
    ("#174f8a", "served 4 times or more"),
)
AREAS = ("#a8d3f0", "#f8d48a", "#9fdcc3", "#f6f0a3", "#c5c9ee", "#dcc7aa", "#c9e6a0", "#8fb8d8")
AREA = "service areas, a colour each"
NO_DEMAND = (WHITE, "needs no service")
STILL_SERVED = ("#ececec", "served by a survivor")
UNAFFECTED = "unaffected node"  # left white: it has lost no service
DEAD = ("#3a3a3a", "dead node")
ABSENT = ("#a6a6a6", "absent node")
SEAM = (GREEN + "66", 3.5, "network wraps round")  # a translucent band
EDGE = ("#666666", 2.2, "edge of the network")

MOST_VECTORS = 20_000  # a layer of more marks or corners goes into SVG and PDF as an image
FONT_SIZE = 8
LETTER_WIDTH = 0.56 * FONT_SIZE  # in points, near enough


class Mark(NamedTuple):
    label: str
    shape: str
    face: str
    edge: str
    size: float  # in points, where there is room

    def drawn(self, points: Array, scale: float) -> Line2D:
        """The mark at each row (u, v)."""
        style: dict[str, Any] = {"mfc": self.face, "mec": self.edge, "mew": 0.7 * scale}
        marks = Line2D(*points.T, linestyle="", marker=self.shape, ms=self.size * scale, **style)
        marks.set(label=f"_{self.label}", rasterized=len(points) > MOST_VECTORS)
        marks.set(snap=False, clip_on=False)
        return marks


FAILED = Mark("failed resource", "X", INK, WHITE, 11)
DEAD_RESOURCE = Mark("dead resource", "X", WHITE, INK, 10)
SURVIVOR = Mark("surviving resource", "o", GREY, WHITE, 7)
RESOURCE = Mark("resource", "o", INK, WHITE, 8)
REPLACEMENT = Mark("replacement", "D", ORANGE, INK, 6)
EXISTING = RESOURCE._replace(label="existing resource")
NEW = REPLACEMENT._replace(label="new resource", size=7)
DEMAND = Mark("needs service", ".", INK, "none", 4)
WITNESS = Mark("witness node", "o", WHITE, INK, 4)
UNAVAILABLE = Mark("unavailable", "s", PURPLE, INK, 6)
SPARE = Mark("spare", "^", GREEN, WHITE, 8.5)
DEAD_LINK = Mark("dead link", "X", RED, WHITE, 7.5)
ABSENT_LINK = Mark("absent link", "x", "none", "#4d4d4d", 5.5)
UNSERVED = Mark("unserved node", "o", "none", "#a0307a", 6)

Legend = dict[str, Artist]


def frame_axes(ax: Axes, low: Array, high: Array) -> float:
    """Show the box between two corners undistorted. Return the length of a unit, in points."""
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    ax.set_axis_off()
    pixels = np.multiply(ax.get_position(original=True).size, ax.figure.bbox.size)
    return float(min(pixels / (high - low))) * 72 / ax.figure.dpi


def write(
    ax: Axes,
    text: str,
    at: tuple[float, float],
    offset: tuple[float, float] = (0, -11),
    colour: str = INK,
    size: int = FONT_SIZE,
) -> None:
    """Centre the text `offset` points from a place, on a pale ground."""
    ax.annotate(
        text,
        at,
        offset,
        textcoords="offset points",
        ha="center",
        va="center",
        color=colour,
        fontsize=size,
        bbox={"boxstyle": "round,pad=0.12", "fc": WHITE, "alpha": 0.8, "lw": 0},
        annotation_clip=False,
        parse_math=False,  # a name may hold dollar signs
        usetex=False,
    )


def finish(ax: Axes, title: str, legend: Legend) -> None:
    """Put the title above a picture, and the legend below."""
    ax.set_title(title, fontsize=FONT_SIZE + 2, parse_math=False)
    if legend:
        inches = ax.get_position(original=True).width * ax.figure.bbox.width / ax.figure.dpi
        ax.legend(bbox_to_anchor=(0.5, -0.03), **legend_style(legend, 4 if inches > 6 else 2))


def legend_style(legend: Legend, columns: int) -> dict[str, Any]:
    """Arguments for matplotlib's `legend`, which hang it from its anchor."""
    shades = AREA, *(label for _, label in SERVED), STILL_SERVED[1], UNAFFECTED
    first = [label for label in shades if label in legend]
    entries = {label: legend[label] for label in [*first, *legend] if label}
    return {
        "handles": list(entries.values()),
        "labels": list(entries),
        "loc": "upper center",
        "ncols": columns,
        "fontsize": FONT_SIZE,
        "labelcolor": INK,
        "facecolor": WHITE,
        "edgecolor": WHITE,
        "framealpha": 1,
        "columnspacing": 1.4,
        "handlelength": 1.6,
    }
