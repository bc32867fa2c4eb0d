from typing import Any, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]

MAX_ROUTES: int

class Assignment:
    def __init__(
        self, starts: _Array, neighbours: _Array, t: int, servers: _Array, is_client: _Array
    ) -> None: ...
    def servers_in_reach(self) -> _Array: ...
    def forest(self) -> tuple[_Array, _Array, _Array, _Array, _Array, _Array]: ...
