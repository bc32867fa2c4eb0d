"""The algebra of hexagons, for one radius and for all radii alike.

A hexagon is six upper bounds: on x, y, z, −x, −y and −z, where z = −x − y. It is tight if some node
attains each of them.
"""

from typing import Any

OPPOSITE = [3, 4, 5, 0, 1, 2]  # of each bound
# Two others add up to a limit on each bound, since x = −y − z and so on.
ADJACENT = [(4, 5), (3, 5), (3, 4), (1, 2), (0, 2), (0, 1)]


def area(bounds: Any) -> Any:
    """The nodes of a tight hexagon, which is a parallelogram less two triangles."""
    x, y, z, minus_x, minus_y, minus_z = bounds
    high, low = x + y - minus_z, minus_x + minus_y - z
    return (x + minus_x + 1) * (y + minus_y + 1) - (high * (high + 1) + low * (low + 1)) // 2
