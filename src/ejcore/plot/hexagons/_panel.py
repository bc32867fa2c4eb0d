"""Draws a plan, or placed resources, in a panel for each view."""

from math import ceil, sqrt
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import GridSpec

from ejcore._geometry import Hexagon
from ejcore._support import Node
from ejcore.plot import styles
from ejcore.plot._subject import Subject
from ejcore.plot.canvas import Legend, axes_on, finish
from ejcore.plot.hexagons._coverage import Shading
from ejcore.plot.hexagons._scene import Scene
from ejcore.plot.hexagons._shapes import extent, moved
from ejcore.plot.hexagons._tiling import Line
from ejcore.plot.hexagons._views import views
from ejcore.plot.hexagons._window import Viewport
from ejcore.plot.styles import BLUE, FONT_SIZE, GREY, INK, LETTER_WIDTH, SERVED, VERMILION, WHITE

MOST_HOPS_IN_SMALL_FIGURE = 32  # across a machine
CLOSE_UP_INCHES = 3.6
MARGINS: dict[str, Any] = {"left": 0, "right": 1, "bottom": 0.04, "top": 0.99, "wspace": 0.05}
# A view shows more as a cell gets wider on the page. In points:
WIDTH_FOR_CELLS = 1.5
WIDTH_FOR_DETAIL = 9
WIDTH_FOR_FULL_MARKS = 55
HOP_FOR_FULL_MARKS = 16
MOST_NAMED = 12  # nodes whose coordinates are written beside them


def draw(subject: Subject, target: Axes | Figure) -> Axes:
    scene = Scene(subject)
    first, *others = shown = views(scene)
    width, height = extent(first.frame)
    if first.close_ups:  # which stand in a row below the overview
        inches = [min(1 + 10 * height / width, 8), CLOSE_UP_INCHES]
        ax = axes_on(target, (9, sum(inches)))
        grid = GridSpec(2, len(others), height_ratios=inches, hspace=0.04, **MARGINS)
        places = [grid[0, :], *(grid[1, i] for i in range(len(others)))]
    else:
        is_large = first.is_machine and max(width, height) > MOST_HOPS_IN_SMALL_FIGURE
        ax = axes_on(target, (9, 10) if is_large else (7, 6.4))
        columns = 2 if len(shown) <= 4 else 3
        grid = GridSpec(ceil(len(shown) / columns), columns, hspace=0.15, **MARGINS)
        places = [grid[i] for i in range(len(shown))]
    if others:
        ax.set_axis_off()
    coverage, legend = Shading(scene), Legend()
    for view, place in zip(shown, places, strict=True):
        panel = ax.inset_axes(place.get_position(ax.figure.figure).bounds) if others else ax
        _Panel(panel, scene, view, legend).draw(coverage)
    return finish(ax, subject.title, legend)


def draw_overview(ax: Axes, subject: Subject, legend: Legend) -> None:
    """The first view alone, as a part of a larger figure."""
    scene = Scene(subject)
    _Panel(ax, scene, views(scene)[0]._replace(is_machine=False), legend).draw(Shading(scene))


