from ejcore.setcover._crew import Crew
from ejcore.setcover._matrix import Matrix
from ejcore.setcover._model import Step

def split(
    matrix: Matrix, has_budget: bool, crew: Crew
) -> tuple[list[int], list[Matrix], list[Step]]: ...
