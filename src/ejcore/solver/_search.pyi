from collections.abc import Callable

from ejcore.solver.covers._incumbent import Bounds

class Search(Bounds):
    @property
    def cost(self) -> int: ...
    def step(self, expired: Callable[[], bool]) -> None: ...
