"""Loads the seldom-used parts of a package when they are first asked for."""

import sys
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any


def loaded_on_use(
    package: str, homes: Mapping[str, str]
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """A package's `__getattr__` and `__dir__`, given the module that holds, or is, each name."""
    loaded = vars(sys.modules[package])

    def attribute(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        home = import_module(homes[name])
        loaded[name] = home if homes[name] == f"{package}.{name}" else getattr(home, name)
        return loaded[name]

    return attribute, lambda: sorted({*loaded, *homes})
