from collections.abc import Callable

from ejcore.solver._bounds import Bounds

class Search(Bounds):
    @property
    def cost(self) -> int: ...
    def step(self, expired: Callable[[], bool]) -> None: ...
