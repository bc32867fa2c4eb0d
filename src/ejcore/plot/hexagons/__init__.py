"""Pictures on the hexagonal lattice, whose cost away from damage does not depend on t."""

from ejcore.plot.hexagons._panel import draw, draw_overview
from ejcore.plot.hexagons._shapes import images_in
from ejcore.plot.hexagons._tiling import Tiles

__all__ = ["Tiles", "draw", "draw_overview", "images_in"]
