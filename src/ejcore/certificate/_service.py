"""Checks that replacements stand where they may, and serve the whole failed region."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ejcore._geometry import Hexagon, Nearby
from ejcore._support import Node
from ejcore.certificate._site import OutOfSteps, Site, Steps, Wrong
from ejcore.errors import LimitError
from ejcore.placement import layout_of

ALLOWANCE = 3_000_000
ALLOWANCE_PER_FAILURE = 2_000

Part = tuple[Hexagon, frozenset[Node]]  # some nodes, and the replacements that serve them all


@contextmanager
def limited_steps(site: Site, doing: str) -> Iterator[Steps]:
    steps = Steps(ALLOWANCE + ALLOWANCE_PER_FAILURE * len(site.failed))
    try:
        yield steps
    except OutOfSteps:
        raise LimitError(
            f"{doing} these balls takes more than the limit of {steps.allowed:,} steps"
        ) from None


def check_service(site: Site, replacements: Sequence[Node]) -> dict[int, int]:
    """{times served: nodes of the failed region}, unless something is wrong."""
    for resource in sorted(site.failed):
        if not layout_of(site.placement).holds(resource):
            raise Wrong(f"the failed node {resource} is not a resource")
    for host, count in Counter(map(site.name, replacements)).items():
        if reason := site.why_no_host(host) or (count > 1 and "is listed twice"):
            raise Wrong(f"the replacement {host} {reason}")
    serving = site.index(replacements, 2 * site.t)
    served: Counter[int] = Counter()
    with limited_steps(site, "checking") as steps:
        for cell, pieces in failed_region(site, steps):
            for nodes, servers in layered(site, cell, pieces, serving, steps):
                if not servers:
                    raise Wrong(f"no replacement serves {site.name(nodes.corners[0])}")
                served[len(servers)] += nodes.area
    return dict(sorted(served.items()))


def failed_region(site: Site, steps: Steps) -> Iterator[tuple[Node, list[Hexagon]]]:
    """Each failed resource with its share of the region. No node is in two shares."""
    failed = site.index(site.failed, 2 * site.t)
    for cell in sorted(site.failed):
        # A node that several failed balls hold, or several images of one, goes to the first.
        near = steps.around(failed, cell)
        earlier = [image for other, image in near if (other, image) < (cell, cell)]
        pieces = [Hexagon.ball(cell, site.t)]
        for centre in earlier + site.survivors_near(cell, steps):
            steps.take(2 + 2 * len(pieces))
            ball = Hexagon.ball(centre, site.t)
            pieces = [rest for piece in pieces for rest in piece.cut(ball)[1]]
        yield cell, pieces


def layered(
    site: Site, cell: Node, pieces: list[Hexagon], serving: Nearby, steps: Steps
) -> list[Part]:
    """The pieces of a cell, cut along the edges of the balls that reach them."""
    parts: list[Part] = [(piece, frozenset()) for piece in pieces]
    for host, image in steps.around(serving, cell) if pieces else ():
        steps.take(2 + 2 * len(parts))
        ball, uncut, parts = Hexagon.ball(image, site.t), parts, []
        for nodes, servers in uncut:
            inside, outside = nodes.cut(ball)
            parts += [(piece, servers) for piece in outside]
            if inside:
                steps.take(5 + len(servers) // 16)
                parts.append((inside, servers | {host}))
    return parts
