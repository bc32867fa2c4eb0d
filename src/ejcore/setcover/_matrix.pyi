from typing import Any

from numpy.typing import NDArray

class Matrix:
    rows: int
    columns: int
    def __init__(
        self,
        starts: NDArray[Any],
        columns: NDArray[Any],
        column_count: int,
        needs: NDArray[Any] | None = None,
        costs: NDArray[Any] | None = None,
        values: NDArray[Any] | None = None,
    ) -> None: ...
    def given_columns(self) -> list[int]: ...
