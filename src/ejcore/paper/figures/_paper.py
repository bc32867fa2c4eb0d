"""Our own drawings of the eight figures of Albader's paper, after their captions."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from ejcore import paper
from ejcore._geometry import Hexagon
from ejcore._support import Node
from ejcore.paper.figures._sheet import Sheet, balls, shade
from ejcore.plot.hexagons import Tiles
from ejcore.plot.styles import BLUE, FAILED, GREEN, INK, REPLACEMENT, SERVED, VERMILION, WITNESS

ORIGIN = (0, 0)
SKY, LIGHT_ORANGE, YELLOW = "#56b4e9", "#f0b95a", "#f9f4b3"
EXTREME = WITNESS._replace(label="extreme node", size=6)
PACKING = WITNESS._replace(label="packing point", size=6.5)


def three_strips(figure: Figure) -> None:
    t, sheet = 3, Sheet(figure)
    canvas = sheet.canvas(f"A ball of radius t = {t} is where three strips cross", [ORIGIN], t + 2)
    cell = Hexagon.ball(ORIGIN, t)
    canvas.fill(canvas.around([cell]), SERVED[1][0], f"the ball's {cell.area} nodes")
    canvas.honeycomb()
    edge, far = t + 0.25, 4.0 * t
    sides = [[(x, -far), (x, far)] for x in (-edge, edge)]
    for name, colour, dashes in ("x", BLUE, "-"), ("y", VERMILION, "--"), ("x + y", GREEN, "-."):
        canvas.stroke(list(map(canvas.points_of, sides)), colour, 1.3, f"|{name}| ≤ t", dashes)
        sides = [[(-x - y, x) for x, y in side] for side in sides]  # a third of a turn
    canvas.mark([ORIGIN], WITNESS._replace(label="centre", face=INK))
    canvas.mark(cell.corners, EXTREME)
    _name(canvas, [ORIGIN, *cell.corners])
    sheet.add_legend()


def two_ball_cover(figure: Figure, t: int) -> None:
    pair, sheet = paper.canonical_pair(t, 1, 1), Sheet(figure, inches=5.2)
    overlap = len(paper.overlap_region(t, 1, 1))
    title = f"Two replacements repair a cell at t = {t}, with an overlap of {overlap}"
    canvas = sheet.canvas(title, pair, t)
    _draw_pair(canvas, t, pair)
    _name(canvas, [ORIGIN, *pair])
    sheet.add_legend()


def canonical_family(figure: Figure) -> None:
    t = 3
    sheet = Sheet(figure, rows=3, columns=t, inches=2.5)
    for i in 1, 2, 3:
        for a in range(1, t + 1):
            first, second = pair = paper.canonical_pair(t, i, a)
            canvas = sheet.canvas(f"R({i}, {a}): {first}, {second}", [ORIGIN], 2 * t)
            canvas.scale = 0.8
            _draw_pair(canvas, t, pair)
    figure.suptitle(f"The 3t repairs of least overlap at t = {t}, an axis to a row", y=1.06)
    sheet.add_legend(columns=4)


def forced_overlap(figure: Figure) -> None:
    t, sheet = 4, Sheet(figure, inches=5.2)
    pair = paper.canonical_pair(t, 1, 1)
    canvas = sheet.canvas(f"The overlap is t slices of t nodes, here for t = {t}", pair, t)
    _draw_pair(canvas, t, pair)
    overlap = [(x, y) for x, y in paper.overlap_region(t, 1, 1).tolist()]
    slices = [[p for p in overlap if p[0] == x] for x in range(t)]
    lines = [canvas.points_of([(x, y - 0.4), (x, y + t - 0.6)]) for (x, y), *_ in slices]
    canvas.stroke(lines, INK, 2.2, "slice of equal x")
    canvas.mark([p for p in overlap if p != ORIGIN], WITNESS._replace(label="node of a slice"))
    canvas.mark([ORIGIN], FAILED)
    for *_, (x, y) in slices:
        canvas.write((x, y), f"x = {x}", (20, 10))
    sheet.add_legend()


def two_ball_obstruction(figure: Figure) -> None:
    t, sheet = 4, Sheet(figure, inches=5.2)
    failed = paper.three_ball_family(t, 1).failed
    title = f"The paper's case against two balls, at t = {t} on its lattice:\n"
    canvas = sheet.canvas(title + "one transition would have to lie in both sectors", failed, t + 1)
    region = balls(t, failed)
    canvas.fill(canvas.tiles(p for p in region if p[0] <= -t), SKY, "sector x ≤ −t")
    canvas.fill(canvas.tiles(p for p in region if p[0] > -t), LIGHT_ORANGE, "sector x ≥ 1 − t")
    _draw_cells(canvas, t, failed, ())
    between = canvas.points_of([(0.5 - t, -3 * t), (0.5 - t, 3 * t)])
    canvas.stroke([between], INK, 1.2, "between the sectors", dashes="--")
    canvas.mark([p for cell in failed for p in Hexagon.ball(cell, t).corners], EXTREME)
    _name(canvas, failed)
    canvas.write((-t - 3, t - 1), "x ≤ −t", (0, 0))
    canvas.write((t - 1, -2), "x ≥ 1 − t", (0, 0))
    sheet.add_legend()


def construction(figure: Figure, t: int, built: paper.Construction) -> None:
    failed, replacements, packing = built
    title = f"{len(replacements)} replacements repair {len(failed)} faults"
    sheet = Sheet(figure, inches=6)
    canvas = sheet.canvas(f"{title} at t = {t}, on the paper's lattice", failed + replacements, t)
    shade(canvas, t, failed, replacements)
    _draw_cells(canvas, t, failed, replacements)
    canvas.mark(packing, PACKING)
    _name(canvas, replacements + (packing or failed))
    sheet.add_legend()


def _draw_pair(canvas: Tiles, t: int, pair: tuple[Node, Node]) -> None:
    first, second = (balls(t, [ORIGIN]) & balls(t, [host]) for host in pair)
    canvas.fill(canvas.tiles(first - second), SKY, "first ball only")
    canvas.fill(canvas.tiles(second - first), LIGHT_ORANGE, "second ball only")
    canvas.fill(canvas.tiles(first & second), YELLOW, "both balls")
    _draw_cells(canvas, t, [ORIGIN], pair)


def _draw_cells(canvas: Tiles, t: int, failed: Sequence[Node], hosts: Sequence[Node]) -> None:
    canvas.honeycomb()
    if len(failed) > 1:
        canvas.stroke(canvas.cells(failed, t), INK, 0.5, "failed cell", dashes=":")
    canvas.stroke(canvas.tiles(balls(t, failed)), INK, 1.0, "failed region")
    reaches = [canvas.straight(Hexagon.ball(host, t)) for host in hosts]
    canvas.stroke(reaches, VERMILION, 1.2, "replacement's ball")
    canvas.mark(failed, FAILED)
    canvas.mark(hosts, REPLACEMENT)


def _name(canvas: Tiles, nodes: Sequence[Node]) -> None:
    canvas.name({node: str(node) for node in nodes})
