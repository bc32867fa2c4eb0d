from collections.abc import Iterable

from ejcore._support import Node
from ejcore.domains.hexagons._problem import Problem

class HexagonProblem(Problem):
    @staticmethod
    def of_cells(
        t: int,
        cells: Iterable[Node],
        survivors: Iterable[Node] = (),
        shifts: Iterable[Node] = (),
        listed: Iterable[Node] = (),
        spares_only: bool = False,
        running: Iterable[Node] = (),
        barred_steps: Iterable[Node] = (),
    ) -> HexagonProblem: ...
    @staticmethod
    def of_nodes(
        t: int, groups: Iterable[Iterable[Node]], listed: Iterable[Node], spares_only: bool
    ) -> HexagonProblem: ...
    @property
    def reaches_everywhere(self) -> bool: ...
    def drop_unserved(self) -> list[tuple[int, int, int, int, int, int]]: ...
