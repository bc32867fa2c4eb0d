from ejcore.solver.containers import Crew
from ejcore.solver.covers import Incumbent

class Search(Incumbent):
    @property
    def cost(self) -> int: ...
    def step(self, crew: Crew) -> None: ...
