from collections.abc import Iterable

from ejcore._support import Node

class Region:
    @staticmethod
    def of_cells(
        t: int, cells: Iterable[Node], survivors: Iterable[Node], shifts: Iterable[Node]
    ) -> Region: ...
    @staticmethod
    def of_nodes(t: int, groups: Iterable[Iterable[Node]]) -> Region: ...
