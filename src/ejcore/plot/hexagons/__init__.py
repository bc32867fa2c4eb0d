"""Pictures on the hexagonal lattice, whose cost away from damage does not depend on t."""

from ejcore.plot.hexagons._canvas import Canvas
from ejcore.plot.hexagons._page import draw, draw_overview
from ejcore.plot.hexagons._shapes import Point, images_in

__all__ = ["Canvas", "Point", "draw", "draw_overview", "images_in"]
