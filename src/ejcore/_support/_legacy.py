"""Lets the pickles of earlier releases load, though the modules that they name have moved."""

import sys
from importlib import import_module
from types import ModuleType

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


def keep_old_pickles_loading() -> None:
    sys.modules.setdefault("ejcore.solver", ModuleType("ejcore.solver"))
    for old, new in MOVED.items():
        sys.modules.setdefault(f"ejcore.{old}", import_module(f"ejcore.{new}"))
