"""The part of a network that one view shows: its nodes, its edges and seams, and its damage."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from ejcore._geometry import STEPS, Hexagon, Lattice, Link, Mesh, link
from ejcore._support import Node
from ejcore.plot.hexagons._canvas import Canvas
from ejcore.plot.hexagons._scene import Scene
from ejcore.plot.hexagons._shapes import (
    Loop,
    home,
    images_in,
    is_hole,
    network_outline,
    whole_torus,
)
from ejcore.plot.hexagons._views import View
from ejcore.plot.styles import (
    ABSENT,
    ABSENT_LINK,
    DEAD,
    DEAD_LINK,
    EDGE,
    GREY,
    LETTER_WIDTH,
    RED,
    SEAM,
    Mark,
)

LEAST_TILE = 2.5  # in points: a narrower tile of damage is drawn this large, to be seen


class Window:
    def __init__(self, scene: Scene, view: View, canvas: Canvas) -> None:
        self._scene, self._mesh, self._canvas = scene, scene.network, canvas
        self._part = part = view.cut_to
        self._corners = part.corners if isinstance(part, Hexagon) else canvas.sight
        self._near = Hexagon.around(self._corners).grown(1)
        # Whatever shows belongs to a ball whose centre lies in here.
        self._centres = self._near.grown(scene.t)

    def images(self, nodes: Iterable[Node], lattice: Lattice | None = None) -> list[Node]:
        """The copies of these nodes, in the unwrapped plane, whose balls may be in sight."""
        lattice = lattice or self._mesh.periods
        if lattice is None:
            return sorted(filter(self._centres.holds, nodes))
        return sorted(image for node in nodes for image in images_in(self._centres, node, lattice))

    def resources(self) -> list[Node]:
        """The images of every resource of the placement, failed and missing ones included."""
        layout = self._scene.layout
        return self.images([layout.origin] if layout.lattice else layout.resources, layout.lattice)

    def shown(self, images: Sequence[Node]) -> list[Node]:
        return list(filter(self._holds, self._canvas.in_sight(images)))

    def cells(self, resources: Iterable[Node]) -> list[Hexagon]:
        """The resources' balls, each cut off at any seam that no link crosses."""
        cells, part = map(self._cell, self.images(resources)), self._part
        return [cell for cell in cells if not isinstance(part, Hexagon) or cell.cut(part)[0]]

    def _cell(self, centre: Node) -> Hexagon:
        ball, mesh = Hexagon.ball(centre, self._scene.t), self._mesh
        if not any(self._closed_seams):
            return ball
        strip, at_home, torus = list(ball), home(mesh, centre), whole_torus(mesh)
        for axis in 0, 1:
            if self._closed_seams[axis]:
                for end in 2 * axis, 2 * axis + 1:
                    strip[end] = torus[end] + centre[axis] - at_home[axis]
        return ball.cut(Hexagon(*strip))[0] or ball

    def _holds(self, node: Node) -> bool:
        if isinstance(self._part, Mesh):
            return self._part.name(node) == node
        if self._scene.patch is not None:
            return node in self._scene.patch
        return self._part is None or self._part.holds(node)

    @cached_property
    def _patch_outlines(self) -> list[Loop]:
        return self._canvas.tiles(filter(self._near.holds, self._scene.patch or ()))

    @cached_property
    def outline(self) -> list[Loop]:
        """The outline of the part of the network that the view is cut to, or else of the patch."""
        canvas, part = self._canvas, self._part
        if part is None:
            return [loop for loop in self._patch_outlines if not is_hole(loop)]
        if canvas.tiled:
            return canvas.tiles(filter(self._holds, self._near.nodes()))
        return canvas.around([part]) if isinstance(part, Hexagon) else self._copies([(0, 0)])

    def draw_missing_nodes(self) -> None:
        canvas = self._canvas
        holes = [loop[::-1] for loop in self._patch_outlines if is_hole(loop)]
        canvas.fill(holes, *ABSENT)
        for names, (colour, label) in (self._mesh.absent, ABSENT), (self._scene.dead, DEAD):
            nodes = self.images(names)
            if self._scene.patch:
                nodes = list(filter(self._holds, nodes))
            if self.shown(nodes):
                canvas.fill(canvas.tiles(nodes), colour, label)
            if canvas.hop < LEAST_TILE:
                canvas.mark(
                    self.shown(nodes), Mark(label, "h", colour, "none", LEAST_TILE), LEAST_TILE
                )

    def draw_dead_links(self) -> None:
        """Links that the network never had are grey, and those that have died are red."""
        cuts = self._scene.mesh.cuts - self._closed_seams[0] - self._closed_seams[1]
        self._draw_links(cuts & self._mesh.cuts, ABSENT[0], ABSENT_LINK)
        self._draw_links(cuts - self._mesh.cuts, RED, DEAD_LINK)

    def _draw_links(self, cuts: Iterable[Link], colour: str, mark: Mark) -> None:
        canvas, mesh, halves, middles = self._canvas, self._mesh, [], set()
        for cut in sorted(cuts):
            for end, other in cut, cut[::-1]:  # from each end, as a seam may part them
                steps = [(a, b) for a, b in STEPS if mesh.name((end[0] + a, end[1] + b)) == other]
                for x, y in self.shown(self.images([end])):
                    halves += [canvas.local([(x, y), (x + a / 2, y + b / 2)]) for a, b in steps]
                    middles |= {(x + a / 2, y + b / 2) for a, b in steps}
        canvas.stroke(halves, colour, 1.8, closed=False)
        canvas.mark(sorted(middles), mark, least=5)

    @cached_property
    def _closed_seams(self) -> list[set[Link]]:
        """For x and for y, the links across a torus's seam if it was built without them all."""
        mesh = self._mesh
        seams: list[set[Link]] = [set(), set()]
        for axis, length in enumerate(mesh.sides[::-1] if mesh.sides and mesh.is_torus else ()):
            if mesh.cuts and length <= len(mesh.cuts) + len(mesh.absent):
                steps = [step for step in STEPS if mesh.flipped(step)[axis] == -1]
                row = [mesh.inward((i, 0) if axis else (0, i)) for i in range(length)]
                across = {link((x, y), mesh.name((x + a, y + b))) for x, y in row for a, b in steps}
                if all(cut in mesh.cuts or not all(map(mesh.has, cut)) for cut in across):
                    seams[axis] = across
        return seams

    def draw_edges(self) -> None:
        """Draw a line where the network ends, and a band where it wraps round."""
        canvas, mesh = self._canvas, self._mesh
        if self._scene.patch or not mesh.sides:
            canvas.stroke(self.outline, *EDGE)
            return
        homes = {p: home(mesh, p) for p in self._corners}
        shifts = sorted({(x - a, y - b) for (x, y), (a, b) in homes.items()})
        crosses_seam = len(shifts) > 1 and not isinstance(self._part, Mesh)
        if not any(self._closed_seams):
            canvas.stroke(self._copies(shifts) if crosses_seam else self.outline, *SEAM)
        elif crosses_seam or self._part:
            for axis, closed in enumerate(self._closed_seams):
                loops = [[*loop, loop[0]] for loop in self._copies(shifts)]
                sides = [loop[i : i + 2] for loop in loops for i in (1 - axis, 3 - axis)]
                canvas.stroke(sides, *(EDGE if closed else SEAM), closed=False)

    def name_corners(self, frame: list[Node]) -> None:
        """Name the ends of the first and last rows, so that a reader can count from them."""
        rows = {min(y for _, y in frame), max(y for _, y in frame)}
        for row in ([p for p in frame if p[1] == y] for y in sorted(rows)):
            for node, side in {max(row): 1, min(row): -1}.items():
                name = str(self._mesh.outward(node))
                aside = self._canvas.hop / 2 + 6 + LETTER_WIDTH * len(name) / 2
                self._canvas.write(node, name, (side * aside, 0), GREY)

    def _copies(self, shifts: list[Node]) -> list[Loop]:
        outline = network_outline(self._mesh)
        return [[(x + a, y + b) for a, b in outline] for x, y in self._canvas.local(shifts)]
