"""The manual's figures: a repair, the two lattices, and the two kinds of axes."""

from collections.abc import Callable

from matplotlib.figure import Figure

from ejcore._geometry import STEPS, Hexagon, paper_lattice, perfect_lattice
from ejcore._support import Node
from ejcore.networks import Network
from ejcore.paper.figures._sheet import Sheet, shade
from ejcore.plot.canvas import xy
from ejcore.plot.hexagons import Tiles, draw_overview, images_in
from ejcore.plot.styles import BLUE, GREY, INK, ORANGE, SERVED, SURVIVOR, WITNESS
from ejcore.results import Placed, Plan
from ejcore.tasks import place, repair

ORIGIN = (0, 0)


def board_story(figure: Figure) -> None:
    chips = [(x, y) for x in range(8) for y in range(8) if -3 <= x - y <= 4]
    placed = place(2, Network.of(chips, axes=120), time_limit=None)
    dead = [placed.resources[2], (3, 3)]
    plan = repair(placed.placement, dead=dead, time_limit=None)
    unrepaired = repair(placed.placement, dead=dead, spares=[], partial=True)
    titles = (
        f"{placed.size} resources serve a board\nof {len(chips)} chips within {placed.t} hops",
        f"{len(plan.dead)} chips die, and\n{unrepaired.unserved_count} lose their service",
        f"{plan.size} replacements restore it,\nproved the fewest",
    )
    steps: list[Placed | Plan] = [placed, unrepaired, plan]
    sheet = Sheet(figure, columns=len(steps), inches=2.9)
    for title, result in zip(titles, steps, strict=True):
        subject = result._subject()._replace(witnesses=())  # they would crowd it
        draw_overview(sheet.axes(title), subject, sheet.legend)
    sheet.add_legend(columns=6)


def two_lattices(figure: Figure) -> None:
    t, sheet = 3, Sheet(figure, columns=2, inches=4)
    for name, lattice, second in (
        ("The perfect lattice", perfect_lattice(t, mirrored=False), (-t, 2 * t + 1)),
        ("The paper's lattice", paper_lattice(t), (-t, 1)),
    ):
        title = f"{name}, t = {t}: {lattice.area} nodes to a resource"
        canvas = sheet.canvas(title, [(0, 0), (t + 1, t), (-t, 1), (-t, 2 * t + 1)], t + 1)
        resources = list(images_in(Hexagon.around(canvas.sight).grown(t + 1), ORIGIN, lattice))
        generators = (t + 1, t), second
        cells = [ORIGIN, *generators]
        shade(canvas, t, cells, resources)
        canvas.honeycomb()
        canvas.stroke(canvas.cells(cells, t), INK, 1.2, "cell")
        canvas.mark(canvas.in_sight(resources), SURVIVOR._replace(label="resource", face=INK))
        for generator in generators:
            _arrow(canvas, generator, ORANGE)
        for node in cells:  # on the side that no arrow comes from
            canvas.write(node, str(node), (0, -11 if node == ORIGIN else 11))
    sheet.add_legend(columns=6)


def basis(figure: Figure) -> None:
    sheet = Sheet(figure, columns=2, inches=3.6)
    names: dict[str, Callable[[int, int], Node]] = {
        "ejcore: axes 60° apart": lambda x, y: (x, y),
        "SpiNNaker and H3: axes 120° apart": lambda x, y: (x + y, y),
    }
    for (title, name), letters, up in zip(names.items(), ("xy", "ij"), STEPS[1:3], strict=True):
        canvas = sheet.canvas(title, [ORIGIN], 1, margin=1.1)
        nodes = [ORIGIN, *STEPS]
        canvas.fill(canvas.tiles(nodes), SERVED[1][0])
        canvas.stroke(canvas.cells(nodes, 0), GREY, 0.6)
        for letter, (x, y) in zip(letters, (STEPS[0], up), strict=True):
            tip = (1.85 * x, 1.85 * y)
            _arrow(canvas, tip, BLUE)
            canvas.write(tip, letter, (5 * (2 * x + y) / 2, 5 * y), BLUE)
        canvas.mark(nodes, WITNESS._replace(face=INK, size=5))
        for node in nodes:
            canvas.write(node, str(name(*node)))
    figure.text(0.5, 0, "The same node is (x, y) = (i − j, j).", ha="center", va="bottom")


def _arrow(canvas: Tiles, tip: tuple[float, float], colour: str) -> None:
    tail, head = xy(canvas.points_of([ORIGIN, tip]))
    style = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.3, "shrinkA": 0, "shrinkB": 4}
    canvas.ax.annotate("", head, tail, arrowprops=style, annotation_clip=False)
