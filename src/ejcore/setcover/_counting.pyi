from collections.abc import Iterable

from ejcore.setcover._crew import Crew
from ejcore.setcover._diagram import Diagram
from ejcore.setcover._model import Model

def best_covers(model: Model, crew: Crew, telling_rows: Iterable[int] = ()) -> list[Diagram]: ...
def cheapest_covers(model: Model, cheapest: Iterable[int], crew: Crew) -> list[Diagram]: ...
