from ejcore.setcover._matrix import Matrix

class Listed:
    def __init__(self, matrix: Matrix) -> None: ...

class Budgeted(Listed):
    def __init__(self, given: Matrix, penalties: list[int], limit: int) -> None: ...
