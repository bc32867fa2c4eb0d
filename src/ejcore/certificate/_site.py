"""What a plan is about: which nodes need service, and which may host."""

import math
import time
from collections.abc import Iterable

from ejcore._geometry import Nearby, hops
from ejcore._support import Node
from ejcore.placement import Placement, layout_of


class Wrong(Exception):
    """The plan says something false."""


class OutOfSteps(Exception):
    pass


class Steps:
    """An allowance of work, so that no plan can hang its checker. A step is about 0.5 µs."""

    def __init__(self, allowed: int, deadline: float = math.inf) -> None:
        self.deadline = deadline
        self.allowed = self.left = allowed

    def take(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0 or time.monotonic() > self.deadline:
            raise OutOfSteps

    def around(self, index: Nearby, p: Node) -> list[tuple[Node, Node]]:
        """`index.around(p)`, paid for by the buckets and the nodes that it looks at."""
        found, work = index.query(p)
        self.take(4 + work // 3 + len(found))
        return found


class Site:
    def __init__(
        self,
        placement: Placement,
        failed: Iterable[Node],
        unavailable: Iterable[Node],
        spares: Iterable[Node] | None,
    ) -> None:
        self.placement = placement
        self.t = layout_of(placement).reach
        self.name = layout_of(placement).mesh.name
        self.naming_steps = 15 if placement.network else 2
        self.failed = set(map(self.name, failed))
        self.unavailable = set(map(self.name, unavailable))
        self.spares = None if spares is None else set(map(self.name, spares))
        self._failed_near = self.index(self.failed, self.t)

    def index(self, nodes: Iterable[Node], reach: int) -> Nearby:
        return Nearby(nodes, reach, layout_of(self.placement).mesh.periods)

    def survivors_near(self, p: Node, steps: Steps) -> list[Node]:
        """The images within 2t of p of the resources whose service counts."""
        if self.placement.kind != "custom":
            return []
        near = steps.around(layout_of(self.placement).index, p)
        return [image for resource, image in near if resource not in self.failed]

    def needs_service(self, p: Node, steps: Steps) -> bool:
        failed, survivors = steps.around(self._failed_near, p), self.survivors_near(p, steps)
        return bool(failed) and all(hops(x - p[0], y - p[1]) > self.t for x, y in survivors)

    def why_no_host(self, p: Node) -> str | None:
        p = self.name(p)
        if layout_of(self.placement).holds(p):
            return "is a resource"
        if p in self.unavailable:
            return "is unavailable"
        if self.spares is not None and p not in self.spares:
            return "is not a spare"
        return None
