"""What a picture shows, as plain data in the user's own node names."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from ejcore.networks import Placement


@dataclass(frozen=True)
class Subject:
    title: str
    placement: Placement
    is_repair: bool = False
    failed: Collection[Any] = ()
    dead: Collection[Any] = ()
    dead_links: Collection[Any] = ()
    replacements: Collection[Any] = ()
    unavailable: Collection[Any] = ()
    spares: Collection[Any] = ()
    unserved: Collection[Any] = ()
    witnesses: Collection[Any] = ()
