from typing import Any

from numpy.typing import ArrayLike, NDArray

MAX_ENTRIES: int
MAX_STEPS: int

class BreadthFirst:
    def __init__(self, starts: ArrayLike, neighbours: ArrayLike) -> None: ...
    def within(self, sources: ArrayLike, t: int) -> NDArray[Any]: ...
    def subgraph(self, sources: ArrayLike, t: int) -> tuple[NDArray[Any], ...]: ...

def hops_from(
    starts: ArrayLike, neighbours: ArrayLike, sources: ArrayLike, t: int | None = None
) -> NDArray[Any]: ...
def balls(
    starts: ArrayLike,
    neighbours: ArrayLike,
    t: int,
    sources: ArrayLike,
    numbers: ArrayLike | None = None,
) -> tuple[NDArray[Any], NDArray[Any]]: ...
def components(starts: ArrayLike, neighbours: ArrayLike) -> NDArray[Any]: ...
