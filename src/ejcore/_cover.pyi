from collections.abc import Iterable, Iterator
from typing import Any, SupportsIndex, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from ejcore._support import NodeLike

_Nodes: TypeAlias = Iterable[NodeLike]
_Array: TypeAlias = NDArray[np.integer[Any]]

# An array may be one node or many, which its type does not tell.
@overload
def distance(p: _Array, q: NodeLike | _Nodes = (0, 0)) -> Any: ...
@overload
def distance(p: NodeLike | _Nodes, q: _Array) -> Any: ...
@overload
def distance(p: NodeLike, q: NodeLike = (0, 0)) -> int: ...
@overload
def distance(p: _Nodes, q: NodeLike | _Nodes = (0, 0)) -> NDArray[np.int64]: ...
@overload
def distance(p: NodeLike, q: _Nodes) -> NDArray[np.int64]: ...
def ball(t: SupportsIndex, center: NodeLike = (0, 0)) -> NDArray[np.int64]: ...
def covers(
    t: SupportsIndex,
    k: SupportsIndex,
    *,
    demand: _Nodes | None = None,
    candidates: _Nodes | None = None,
) -> Iterator[NDArray[np.int64]]: ...
def count_covers(
    t: SupportsIndex,
    k: SupportsIndex,
    *,
    demand: _Nodes | None = None,
    candidates: _Nodes | None = None,
) -> int: ...
def overlap_histogram(
    t: SupportsIndex,
    k: SupportsIndex = 2,
    *,
    demand: _Nodes | None = None,
    candidates: _Nodes | None = None,
) -> dict[int, int]: ...
def multiplicity_histogram(
    t: SupportsIndex, failed: _Nodes, replacements: _Nodes
) -> dict[int, int]: ...