class _Panel(Viewport):
    def draw(self, coverage: Shading) -> None:
        scene, view, cell_width = self.scene, self.view, self.unit * (2 * self.scene.t + 1)
        self.scale = min(1, max(0.3, cell_width / WIDTH_FOR_FULL_MARKS))
        if self.tiled and not scene.mesh.is_whole:  # a mark must not hide the next tile
            self.scale = min(1, max(0.4, self.unit / HOP_FOR_FULL_MARKS))
        is_detailed = cell_width >= WIDTH_FOR_DETAIL and not view.close_ups
        self.clip(self.outline)
        if is_detailed or (scene.is_repair and cell_width >= WIDTH_FOR_CELLS):
            self._draw_service(coverage)
        if self.tiled and not scene.is_repair:
            self.fill(self.tiles(self.shown(scene.unserved)), *SERVED[0])
        if is_detailed:
            self.honeycomb()
            self._draw_balls(coverage)
        self.draw_missing_nodes()
        self.clip([])
        self.draw_edges()
        # Links that the network never had are grey, and those that have died are red.
        self.draw_cuts(scene.mesh.cuts & scene.network.cuts, styles.ABSENT[0], styles.ABSENT_LINK)
        self.draw_cuts(scene.mesh.cuts - scene.network.cuts, styles.RED, styles.DEAD_LINK)
        if is_detailed:
            self._draw_marks(cell_width)
        else:
            self._draw_few_marks()
        self._draw_labels()

    def _draw_service(self, coverage: Shading) -> None:
        scene = self.scene
        # The region to repair is painted over these.
        lost = self.lost_cells() if scene.layout.kind == "custom" else []
        self.fill(self.around(lost), *styles.STILL_SERVED)
        layers: list[list[Hexagon]] = [[] for _ in SERVED]
        cells = self.images(scene.cells) if scene.is_repair else self.resources()
        for (x, y), cell in zip(cells, scene.mesh.names(cells), strict=True):
            for nodes, times in coverage.parts(cell):
                layers[min(times, len(SERVED) - 1)].append(moved(nodes, x - cell[0], y - cell[1]))
        for hexagons, (colour, label) in zip(layers, SERVED, strict=True):
            self.fill(self.around(hexagons), colour, label)
        if scene.is_repair and (lost or any(layers)):
            self.explain(*styles.UNAFFECTED)

    def _draw_balls(self, coverage: Shading) -> None:
        scene = self.scene

        def reaches(hosts: list[Node]) -> list[Line]:
            lines = []
            for host in hosts:
                if scene.damage.around(host):
                    lines += self.rim(coverage.reached_by(host))
                else:
                    lines.append(self.straight(Hexagon.ball(host, scene.t)))
            return lines

        survivors = [p for p in self.resources() if scene.survives(scene.mesh.name(p))]
        if not scene.is_repair:
            self.stroke(reaches(survivors), BLUE, 0.9, "resource's ball")
        elif scene.layout.kind == "perfect":  # cells that overlap would only tangle
            self.stroke(self.cells(survivors, scene.t), GREY, 0.6)
        # Without tiles, a ball's edge often lies along a cell's, which must still show.
        lost = [line for cell in self.lost_cells() for line in self.around([cell])]
        self.stroke(lost, INK, 1.1 if self.tiled else 2.6, "failed cell")
        self.stroke(reaches(self.images(scene.hosts)), VERMILION, 1.2, "replacement's ball")

    def _mark_sites(self, resources: list[Node], others: list[Node], *, edges: bool) -> None:
        """Both lists hold images. Tiny marks are drawn without their white `edges`."""
        scene, outward = self.scene, self.scene.mesh.outward
        usual = styles.SURVIVOR if scene.is_repair else styles.RESOURCE
        names = {p: outward(p) for p in self.visible(dict.fromkeys([*resources, *others]))}
        absent = set(scene.mesh.shown(scene.network.absent - scene.failed))
        marks = styles.site_marks(scene.subject.installation, map(outward, resources), usual)
        for mark, nodes in marks.items():
            images = [p for p, name in names.items() if name in nodes and name not in absent]
            self.mark(images, mark if edges or mark.edge != WHITE else mark._replace(edge="none"))

    def _draw_marks(self, cell_width: float) -> None:
        scene, now, resources = self.scene, self.scene.subject.installation, self.resources()
        self.mark(self.shown(scene.names(now.demand or ())), styles.DEMAND)
        others = scene.names([*now.replacements, *now.unavailable, *(now.spares or ())])
        self._mark_sites(resources, self.images(others), edges=True)
        if not (scene.is_repair or self.tiled):
            self.mark(self.shown(scene.unserved), styles.UNSERVED)
        self.mark(self.shown(scene.names(scene.subject.witnesses)), styles.WITNESS)
        if scene.is_repair:
            named = self.shown(scene.lost) + self.shown(scene.hosts)
        else:
            named = [p for p in self.visible(resources) if scene.survives(scene.mesh.name(p))]
        if len(named) + len(dead := self.shown(scene.dead - scene.lost)) <= MOST_NAMED:
            named += dead
        names = {node: str(scene.mesh.outward(node)) for node in named}
        longest = LETTER_WIDTH * max(map(len, names.values()), default=0)
        is_roomy = cell_width >= max(WIDTH_FOR_FULL_MARKS, 1.25 * longest)
        if is_roomy and len(names) <= MOST_NAMED and not self.view.caption:
            self.name(names, sparing=self.images(scene.dead))

    def _draw_few_marks(self) -> None:
        scene = self.scene
        resources = self.images(scene.lost) if scene.is_repair else self.resources()
        self.scale = min(0.6, max(0.08, 8 / sqrt(len(resources) + len(scene.hosts) or 1)))
        hosts = self.images(scene.hosts) if self.view.is_machine else []
        self._mark_sites(resources, hosts, edges=False)
        self.scale = 1
        self.mark(self.shown(scene.unserved), styles.UNSERVED)

    def _draw_labels(self) -> None:
        view, caption = self.view, self.view.caption
        if view.is_machine:
            self.name_corners()
        for letter, ball in zip("ABC", view.close_ups, strict=False):
            self.stroke([self.straight(ball, 0.5)], BLUE, 1.3)
            self.write(ball.corners[0], letter, (7, 0), BLUE)
        self.ax.spines[:].set_visible(bool(caption and not view.cut_to))
        if not caption and self.origin != (0, 0):
            caption = f"measured from {self.scene.mesh.flipped(self.origin)}"
        if LETTER_WIDTH * len(caption) > self.unit * self.ax.viewLim.width:
            caption = caption.replace(" (", "\n(")
        self.ax.set_xlabel(caption.replace("-", "−"), fontsize=FONT_SIZE, labelpad=2)
