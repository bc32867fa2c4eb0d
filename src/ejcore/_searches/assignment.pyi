from typing import Any, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]

class Assignment:
    def __init__(self, routes: tuple[_Array, ...], is_client: _Array) -> None: ...
    def forest(self) -> tuple[_Array, _Array, _Array, _Array, _Array, _Array]: ...
