"""The errors that ejcore raises."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any


class EJError(Exception):
    """Base of every error that ejcore raises."""


class InputError(EJError, ValueError):
    """An argument or a file holds a value that makes no sense."""


class InputTypeError(EJError, TypeError):
    """An argument is of the wrong type."""


class LimitError(InputError):
    """A request is past one of the stated limits."""


class MissingExtraError(EJError, ImportError):
    """A feature needs an optional package that is not installed."""


class InfeasibleError(EJError):
    """No repair exists. `count` nodes are out of every allowed host's reach; `nodes` lists some."""

    _why: str | None = None

    def __init__(
        self,
        nodes: Iterable[Any],
        count: int | None = None,
        result: str = "cover",
        why: str | None = None,
    ) -> None:
        self.nodes = tuple(nodes)
        with suppress(TypeError):  # a graph's names may be of several types, and come sorted
            self.nodes = tuple(sorted(self.nodes))
        self.count = len(self.nodes) if count is None else count
        self._result, self._why = result, why
        super().__init__(self.nodes, self.count, result)

    def __str__(self) -> str:
        if self._why:
            return f"no {self._result} exists: {self._why}"
        shown = ", ".join(map(str, self.nodes[:6])) + (", among others" if self.count > 6 else "")
        nodes = "1 node is" if self.count == 1 else f"{self.count:,} nodes are"
        cause = f"{nodes} out of reach of every node that may host: {shown}"
        advice = "; partial=True (--partial) serves the rest" if self._result == "repair" else ""
        return f"no {self._result} exists: {cause}{advice}"
