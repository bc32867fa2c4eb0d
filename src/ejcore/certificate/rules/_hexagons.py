"""Hexagons whose six bounds are forms, so that their sides move with t."""

from ejcore.certificate._hexagon import ADJACENT, OPPOSITE
from ejcore.certificate.rules._spans import Form, Point, Span

Hexagon = tuple[Form, ...]

RADIUS, ZERO = (1, 0), (0, 0)


def ball(centre: Point, radius: Form = RADIUS) -> Hexagon:
    (a, b), (c, d) = centre
    axes = (a, b), (c, d), (-a - c, -b - d)
    return tuple((radius[0] + sign * a, radius[1] + sign * b) for sign in (1, -1) for a, b in axes)


def meet(span: Span, g: Hexagon, h: Hexagon) -> Hexagon | None:
    """The nodes that two hexagons share, if any. Neither may be empty."""
    for i, j in enumerate(OPPOSITE):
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
    implied = [(h[i][0] + h[j][0], h[i][1] + h[j][1]) for i, j in ADJACENT]
    return tuple(map(span.lesser, h, implied))


def only_node(span: Span, h: Hexagon) -> Point | None:
    """The node of a hexagon that has just one."""
    h = tight(span, h)
    for i, j in enumerate(OPPOSITE[:2]):
        if span.reaches_zero(h[i][0] + h[j][0], h[i][1] + h[j][1] - 1):
            return None
    return h[0], h[1]
