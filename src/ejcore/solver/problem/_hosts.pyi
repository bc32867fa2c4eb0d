from collections.abc import Iterable

from ejcore._support import Node

class Hosts:
    def __init__(self, t: int, listed: Iterable[Node], spares_only: bool) -> None: ...
