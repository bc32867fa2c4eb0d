"""Lets a result export its question, though the writer of models lies in a higher layer."""

from collections.abc import Callable
from os import PathLike
from typing import Any, ClassVar


class Exportable:
    _writer: ClassVar[Callable[[Any, str | PathLike[str], bool], None]]

    def export(self, path: str | PathLike[str], *, minimize: bool = False) -> None:
        """Write the question as a model for other solvers, in a `.mps`, `.lp` or `.opb` file.

        Under a budget, `minimize` negates the objective, for solvers that cannot maximise it.
        """
        Exportable._writer(self, path, minimize)


def export_with(writer: Callable[[Any, str | PathLike[str], bool], None]) -> None:
    """The package's top level names the writer, once."""
    Exportable._writer = writer
