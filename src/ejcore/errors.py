"""The errors that ejcore raises."""

from collections.abc import Iterable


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
    """No repair exists. `nodes` lists, sorted, some nodes that nothing allowed can serve."""

    def __init__(self, nodes: Iterable[tuple[int, int]]) -> None:
        self.nodes = tuple(sorted(nodes))
        super().__init__(self.nodes)

    def __str__(self) -> str:
        shown = ", ".join(map(str, self.nodes[:6]))
        more = ", among others" if len(self.nodes) > 6 else ""
        return f"no repair exists: no node that may host is within reach of {shown}{more}"
