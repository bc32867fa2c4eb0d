"""Draws a plan."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import ceil, sqrt

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ejcore._geometry import Hexagon, Lattice
from ejcore._support import Node
from ejcore.network import Network, mesh_of
from ejcore.placement import layout_of
from ejcore.plan import Plan
from ejcore.plot import _canvas
from ejcore.plot._canvas import FONT_SIZE, GREY, INK, SERVED, VERMILION, Canvas, Legend, Mark
from ejcore.plot._scene import Scene
from ejcore.plot._service import Part, Service
from ejcore.plot._shapes import Loop, hull, images_in, moved, network_outline, nodes_of
from ejcore.plot._views import View, views

SIZE = (7, 6.4)  # inches
# A view shows more as a cell gets wider on the page. In points:
WIDTH_FOR_CELLS = 1.5
WIDTH_FOR_DETAIL = 9
WIDTH_FOR_FULL_MARKS = 55
MOST_NAMED = 12  # failed resources and replacements whose coordinates are written beside them
SEAM = _canvas.GREEN + "66"  # a translucent band


def fill(figure: Figure, plan: Plan) -> Axes:
    """Give the whole figure to the plan."""
    figure.set_size_inches(SIZE)
    return draw(figure.add_axes((0.02, 0.14, 0.96, 0.77)), plan)


def draw(ax: Axes, plan: Plan) -> Axes:
    picture, shown = Picture(plan), views(plan)
    for view, panel in zip(shown, _panels(ax, len(shown)), strict=True):
        Panel(picture, view, panel).draw()
    ax.set_title(f"{_summary(plan)}\n{plan.placement}", fontsize=FONT_SIZE + 2)
    if picture.legend:
        inches = ax.get_position(original=True).width * ax.figure.bbox.width / ax.figure.dpi
        style = _canvas.legend_style(picture.legend, columns=4 if inches > 6 else 2)
        ax.legend(bbox_to_anchor=(0.5, -0.03), **style)
    return ax


def _summary(plan: Plan) -> str:
    if not plan.failed:
        return "Nothing has failed"
    bound = f"at least {plan.lower_bound:,} needed"
    if plan.lower_bound == plan.size:
        bound = "the fewest possible"
    replacements = f"{plan.size:,} replacement{'' if plan.size == 1 else 's'}"
    return f"{len(plan.failed):,} failed, {replacements} ({bound})"


def _panels(ax: Axes, count: int) -> list[Axes]:
    if count == 1:
        return [ax]
    ax.set_axis_off()
    columns = 2 if count <= 4 else 3
    width, height = 1 / columns, 1 / ceil(count / columns)
    corners = [(i % columns * width, 1 - (i // columns + 1) * height) for i in range(count)]
    return [ax.inset_axes((x + 0.01, y + 0.05, width - 0.02, height - 0.06)) for x, y in corners]


class Picture:
    """What the panels of one picture share."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.legend: Legend = {}
        self.witnesses = [
            (x + dx, y + dy)
            for proof in plan.proofs
            for dx, dy in proof.offsets
            for x, y in proof.witnesses
        ]

    @cached_property
    def parts(self) -> dict[Node, list[Part]]:
        """Each failed resource's share of the region, in hexagons that are served equally often."""
        scene = Scene(self.plan)
        service = Service(scene)
        return {cell: service.parts(cell) for cell in sorted(scene.cells)}


