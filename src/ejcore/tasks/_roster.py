"""A set of nodes or links that can be listed after every event without being sorted again."""

import json
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, Protocol

Member = Any  # a node or a link, as a terrain names it
Entry = Callable[[Member], tuple[Any, Any]]  # gives a member's sort key, and the user's name for it


class Index(Protocol):
    """Finds those of its nodes that lie within a fixed number of hops of others."""

    def add(self, node: Member) -> None: ...

    def discard(self, node: Member) -> None: ...

    def near(self, nodes: Iterable[Member]) -> set[Member]: ...


class _Sorted(NamedTuple):
    keys: list[Any]
    names: list[Any]
    texts: list[str]


class Roster:
    def __init__(self, entry: Entry, index: Index | None = None) -> None:
        self.members: set[Member] = set()
        self._entry, self._index = entry, index
        self._sorted: _Sorted | None = None
        self._changed: set[Member] = set()  # since `_sorted` was right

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
        return tuple(self._up_to_date().names)

    def to_json(self) -> str:
        return f"[{', '.join(self._up_to_date().texts)}]"

    def _note_change(self, member: Member) -> None:
        if len(self._changed) > len(self.members):  # sorting afresh will be quicker
            self._sorted = None
        if self._sorted is not None:
            self._changed.add(member)

    def _up_to_date(self) -> _Sorted:
        # If Ctrl-C interrupts this, the lists are dropped, and the next call sorts afresh.
        lists, self._sorted = self._sorted, None
        changed: Iterable[Member] = self._changed
        if lists is None:
            lists, changed = _Sorted([], [], []), self.members
        for (key, name), member in sorted((self._entry(member), member) for member in changed):
            place = bisect_left(lists.keys, key)
            is_listed = lists.keys[place : place + 1] == [key]
            if member in self.members and not is_listed:
                for column, value in zip(lists, (key, name, json.dumps(name)), strict=True):
                    column.insert(place, value)
            elif is_listed and member not in self.members:
                del lists.keys[place], lists.names[place], lists.texts[place]
        self._changed = set()
        self._sorted = lists
        return lists
