"""Reads a drawing back, pixel by pixel and mark by mark."""

from math import sqrt

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from ejcore.plot.styles import ABSENT, DEAD, SERVED, STILL_SERVED

MEANINGS = {
    **{to_rgb(colour): times for times, (colour, _) in enumerate(SERVED)},
    to_rgb(STILL_SERVED[0]): "survivor",
    to_rgb(DEAD[0]): "dead",
    to_rgb(ABSENT[0]): "absent",
    (1, 1, 1): None,
}
SLANT = {60: 1 / 2, 120: -1 / 2}


def drawn(result):
    figure = Figure(figsize=(7, 7), dpi=110)
    FigureCanvasAgg(figure)
    return result.plot(figure.add_subplot())


def on_page(nodes, axes=60):
    return np.array([(x + y * SLANT[axes], y * sqrt(3) / 2) for x, y in nodes])


def marked(ax, label, axes=60):
    """Where the marks are: on nodes, or halfway between two."""
    points = [p for line in ax.lines if line.get_label() == f"_{label}" for p in line.get_xydata()]
    rows = [(u, v * 2 / sqrt(3)) for u, v in points]
    return sorted((halves(u - y * SLANT[axes]), halves(y)) for u, y in rows)


def halves(value):
    twice = round(2 * value)
    return twice / 2 if twice % 2 else twice // 2


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def shades(ax, nodes, axes=60):
    """What the colour under each node means: mostly the times served, or None if it is blank."""
    for artist in [*ax.lines, *ax.texts, *(patch for patch in ax.patches if not patch.get_fill())]:
        artist.set_visible(False)
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1, :, :3] / 255
    places = ax.transData.transform(on_page(nodes, axes)).astype(int)
    return [MEANINGS[tuple(pixels[v, u])] for u, v in places]
