"""The part of a network that one view shows: its nodes, its edges and seams, and its damage."""

from collections.abc import Iterable
from itertools import pairwise

from matplotlib.axes import Axes

from ejcore._geometry import STEPS, Hexagon, Lattice, Link, Mesh
from ejcore._support import Node
from ejcore.plot.canvas import Legend
from ejcore.plot.hexagons._scene import Scene
from ejcore.plot.hexagons._shapes import boundaries, home, images_in, network_outline, whole_torus
from ejcore.plot.hexagons._tiling import Line, Tiles
from ejcore.plot.hexagons._views import View
from ejcore.plot.styles import ABSENT, DEAD, EDGE, GREY, LETTER_WIDTH, SEAM, Mark

LEAST_TILE = 2.5  # in points: a narrower tile of damage is drawn this large, to be seen


class Viewport(Tiles):
    def __init__(self, ax: Axes, scene: Scene, view: View, legend: Legend) -> None:
        super().__init__(ax, view.frame, legend, flipped=scene.mesh.axes == 120)
        self.scene, self.view, self._mesh = scene, view, scene.network
        self._part = part = view.cut_to
        self._ends = part.corners if isinstance(part, Hexagon) else self.sight
        self._near = Hexagon.around(self._ends).grown(1)
        pieces, self._holes = boundaries(filter(self._near.holds, scene.patch or ()))
        # The outline of the part of the network that the view is cut to, or else of the patch.
        if part is None:
            self.outline = self.along(pieces)
        elif self.tiled:
            self.outline = self.tiles(filter(self._holds, self._near.nodes()))
        else:
            self.outline = self.around([part]) if isinstance(part, Hexagon) else [self._copy(0, 0)]

    def images(self, nodes: Iterable[Node], lattice: Lattice | None = None) -> list[Node]:
        """The copies of these nodes, in the unwrapped plane, whose balls may be in sight."""
        centres, lattice = self._near.grown(self.scene.t), lattice or self._mesh.periods
        if lattice is None:
            return sorted(filter(centres.holds, nodes))
        return sorted(image for node in nodes for image in images_in(centres, node, lattice))

    def resources(self) -> list[Node]:
        """The images of every resource of the placement, failed and missing ones included."""
        layout = self.scene.layout
        return self.images([layout.origin] if layout.lattice else layout.resources, layout.lattice)

    def shown(self, nodes: Iterable[Node]) -> list[Node]:
        """The copies of these nodes that are in sight themselves."""
        return self.visible(self.images(nodes))

    def visible(self, images: Iterable[Node]) -> list[Node]:
        return list(filter(self._holds, self.in_sight(images)))

    def _holds(self, node: Node) -> bool:
        if isinstance(self._part, Mesh):
            return self._part.name(node) == node
        if self.scene.patch is not None:
            return node in self.scene.patch
        return self._part is None or self._part.holds(node)

    def lost_cells(self) -> list[Hexagon]:
        """The balls of the lost resources, each cut off at any seam that no link crosses."""
        cells, torus = [], whole_torus(self._mesh)
        for centre in self.images(self.scene.lost):
            ball, at_home = Hexagon.ball(centre, self.scene.t), home(self._mesh, centre)
            strip = list(ball)
            for end in range(4):  # the bounds on x and on y
                if self.scene.closed_seams[axis := end // 2]:
                    strip[end] = torus[end] + centre[axis] - at_home[axis]
            cell = ball.cut(Hexagon(*strip))[0] or ball
            if not isinstance(self._part, Hexagon) or cell.cut(self._part)[0]:
                cells.append(cell)
        return cells

    def draw_missing_nodes(self) -> None:
        self.fill(self.along(self._holes), *ABSENT)
        for names, (colour, label) in (self._mesh.absent, ABSENT), (self.scene.dead, DEAD):
            nodes = [p for p in self.images(names) if not self.scene.patch or self._holds(p)]
            if self.visible(nodes):
                self.fill(self.tiles(nodes), colour, label)
            if self.unit < LEAST_TILE:
                mark = Mark(label, "h", colour, "none", LEAST_TILE)
                self.mark(self.visible(nodes), mark, LEAST_TILE)

    def draw_cuts(self, cuts: Iterable[Link], colour: str, mark: Mark) -> None:
        """Each link is drawn from both ends to its middle, since a seam may part them."""
        mesh, halves = self._mesh, []
        for cut in sorted(set(cuts).difference(*self.scene.closed_seams)):
            for end, other in cut, cut[::-1]:
                steps = [(a, b) for a, b in STEPS if mesh.name((end[0] + a, end[1] + b)) == other]
                for x, y in self.shown([end]):
                    halves += [((x, y), (x + a / 2, y + b / 2)) for a, b in steps]
        self.stroke(list(map(self.points_of, halves)), colour, 1.8)
        self.mark(sorted({middle for _, middle in halves}), mark, least=5)

    def draw_edges(self) -> None:
        """Draw a line where the network ends, and a band where it wraps round."""
        scene = self.scene
        homes = {p: home(self._mesh, p) for p in self._ends}
        shifts = sorted({(x - a, y - b) for (x, y), (a, b) in homes.items()})
        crosses_seam = len(shifts) > 1 and not isinstance(self._part, Mesh)
        if scene.patch or not (crosses_seam or (self._part and any(scene.closed_seams))):
            self.stroke(self.outline, *(EDGE if scene.patch else SEAM))
            return
        sides = [list(side) for shift in shifts for side in pairwise(self._copy(*shift))]
        for axis, is_closed in enumerate(scene.closed_seams):  # a torus's sides take turns
            self.stroke(sides[1 - axis :: 2], *(EDGE if is_closed else SEAM))

    def _copy(self, dx: int, dy: int) -> Line:
        """The outline of the network, moved by a period."""
        corners = [x + y * self.y_axis for x, y in network_outline(self._mesh)]
        return [self.at((dx, dy)) + corner for corner in [*corners, corners[0]]]

    def name_corners(self) -> None:
        """Name the ends of the first and last rows, so that a reader can count from them."""
        frame = self.view.frame
        rows = {min(y for _, y in frame), max(y for _, y in frame)}
        for row in ([p for p in frame if p[1] == y] for y in sorted(rows)):
            for node, side in {max(row): 1, min(row): -1}.items():
                name = str(self._mesh.outward(node))
                aside = self.unit / 2 + 6 + LETTER_WIDTH * len(name) / 2
                self.write(node, name, (side * aside, 0), GREY)
