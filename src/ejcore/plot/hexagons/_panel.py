"""Draws one view of a result."""

from collections.abc import Iterable, Sequence
from math import sqrt

from matplotlib.axes import Axes

from ejcore._geometry import Hexagon
from ejcore._support import Node
from ejcore.plot import styles
from ejcore.plot.hexagons._canvas import Canvas
from ejcore.plot.hexagons._coverage import Coverage
from ejcore.plot.hexagons._scene import Scene
from ejcore.plot.hexagons._shapes import Loop, moved
from ejcore.plot.hexagons._views import View
from ejcore.plot.hexagons._window import Window
from ejcore.plot.styles import BLUE, GREY, INK, LETTER_WIDTH, SERVED, VERMILION, Legend, Mark

# A view shows more as a cell gets wider on the page. In points:
WIDTH_FOR_CELLS = 1.5
WIDTH_FOR_DETAIL = 9
WIDTH_FOR_FULL_MARKS = 55
HOP_FOR_FULL_MARKS = 16
MOST_NAMED = 12  # nodes whose coordinates are written beside them


class Panel:
    def __init__(
        self, scene: Scene, coverage: Coverage, view: View, ax: Axes, legend: Legend
    ) -> None:
        self.scene, self.coverage, self.view = scene, coverage, view
        self.canvas = Canvas(ax, view.frame, legend, flipped=scene.mesh.axes == 120)
        self.window = Window(scene, view, self.canvas)
        self.cell_width = self.canvas.hop * (2 * scene.t + 1)
        self.canvas.mark_scale = min(1, max(0.3, self.cell_width / WIDTH_FOR_FULL_MARKS))
        if self.canvas.tiled and not scene.mesh.is_whole:  # a mark must not hide the next tile
            self.canvas.mark_scale = min(1, max(0.4, self.canvas.hop / HOP_FOR_FULL_MARKS))

    def draw(self) -> None:
        canvas, window = self.canvas, self.window
        detailed = self.cell_width >= WIDTH_FOR_DETAIL and not self.view.close_ups
        canvas.clip(window.outline)
        if self.cell_width >= WIDTH_FOR_CELLS and (self.scene.is_repair or detailed):
            self._draw_service()
        if not self.scene.is_repair and canvas.tiled:
            canvas.fill(canvas.tiles(window.shown(window.images(self.scene.unserved))), *SERVED[0])
        if detailed:
            canvas.honeycomb()
            self._draw_balls()
        window.draw_missing_nodes()
        canvas.clip([])
        window.draw_edges()
        if self.view.is_machine:
            window.name_corners(self.view.frame)
        if detailed:
            self._draw_marks()
        else:
            self._draw_few_marks()
        self._draw_close_ups()
        caption = self.view.caption
        if not caption and canvas.origin != (0, 0):
            caption = f"measured from {self.scene.mesh.flipped(canvas.origin)}"
        canvas.caption(caption)
        if self.view.caption and not self.view.cut_to:
            canvas.border()

    def _draw_service(self) -> None:
        scene, canvas, images = self.scene, self.canvas, self.window.images
        # The region to repair is painted over these.
        lost = self.window.cells(scene.lost) if scene.layout.kind == "custom" else []
        canvas.fill(canvas.around(lost), *styles.STILL_SERVED)
        layers: list[list[Hexagon]] = [[] for _ in SERVED]
        cells = images(scene.cells) if scene.is_repair else self.window.resources()
        for (x, y), cell in zip(cells, scene.mesh.names(cells), strict=True):
            for nodes, times in self.coverage.parts(cell):
                layers[min(times, len(SERVED) - 1)].append(moved(nodes, x - cell[0], y - cell[1]))
        for hexagons, (colour, label) in zip(layers, SERVED, strict=True):
            canvas.fill(canvas.around(hexagons), colour, label)
        if scene.is_repair and (lost or any(layers)):
            canvas.explain_blank(styles.UNAFFECTED)

    def _draw_balls(self) -> None:
        scene, canvas, t = self.scene, self.canvas, self.scene.t
        if not scene.is_repair:
            canvas.stroke(self._reaches(self._survivors()), BLUE, 0.9, "resource's ball")
            return
        if scene.layout.kind == "perfect":  # cells that overlap would only tangle
            canvas.stroke(canvas.cells(self._survivors(), t), GREY, 0.6)
        # Without tiles, a ball's edge often lies along a cell's, which must still show.
        lost = [loop for cell in self.window.cells(scene.lost) for loop in canvas.around([cell])]
        canvas.stroke(lost, INK, 1.1 if canvas.tiled else 2.6, "failed cell")
        reaches = self._reaches(self.window.images(scene.hosts))
        canvas.stroke(reaches, VERMILION, 1.2, "replacement's ball")

    def _reaches(self, hosts: list[Node]) -> list[Loop]:
        loops = []
        for host in hosts:
            if self.scene.damage.around(host):
                loops += self.canvas.rim(self.coverage.reached_by(host))
            else:
                loops += self.canvas.balls([host], self.scene.t)
        return loops

    def _survivors(self) -> list[Node]:
        return [p for p in self.window.resources() if self.scene.survives(self.scene.mesh.name(p))]

    def _mark_resources(self, mark: Mark) -> list[Node]:
        existing, name = self.scene.existing, self.scene.mesh.name
        added = [p for p in self._survivors() if name(p) not in existing]
        kept = self._mark_all(existing, styles.EXISTING._replace(edge=mark.edge))
        return kept + self._mark(added, styles.NEW if existing else mark)

    def _draw_marks(self) -> None:
        scene, mesh = self.scene, self.scene.mesh
        self._mark_all(scene.demand, styles.DEMAND)
        kept = self._mark_resources(styles.SURVIVOR if scene.is_repair else styles.RESOURCE)
        spares = {
            p for p in scene.spares - scene.hosts if mesh.has(p) and not scene.layout.holds(p)
        }
        self._mark_all(spares, styles.SPARE)
        self._mark_all(scene.unavailable, styles.UNAVAILABLE)
        if not (scene.is_repair or self.canvas.tiled):
            self._mark_all(scene.unserved, styles.UNSERVED)
        self.window.draw_dead_links()
        named = self._mark_all(scene.lost - scene.dead, styles.FAILED)
        named += self._mark_all(scene.lost & scene.dead, styles.DEAD_RESOURCE)
        named += self._mark_all(scene.hosts, styles.REPLACEMENT)
        if scene.is_repair:
            self._mark_all(scene.witnesses, styles.WITNESS)
        dead = self.window.shown(self.window.images(scene.dead - scene.lost))
        named = named if scene.is_repair else kept
        if len(named) + len(dead) <= MOST_NAMED:
            named += dead
        names = {node: str(mesh.outward(node)) for node in named}
        roomy = self.cell_width >= WIDTH_FOR_FULL_MARKS and len(names) <= MOST_NAMED
        longest = LETTER_WIDTH * max(map(len, names.values()), default=0)
        if roomy and longest <= 0.8 * self.cell_width and not self.view.caption:
            self.canvas.name(names, sparing=self.window.images(scene.dead))

    def _draw_few_marks(self) -> None:
        scene, canvas = self.scene, self.canvas
        self.window.draw_dead_links()
        nodes = self.window.images(scene.lost) if scene.is_repair else self._survivors()
        canvas.mark_scale = min(0.6, max(0.08, 8 / sqrt(len(nodes) + len(scene.hosts) or 1)))
        if not scene.is_repair:
            self._mark_resources(styles.RESOURCE._replace(edge="none"))
        else:
            self._mark(nodes, styles.FAILED._replace(edge=INK, size=9))
            if self.view.is_machine:
                self._mark_all(scene.hosts, styles.REPLACEMENT)
        canvas.mark_scale = 1
        self._mark_all(scene.unserved, styles.UNSERVED)

    def _draw_close_ups(self) -> None:
        self.canvas.stroke(self.canvas.straight(self.view.close_ups, 0.5), BLUE, 1.3)
        for letter, ball in zip("ABC", self.view.close_ups, strict=False):
            self.canvas.write(ball.corners[0], letter, (7, 0), BLUE)

    def _mark_all(self, names: Iterable[Node], mark: Mark) -> list[Node]:
        return self._mark(self.window.images(names), mark)

    def _mark(self, nodes: Sequence[Node], mark: Mark) -> list[Node]:
        shown = self.window.shown(nodes)
        self.canvas.mark(shown, mark)
        return shown
