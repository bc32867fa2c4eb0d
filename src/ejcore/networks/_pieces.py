"""Notices a patch whose coordinates are not axial, which leaves its nodes without their links."""

import warnings
from itertools import islice

from ejcore._geometry import STEPS, Mesh, clusters
from ejcore._support import Node

SAMPLE = 1000  # so many nodes show whether most have neighbours


def warn_if_in_pieces(mesh: Mesh) -> None:
    """Warn the caller's caller. A map that merely has some islands gets no warning."""
    if (patch := mesh.patch) is None or len(patch) < 2:
        return

    def around(p: Node) -> list[tuple[Node, Node]]:
        return [(q, q) for dx, dy in STEPS if (q := (p[0] + dx, p[1] + dy)) in patch]

    sample = list(islice(patch, SAMPLE))
    lone = sum(not around(p) for p in sample)
    parity = sum(sample[0]) % 2
    if lone > 0.9 * len(sample):
        cause = "its nodes have no neighbours, so the coordinates may be doubled or in pixels"
    elif all((x + y) % 2 == parity for x, y in patch):
        cause = f"x + y is always {'odd' if parity else 'even'}, so the coordinates may be doubled"
    else:
        return
    if (pieces := sum(1 for _ in clusters(patch, around))) > 1:
        warnings.warn(
            f"the network is in {pieces:,} pieces: {cause}. Neighbours differ by 1 in axial "
            "coordinates; for doubled columns use ((x - y) // 2, y), and for doubled rows "
            "(x, (y - x) // 2)",
            stacklevel=3,
        )
