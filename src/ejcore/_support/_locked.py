"""Lets threads share a generator, which by itself refuses a second caller."""

import threading
from collections.abc import Iterator
from typing import TypeVar

Item = TypeVar("Item")


class LockedIterator(Iterator[Item]):
    """Hands each item to exactly one caller."""

    def __init__(self, items: Iterator[Item]) -> None:
        self._items = items
        self._lock = threading.RLock()  # so that a signal handler cannot deadlock its own thread

    def __next__(self) -> Item:
        with self._lock:
            return next(self._items)
