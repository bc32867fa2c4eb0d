from collections.abc import Collection, Iterable

from ejcore._geometry import Layout, Mesh
from ejcore._support import Node
from ejcore.domains.hexagons._problem import Problem
from ejcore.networks import Question

class Damage:
    @staticmethod
    def to_repair(
        layout: Layout, t: int, faults: Question, running: Collection[Node]
    ) -> Damage: ...
    @staticmethod
    def to_place(
        mesh: Mesh, t: int, unavailable: Collection[Node], spares: Collection[Node] | None
    ) -> Damage: ...
    @property
    def unserved(self) -> list[Node]: ...
    def clusters(self, spots: Iterable[Node] | None = None) -> list[tuple[Problem, bool]]: ...
