"""The colours and marks that all pictures share."""

from collections.abc import Iterable
from typing import NamedTuple

from ejcore.networks import Installation, Name

# After Okabe and Ito's colour-blind safe palette. Marks differ in shape too, fills in lightness.
BLUE, GREEN, RED = "#0072b2", "#009e73", "#c1001f"
ORANGE, VERMILION, PURPLE = "#e69f00", "#d55e00", "#cc79a7"
INK, GREY, WHITE = "#1a1a1a", "#8c8c8c", "#ffffff"
SERVED = (  # by how many replacements
    (PURPLE, "not served"),
    ("#d3e6f5", "served once"),
    ("#86b9e0", "served twice"),
    ("#3f88c5", "served 3 times"),
    ("#174f8a", "served 4 times or more"),
)
AREAS = ("#a8d3f0", "#f8d48a", "#9fdcc3", "#f6f0a3", "#c5c9ee", "#dcc7aa", "#c9e6a0", "#8fb8d8")
AREA = (AREAS[0], "service areas, a colour each")
NO_DEMAND = (WHITE, "needs no service")
STILL_SERVED = ("#ececec", "served by a survivor")
UNAFFECTED = (WHITE, "unaffected node")  # which has lost no service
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


def site_marks(now: Installation, resources: Iterable[Name], usual: Mark) -> dict[Mark, set[Name]]:
    """The nodes that get each mark, from the bottom up. A working resource has the `usual` one."""
    placed, failed, dead = set(resources), set(now.failed), set(now.dead)
    working = placed - failed - dead
    taken = placed.union(failed, dead, now.unavailable, now.replacements)
    return {
        EXISTING: set(now.existing),
        NEW if now.existing else usual: working.difference(now.existing),
        SPARE: set(now.spares or ()) - taken,
        UNAVAILABLE: (failed - placed).union(now.unavailable),
        FAILED: placed & failed - dead,
        DEAD_RESOURCE: placed & dead,
        REPLACEMENT: set(now.replacements),
    }
