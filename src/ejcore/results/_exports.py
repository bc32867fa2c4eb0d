"""The way from a result to the writer of models, which lies in a higher layer."""

from os import PathLike
from typing import Any


class Exportable:
    def export(self: Any, path: str | PathLike[str], *, minimize: bool = False) -> None:
        """Write the question as a model for other solvers, in a `.mps`, `.lp` or `.opb` file.

        Under a budget, `minimize` negates the objective, for solvers that cannot maximise it.
        """
        from ejcore.tasks import export

        export(self, path, minimize)
