"""Keeps the order in which a result's fields may be given, wherever they are declared."""

from collections.abc import Callable
from typing import Any, TypeVar

Kind = TypeVar("Kind", bound=type[Any])


def positional(names: str) -> Callable[[Kind], Kind]:
    """A dataclass would put the fields of its question first, and releases have another order."""
    order = tuple(names.split())

    def decorated(kind: Kind) -> Kind:
        by_keyword = kind.__init__

        def init(self: Any, /, *values: Any, **fields: Any) -> None:
            by_keyword(self, **dict(zip(order[: len(values)], values, strict=True)), **fields)

        kind.__init__ = init
        kind.__match_args__ = order  # type: ignore[misc]
        return kind

    return decorated
