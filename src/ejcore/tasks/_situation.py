"""A controller's faults and replacements, indexed so that those near an event are quickly found."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ejcore._geometry import Layout, Link, Nearby, clusters
from ejcore._support import Node
from ejcore.domains.hexagons import Faults

Edit = tuple[Any, Any, bool]  # one of a situation's sets, a member, and whether it is to be there


class Situation:
    """Nodes by their names. A spot is a failed resource, a dead node or an end of a dead link."""

    def __init__(self, layout: Layout, spares: Iterable[Node] | None) -> None:
        self._layout, mesh = layout, layout.mesh
        t, periods = layout.reach, mesh.periods
        self.failed: set[Node] = set()  # resources
        self.unavailable = Nearby((), 2 * t, periods)  # other nodes
        self.dead: set[Node] = set()
        self.dead_links: set[Link] = set()
        self.spares = None if spares is None else Nearby(spares, 2 * t, periods)
        self.active = Nearby((), 2 * t, periods)
        self.unproved: set[Node] = set()  # active in clusters that may need fewer
        self.unserved: tuple[list[Node], int] | None = None  # until they are asked for
        self._spots = Nearby(self.built_in_damage(), 4 * t, periods)

    def built_in_damage(self) -> list[Node]:
        mesh = self._layout.mesh
        return sorted(mesh.missing.union(*mesh.cuts))

    def down(self, p: Node) -> set[Node] | Nearby:
        """The set that holds p while it is out of service."""
        return self.failed if self._layout.holds(p) else self.unavailable

    def faults(self) -> Faults:
        spares = None if self.spares is None else set(self.spares)
        return Faults(self.failed, set(self.unavailable), spares, self.dead, self.dead_links)

    def around(self, changes: Sequence[Node]) -> tuple[Faults, set[Node]]:
        """The faults that chain up to these nodes, and the replacements that are running there."""
        starts = {spot for p in changes for spot, _ in self._spots.around(p)}
        spots = {spot for chain in clusters(starts, self._spots.around) for spot in chain.images}

        def near(index: Nearby, nodes: Iterable[Node]) -> set[Node]:
            return {node for p in nodes for node, _ in index.around(p)}

        missing = self._layout.mesh.missing
        return Faults(
            spots & self.failed,
            near(self.unavailable, spots),
            None if self.spares is None else near(self.spares, spots),
            sorted(p for p in spots if p in self.dead or p in missing),
            sorted({link for p in spots for link in self._dead_links_at(p)}),
        ), near(self.active, [*spots, *changes])

    def strays(self) -> set[Node]:
        """Replacements so far from every spot that no event would release them."""
        return set(self.active) - {p for spot in self._spots for p, _ in self.active.around(spot)}

    def _dead_links_at(self, p: Node) -> list[Link]:
        mesh = self._layout.mesh
        links = mesh.links_at(p) if self.dead_links or mesh.cuts else []
        return [link for link in links if link in self.dead_links or link in mesh.cuts]

    @contextmanager
    def transaction(self) -> Iterator[Callable[[Iterable[Edit]], None]]:
        """Gives a function that makes edits. An exception undoes them all."""
        undo: list[Edit] = []

        def edit(edits: Iterable[Edit]) -> None:
            for members, member, present in edits:
                undo.append((members, member, member in members))
                self._set(members, member, present)

        try:
            yield edit
        except BaseException:
            for earlier in reversed(undo):
                self._set(*earlier)
            raise

    def _set(self, members: Any, member: Any, present: bool) -> None:
        self.unserved = None
        _mark(members, member, present)
        if members is self.failed or members is self.dead or members is self.dead_links:
            for p in member if members is self.dead_links else [member]:
                is_down = p in self.failed or p in self.dead or p in self._layout.mesh.missing
                _mark(self._spots, p, is_down or bool(self._dead_links_at(p)))


def _mark(members: Any, member: Any, present: bool) -> None:
    if present:
        members.add(member)
    else:
        members.discard(member)
