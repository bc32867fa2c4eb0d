"""Who serves whom: by hexagons, whose cost ignores t, and near damage by counting hops."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from ejcore._geometry import STEPS, Hexagon
from ejcore._support import Node
from ejcore.errors import LimitError
from ejcore.plot.hexagons._scene import Scene

MAX_STEPS = 5_000_000  # of about a microsecond: a node visited, or half a hexagon cut
MAX_STEPS_PER_CELL = 2_000

Part = tuple[Hexagon, int]  # some nodes, and how many times each is served
Servers = list[tuple[Node, Node]]  # each one's name, and an image of it


class Shading:
    """How many times each node is served: by a repair's replacements, or by placed resources."""

    def __init__(self, scene: Scene) -> None:
        self._scene, self._mesh, self._t = scene, scene.mesh, scene.t
        self._failed = scene.index(scene.failed)
        self._parts: dict[Node, list[Part]] = {}
        self._reached: dict[Node, set[Node]] = {}
        self._allowed, self._steps = MAX_STEPS, 0

    def parts(self, cell: Node) -> list[Part]:
        """A resource's ball, less what survivors serve. Parts of different balls may overlap."""
        if cell not in self._parts:
            self._allowed += MAX_STEPS_PER_CELL
            self._parts[cell] = self._find_parts(cell)
        return self._parts[cell]

    def _find_parts(self, cell: Node) -> list[Part]:
        scene, survivors = self._scene, []
        if not scene.is_repair:
            servers = rivals = self._resources_near(cell)
        else:
            servers, rivals = scene.serving.around(cell), self._failed.around(cell)
            if scene.layout.kind == "custom":
                survivors = self._resources_near(cell)
            elif scene.survives(cell):
                survivors = [(cell, cell)]
        self._spend(len(servers) + len(rivals) + len(survivors))
        if scene.damage.around(cell):
            return list(self._by_hops(cell, servers, survivors))
        # A node that several balls hold, or several images of one, is left to the first.
        earlier = [rival for rival in rivals if rival < (cell, cell)]
        return self._by_hexagons(cell, servers, earlier + survivors)

    def _resources_near(self, cell: Node) -> Servers:
        images = sorted(self._scene.layout.resources_near([cell]))
        named = zip(self._mesh.names(images), images, strict=True)
        return [(name, image) for name, image in named if self._scene.survives(name)]

    def _by_hexagons(self, cell: Node, servers: Servers, others: Servers) -> list[Part]:
        pieces = [Hexagon.ball(cell, self._t)]
        for _, centre in others:
            self._spend(2 * len(pieces))
            ball = Hexagon.ball(centre, self._t)
            pieces = [rest for piece in pieces for rest in piece.cut(ball)[1]]
        parts = [(piece, frozenset[Node]()) for piece in pieces]
        for name, centre in servers:
            ball, uncut, parts = Hexagon.ball(centre, self._t), parts, []
            for nodes, names in uncut:
                self._spend(2 + len(names) // 16)
                inside, outside = nodes.cut(ball)
                parts += [(piece, names) for piece in outside]
                if inside:
                    parts.append((inside, names | {name}))
        return [(nodes, len(names)) for nodes, names in parts]

    def _by_hops(self, cell: Node, servers: Servers, survivors: Servers) -> Iterator[Part]:
        nodes, names = self._ball(cell)
        needy = set(filter(self._mesh.has, names))
        for survivor, _ in sorted(survivors, key=lambda other: other[0] != cell):
            if needy:
                needy -= self._reach(survivor)
        times = Counter(p for host in dict(servers) if needy for p in self._reach(host) & needy)
        self._spend(len(needy) * (len(servers) + len(survivors)) // 16)
        served = zip(nodes, (times[p] if p in needy else None for p in names), strict=True)
        for (x, count), run in groupby(served, lambda item: (item[0][0], item[1])):
            if count is not None:
                yield Hexagon.around([(x, y) for (_, y), _ in run]), count

    def reached_by(self, host: Node) -> list[Node]:
        """The nodes of its ball that a host serves."""
        reached = self._reach(self._mesh.name(host))
        return [p for p, name in zip(*self._ball(host), strict=True) if name in reached]

    def _ball(self, centre: Node) -> tuple[list[Node], list[Node]]:
        """The nodes of a ball, column by column, and their names."""
        ball: Hexagon | None = Hexagon.ball(centre, self._t)
        if ball and self._mesh.frame:
            ball = ball.cut(self._mesh.frame)[0]
        self._spend(ball.area if ball else 0)
        nodes = list(ball.nodes()) if ball else []
        return nodes, self._mesh.names(nodes)

    def _reach(self, start: Node) -> set[Node]:
        """The names within t hops, along the links that are left."""
        if start in self._reached:
            return self._reached[start]
        mesh, cut_ends = self._mesh, self._scene.cut_ends
        ring = {start} if mesh.has(start) else set()
        reached = set(ring)
        for _ in range(self._scene.layout.t):  # a detour can be longer than the whole diameter
            if not ring:
                break
            self._spend(len(ring))
            beyond = {(x + dx, y + dy) for x, y in ring - cut_ends for dx, dy in STEPS} - reached
            beyond.update(*map(mesh.neighbours, ring & cut_ends))
            ring = set(mesh.names(list(beyond))) - reached - mesh.missing
            reached |= ring
        self._reached[start] = reached
        return reached

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > self._allowed:
            raise LimitError(
                f"drawing these balls takes more than the limit of {self._allowed:,} steps"
            )
