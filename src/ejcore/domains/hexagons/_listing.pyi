import numpy as np
from numpy.typing import NDArray

from ejcore._support import Node
from ejcore.domains.hexagons._problem import Problem
from ejcore.setcover import Crew

def corners_of(problem: Problem) -> list[Node]: ...
def whole_matrix(
    problem: Problem, most: int, crew: Crew | None = None
) -> tuple[list[Node], list[Node], NDArray[np.intc], NDArray[np.intc]] | None: ...
