"""Lets the pickles of earlier releases load, though the modules that they name have moved."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

# By the name that a pickle may hold: the module that has its contents now.
MOVED = {
    "_lattice": "_geometry._lattice",
    "_nearby": "_geometry._nearby",
    "controller": "tasks.controller._controller",
    "network": "networks._network",
    "placed": "results._placed",
    "placement": "networks._placement",
    "plan": "results._plan",
    "rules": "results._rule",
    "solver._min_cover": "results._cover",
}


class _Moved(ModuleType):
    """Stands for a module, which it loads only when a pickle asks for a class."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # tools ask every loaded module for its file and the like
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"ejcore.{MOVED[self.__name__.partition('.')[2]]}"), name)


def keep_old_pickles_loading() -> None:
    sys.modules.setdefault("ejcore.solver", ModuleType("ejcore.solver"))
    for old in MOVED:
        sys.modules.setdefault(f"ejcore.{old}", _Moved(f"ejcore.{old}"))
