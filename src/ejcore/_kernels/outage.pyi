from typing import Any, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]

class Outage:
    def __init__(
        self,
        starts: _Array,
        neighbours: _Array,
        t: int,
        resources: _Array,
        is_client: _Array,
        is_host: _Array,
    ) -> None: ...
    def suspects(self) -> list[tuple[int, int]]: ...
    def strike(self, end: int, other_end: int) -> list[int]: ...
    def unreached(self, nodes: list[int], hosts: list[int]) -> list[int]: ...
    def hosts_near(self, nodes: list[int]) -> list[int]: ...
    def hosts_of(self, nodes: list[int], most_entries: int) -> tuple[_Array, _Array, _Array]: ...
