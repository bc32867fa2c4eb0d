"""A set of nodes or links that can be listed after every event without being sorted again."""

import json
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any, Protocol

MOST_IN_A_BLOCK = 64

Member = Any  # a node or a link, as a terrain names it
Entry = Callable[[Member], tuple[Any, Any]]  # gives a member's sort key, and the user's name for it


class NearbyIndex(Protocol):
    """Finds those of its nodes that lie within a fixed number of hops of others."""

    def add(self, node: Member) -> None: ...

    def discard(self, node: Member) -> None: ...

    def near(self, nodes: Iterable[Member]) -> set[Member]: ...


@dataclass
class _Block:
    """Members that sort next to each other, so that a change rewrites only a short text."""

    keys: list[Any]
    names: list[Any]
    text: str | None = None  # the names as JSON, without brackets


class Roster:
    def __init__(self, entry: Entry, index: NearbyIndex | None = None) -> None:
        self.members: set[Member] = set()
        self._entry, self._index = entry, index
        self._blocks: list[_Block] | None = None
        self._changed: set[Member] = set()  # since the blocks were right

    def __contains__(self, member: Member) -> bool:
        return member in self.members

    def __iter__(self) -> Iterator[Member]:
        return iter(self.members)

    def __len__(self) -> int:
        return len(self.members)

    def add(self, member: Member) -> None:
        self._note_change(member)
        self.members.add(member)
        if self._index is not None:
            self._index.add(member)

    def discard(self, member: Member) -> None:
        self._note_change(member)
        self.members.discard(member)
        if self._index is not None:
            self._index.discard(member)

    def near(self, nodes: Iterable[Member]) -> set[Member]:
        assert self._index is not None, "this roster has no index"
        return self._index.near(nodes) if self.members else set()

    def names(self) -> tuple[Any, ...]:
        """The members as a user gets them, sorted."""
        return tuple(chain.from_iterable(block.names for block in self._up_to_date()))

    def to_json(self) -> str:
        texts = []
        for block in self._up_to_date():
            if block.text is None:
                block.text = json.dumps(block.names)[1:-1]
            texts.append(block.text)
        return f"[{', '.join(texts)}]"

    def _note_change(self, member: Member) -> None:
        if len(self._changed) > len(self.members):  # or changes would pile up without end
            self._blocks = None
        if self._blocks is not None:
            self._changed.add(member)

    def _up_to_date(self) -> list[_Block]:
        # If Ctrl-C interrupts this, the blocks are dropped, and the next call sorts afresh.
        blocks, self._blocks = self._blocks, None
        changed = self._changed
        if blocks is None:
            blocks, changed = [], self.members
        for member in changed:
            _set_entry(blocks, *self._entry(member), present=member in self.members)
        self._changed = set()
        self._blocks = blocks
        return blocks


def _set_entry(blocks: list[_Block], key: Any, name: Any, *, present: bool) -> None:
    """No block is left empty, or longer than MOST_IN_A_BLOCK."""
    number = max(bisect_right(blocks, key, key=lambda block: block.keys[0]) - 1, 0)
    keys, names = (blocks[number].keys, blocks[number].names) if blocks else ([], [])
    places = slice(bisect_left(keys, key), bisect_right(keys, key))
    keys[places], names[places] = [key] * present, [name] * present
    half = len(keys) // 2 if len(keys) > MOST_IN_A_BLOCK else 0
    parts = _Block(keys[:half], names[:half]), _Block(keys[half:], names[half:])
    blocks[number : number + 1] = [part for part in parts if part.keys]
