from collections.abc import Iterable

from ejcore._geometry._mesh import Link, Mesh
from ejcore._support import Node

class Graph:
    def __init__(self, mesh: Mesh, dead: Iterable[Node], dead_links: Iterable[Link]) -> None: ...
    def diameter(self) -> float: ...

def rim(patch: Iterable[Node]) -> list[Node]: ...
