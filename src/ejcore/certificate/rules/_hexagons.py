"""Hexagons whose sides move with t.

A hexagon is six forms: upper bounds on x, y, z, −x, −y and −z, where z = −x − y.
"""

from ejcore.certificate.rules._spans import Form, Point, Span, value

Hexagon = tuple[Form, ...]

RADIUS, ZERO = (1, 0), (0, 0)
_OPPOSITE = (0, 3), (1, 4), (2, 5), (3, 0), (4, 1), (5, 2)
_ADJACENT = (4, 5), (3, 5), (3, 4), (1, 2), (0, 2), (0, 1)  # x = −y − z, and so on


def ball(centre: Point, radius: Form = RADIUS) -> Hexagon:
    (a, b), (c, d) = centre
    axes = (a, b), (c, d), (-a - c, -b - d)
    return tuple((radius[0] + sign * a, radius[1] + sign * b) for sign in (1, -1) for a, b in axes)


def meet(span: Span, g: Hexagon, h: Hexagon) -> Hexagon | None:
    """The nodes that two hexagons share, if any. Neither may be empty."""
    for i, j in _OPPOSITE:
        if not span.reaches_zero(g[i][0] + h[j][0], g[i][1] + h[j][1]):
            return None
    both = tuple(map(span.lesser, g, h))
    for (a, b), (c, d), (e, f) in both[:3], both[3:]:
        if not span.reaches_zero(a + c + e, b + d + f):
            return None
    return both


def holds(span: Span, h: Hexagon, p: Point) -> bool:
    return meet(span, h, ball(p, ZERO)) is not None


def tight(span: Span, h: Hexagon) -> Hexagon:
    """The same nodes, within bounds that are all attained."""
    implied = [(h[i][0] + h[j][0], h[i][1] + h[j][1]) for i, j in _ADJACENT]
    return tuple(map(span.lesser, h, implied))


def only_node(span: Span, h: Hexagon) -> Point | None:
    """The node of a hexagon that has just one."""
    h = tight(span, h)
    for i, j in _OPPOSITE[:2]:
        if span.reaches_zero(h[i][0] + h[j][0], h[i][1] + h[j][1] - 1):
            return None
    return h[0], h[1]


def area(h: Hexagon, t: int) -> int:
    """The nodes of a tight hexagon: a parallelogram less two triangles, so a quadratic in t."""
    x, y, z, minus_x, minus_y, minus_z = [value(bound, t) for bound in h]
    high, low = x + y - minus_z, minus_x + minus_y - z
    return (x + minus_x + 1) * (y + minus_y + 1) - (high * (high + 1) + low * (low + 1)) // 2
