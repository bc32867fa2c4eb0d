from typing import Any, TypeAlias

from numpy.typing import ArrayLike, NDArray

from ejcore.errors import LimitError

_Array: TypeAlias = NDArray[Any]

FAR: int
MAX_ENTRIES: int
MAX_STEPS: int

class PathSearch:
    damage: Any
    def __init__(self, listing: Any) -> None: ...
    def suffer(self, damage: Any) -> None: ...
    def within(self, sources: ArrayLike, t: int, backward: bool = False) -> _Array: ...
    def distances_of(self, nodes: ArrayLike | slice) -> _Array: ...
    def routes(
        self, sources: ArrayLike, t: int, nearest_only: bool = False
    ) -> tuple[_Array, _Array, _Array, _Array]: ...
    def balls(
        self, sources: ArrayLike, t: int, backward: bool = False, numbers: _Array | None = None
    ) -> tuple[_Array, _Array]: ...
    def components(self) -> _Array: ...

def too_many_pairs() -> LimitError: ...