class Panel:
    def __init__(self, picture: Picture, view: View, ax: Axes) -> None:
        self.picture, self.plan, self.view = picture, picture.plan, view
        self.placement, self.t = picture.plan.placement, layout_of(picture.plan.placement).reach
        self.canvas = Canvas(ax, view.frame, picture.legend)
        self.cell_width = self.canvas.hop * (2 * self.t + 1)
        self.canvas.mark_scale = min(1, max(0.3, self.cell_width / WIDTH_FOR_FULL_MARKS))
        # Whatever shows belongs to a ball whose centre is in this window.
        shown = view.cut_to.corners if isinstance(view.cut_to, Hexagon) else self.canvas.sight
        self.window = hull(shown, self.t + 1)

    def draw(self) -> None:
        canvas, detailed = self.canvas, self.cell_width >= WIDTH_FOR_DETAIL
        edge = self._cut_edge()
        canvas.clip(edge)
        if self.cell_width >= WIDTH_FOR_CELLS:
            self._draw_service()
        if detailed:
            self._draw_details()
        else:
            failed = self._images(self.plan.failed)
            canvas.mark_scale = min(0.6, max(0.08, 8 / sqrt(len(failed) or 1)))
            self._mark(failed, _canvas.FAILED._replace(edge=INK, size=9))
        canvas.clip([])
        canvas.stroke(self._seams() or edge, SEAM, 3.5, "network wraps round")
        caption = self.view.caption
        if not caption and canvas.origin != (0, 0):
            caption = f"measured from {canvas.origin}"
        canvas.caption(caption)

    def _draw_service(self) -> None:
        if self.placement.kind == "custom":  # the region to repair is painted over this
            balls = [Hexagon.ball(cell, self.t) for cell in self._images(self.plan.failed)]
            self.canvas.fill(self.canvas.around(balls), *_canvas.STILL_SERVED)
        layers: list[list[Hexagon]] = [[] for _ in SERVED]
        for cell, parts in self.picture.parts.items():
            for x, y in self._images([cell]):
                for nodes, times in parts:
                    layer = layers[min(times, len(SERVED) - 1)]
                    layer.append(moved(nodes, x - cell[0], y - cell[1]))
        for hexagons, (colour, label) in zip(layers, SERVED, strict=True):
            self.canvas.fill(self.canvas.around(hexagons), colour, label)

    def _draw_details(self) -> None:
        canvas, plan, t = self.canvas, self.plan, self.t
        failed, hosts = self._images(plan.failed), self._images(plan.replacements)
        survivors = sorted(set(self._resources()) - set(failed))
        canvas.honeycomb()
        if self.placement.kind == "perfect":  # cells that overlap would only tangle
            canvas.stroke(canvas.cells(survivors, t), GREY, 0.6)
        # Without tiles, a ball's edge often lies along a cell's, which must still show.
        canvas.stroke(canvas.cells(failed, t), INK, 1.1 if canvas.tiled else 2.6, "failed cell")
        canvas.stroke(canvas.balls(hosts, t), VERMILION, 1.2, "replacement's ball")
        self._mark(survivors, _canvas.SURVIVOR)
        self._mark(self._images(set(plan.spares or ()) - set(plan.replacements)), _canvas.SPARE)
        self._mark(self._images(plan.unavailable), _canvas.UNAVAILABLE)
        named = self._mark(failed, _canvas.FAILED) + self._mark(hosts, _canvas.REPLACEMENT)
        self._mark(self._images(self.picture.witnesses), _canvas.WITNESS)
        names = {node: str(layout_of(self.placement).mesh.name(node)) for node in named}
        roomy = self.cell_width >= WIDTH_FOR_FULL_MARKS and len(names) <= MOST_NAMED
        longest = _canvas.LETTER_WIDTH * max(map(len, names.values()), default=0)
        if roomy and longest <= 0.8 * self.cell_width and not self.view.caption:
            canvas.name(names)

    def _images(self, nodes: Iterable[Node], lattice: Lattice | None = None) -> list[Node]:
        lattice = lattice or layout_of(self.placement).mesh.periods
        return sorted(image for node in nodes for image in images_in(self.window, node, lattice))

    def _resources(self) -> list[Node]:
        if layout_of(self.placement).lattice:
            return self._images([self.placement.origin], layout_of(self.placement).lattice)
        return self._images(layout_of(self.placement).resources)

    def _mark(self, nodes: Sequence[Node], mark: Mark) -> list[Node]:
        shown = [node for node in self.canvas.in_sight(nodes) if self._is_shown(node)]
        self.canvas.mark(shown, mark)
        return shown

    def _is_shown(self, node: Node) -> bool:
        part = self.view.cut_to
        if isinstance(part, Network):
            return mesh_of(part).name(node) == node
        return part is None or node in images_in(part, node, None)

    def _cut_edge(self) -> list[Loop]:
        """Round the part of the network that the view is cut to, if it is."""
        canvas, part = self.canvas, self.view.cut_to
        if part is None:
            return []
        if canvas.tiled:
            return canvas.tiles(filter(self._is_shown, nodes_of(self.window)))
        return canvas.around([part]) if isinstance(part, Hexagon) else self._copies(part, [(0, 0)])

    def _seams(self) -> list[Loop]:
        """Round the copies of the network, if the view runs from one into another."""
        network, part = self.placement.network, self.view.cut_to
        if network is None or isinstance(part, Network):
            return []
        names = {p: mesh_of(network).name(p) for p in (part.corners if part else self.canvas.sight)}
        shifts = sorted({(x - a, y - b) for (x, y), (a, b) in names.items()})
        return self._copies(network, shifts) if len(shifts) > 1 else []

    def _copies(self, network: Network, shifts: list[Node]) -> list[Loop]:
        outline = network_outline(network)
        return [[(x + a, y + b) for a, b in outline] for x, y in self.canvas.local(shifts)]
