"""Turns the cells of a list into the nodes and links of a hexagonal network."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ejcore._geometry import Link
from ejcore._support import Node, checks
from ejcore.errors import InputError
from ejcore.networks import Network, mesh_of
from ejcore.readers._columns import Kind
from ejcore.readers._forms import entries_of
from ejcore.readers._leftovers import NO_CHOICE, ColumnChoice
from ejcore.readers._lines import QRS, XYZ, Item, converted, quoted
from ejcore.readers._numbers import decimal_mark, whole_number
from ejcore.readers._text import Source, reading

LINK_STEPS = ((1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1))  # SpiNNaker's links 0 to 5

# Where commas or spaces part the cells, no program writes a point between thousands.
_POINT_IS_DECIMAL = re.compile(r"\.\d{3}[ ,]+\S*?\d\.\d{3}")


@dataclass(frozen=True)
class Coordinates:
    """The notation of a hexagonal network, or with None of the plane."""

    network: Network | None

    def read_nodes(
        self, source: Source, *, labels: bool = False, choice: ColumnChoice = NO_CHOICE
    ) -> list[Node]:
        return self._read(source, Kind.LABELS if labels else Kind.NODES, choice, self.node)

    def read_links(
        self, source: Source, *, labels: bool = False, choice: ColumnChoice = NO_CHOICE
    ) -> list[Link]:
        kind = Kind.LABEL_LINKS if labels else Kind.LINKS
        return self._read(source, kind, choice, self._quoted_link)

    def _read(
        self, source: Source, kind: Kind, choice: ColumnChoice, convert: Callable[..., Item]
    ) -> list[Item]:
        if self.network is None and kind.is_labels:
            raise InputError("labels need a network")
        with reading(source, "a list") as text:
            entries = entries_of(text, kind, choice)
            mark = decimal_mark(cell for _, cells, _ in entries for cell in cells)
            if mark is None and _POINT_IS_DECIMAL.search(text, endpos=1000):
                mark = "."
            return converted(entries, lambda cells, axes: convert(cells, axes, mark))

    def node(self, cells: Sequence[str], axes: str = XYZ, mark: str | None = None) -> Node:
        """The node of two or three coordinates, or of one label. `mark` is the decimal mark."""
        if self.network and len(cells) == 1:
            return self.network.node(whole_number(cells[0], "the label", mark))
        x, y = whole_number(cells[0], axes[0], mark), whole_number(cells[1], axes[1], mark)
        node, third = checks.node((x, y), "the node"), 0
        if len(cells) == 3:
            third = whole_number(cells[2], axes[2], mark)
            checks.third_coordinate(x, y, third, axes)
        if self.network is None:
            return node
        if (axes == QRS or third) and self.network.axes != 60:
            named = "q and r" if axes == QRS else "x, y and z"
            raise InputError(f"{named} name axes 60° apart, but this network's are 120° apart")
        return self._named(self.check(node))

    def check(self, node: Node) -> Node:
        """A machine refuses a node here, before its network wraps it."""
        return node

    def _named(self, node: Node) -> Node:
        mesh = mesh_of(self.network)
        if mesh.frame and not mesh.frame.holds(mesh.inward(node)):
            raise InputError(f"{node} lies outside {self.network}")
        return mesh.name(node)

    def link(self, cells: Sequence[str], axes: str = XYZ, mark: str | None = None) -> Link:
        """The link of two nodes, or of SpiNNaker's x,y,link."""
        mesh, half = mesh_of(self.network), len(cells) // 2
        if len(cells) == 3:
            if mesh.axes != 120:
                raise InputError(
                    "x,y,link numbers SpiNNaker's directions, so it needs a machine, or a network "
                    "with axes=120 (--axes 120); elsewhere give a link's two nodes"
                )
            x, y = self.node(cells[:2], axes, mark)
            dx, dy = link_step(whole_number(cells[2], "its number", mark))
            return (x, y), self._named((x + dx, y + dy))
        p, q = self.node(cells[:half], axes, mark), self.node(cells[half:], axes, mark)
        if not mesh.is_step(mesh.flipped((q[0] - p[0], q[1] - p[1]))):
            raise InputError(f"{p} and {q} are no neighbours in {mesh}, on axes {mesh.axes}° apart")
        return p, q

    def _quoted_link(self, cells: Sequence[str], axes: str, mark: str | None) -> Link:
        """A line may hold many links, so an error says which one is wrong."""
        try:
            return self.link(cells, axes, mark)
        except InputError as error:
            raise type(error)(f"the link {quoted(','.join(cells))}: {error}") from None


def link_step(number: int) -> Node:
    if not 0 <= number < len(LINK_STEPS):
        raise InputError(f"links are numbered 0 to 5, and none is {checks.show(number)}")
    return LINK_STEPS[number]
