"""The dense network's generator and labels, with the axes 60° apart."""

from typing import SupportsIndex

from ejcore._geometry import turned
from ejcore._support import Node, NodeLike, ball_size, checks


def label(t: SupportsIndex, p: NodeLike) -> int:
    """The paper's number for node p in EJ(t + 1, t): t·x − (t + 1)·y mod 3t² + 3t + 1."""
    t, (x, y) = checks.radius(t, least=1), checks.node(p)
    return (t * x - (t + 1) * y) % ball_size(t)


def generator_symmetries(t: SupportsIndex) -> tuple[Node, ...]:
    """The six turns of the generator (t + 1, t), anticlockwise, then those of its conjugate.

    Each generates a perfect placement. The paper's own list is worked in the 120° basis.
    """
    t = checks.radius(t, least=1)
    return (*turns((t + 1, t)), *turns(conjugate((t + 1, t))))


def conjugate(p: Node) -> Node:
    return p[0] + p[1], -p[1]


def turns(p: Node) -> list[Node]:
    images = [p]
    while len(images) < 6:
        images.append(turned(images[-1]))
    return images
