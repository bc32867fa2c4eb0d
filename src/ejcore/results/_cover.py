"""The result of covering."""

from dataclasses import dataclass

from ejcore._support import Node


@dataclass(frozen=True)
class Cover:
    """Centres whose balls hold the demand, sorted, and a bound on how few can."""

    replacements: tuple[Node, ...]
    lower_bound: int

    @property
    def size(self) -> int:
        return len(self.replacements)

    @property
    def optimal(self) -> bool:
        return self.size == self.lower_bound
