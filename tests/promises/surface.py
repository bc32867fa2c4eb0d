"""Lists what programs can rely on. Run it under a release to record that release:

python tests/promises/surface.py > tests/data/release-VERSION/surface.json
"""

import argparse
import dataclasses
import inspect
import json
from importlib import import_module

from ejcore.cli import _parsing

MODULES = "ejcore", "ejcore.paper", "ejcore.reference"
SPECIAL = "__bool__", "__contains__", "__iter__", "__len__", "__hash__"


def parameters(function):
    """Each as `name` or `name=default`, with `*` before those that are keywords only."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        "*" * (each.kind is each.KEYWORD_ONLY)
        + each.name
        + (f"={each.default!r}" if each.default is not each.empty else "")
        for each in found
        if each.name != "self" and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def is_tuple(thing):
    return isinstance(thing, type) and issubclass(thing, tuple)


def members(kind):
    """The constructors of results are private, so only their fields are listed."""
    own = [base for base in kind.__mro__ if base.__module__.startswith("ejcore")]
    names = {name for base in own for name in vars(base) if name[0] != "_" or name in SPECIAL}
    if dataclasses.is_dataclass(kind):
        names.update(field.name for field in dataclasses.fields(kind) if field.name[0] != "_")
    return sorted(names)


def calls_and_names():
    """The parameters of each public name, or None if it is not to be called."""
    for module in map(import_module, MODULES):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            is_result = dataclasses.is_dataclass(thing) or is_tuple(thing)
            yield path, None if is_result else parameters(thing)
            for member in members(thing) if isinstance(thing, type) else ():
                yield f"{path}.{member}", parameters(getattr(thing, member, None))


def bases_and_tuples():
    """What an `except` clause catches, and how a result unpacks."""
    for module in map(import_module, MODULES):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            if isinstance(thing, type) and issubclass(thing, Exception):
                yield path, {"bases": [base.__name__ for base in thing.__mro__]}
            elif is_tuple(thing):
                yield path, {"fields": list(thing._fields)}


def flags():
    for command in _parsing.COMMANDS:
        parser = argparse.ArgumentParser()
        _parsing._module(command).add_arguments(parser)
        positions = [action for action in parser._actions if not action.option_strings]
        for action in parser._actions:
            described = {
                "values": action.nargs,
                "default": repr(action.default),
                "choices": sorted(action.choices or ()),
                "required": action.required,
            }
            for flag in action.option_strings or [f"argument {positions.index(action) + 1}"]:
                yield f"ejcore {command} {flag}", described


def surface():
    return dict(calls_and_names()), dict(bases_and_tuples()), dict(flags())


if __name__ == "__main__":
    parts = []
    for title, part in zip(["names", "kinds", "flags"], surface(), strict=True):
        lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in part.items())
        parts.append(f'"{title}": {{\n' + ",\n".join(lines) + "\n}")
    print("{\n" + ",\n".join(parts) + "\n}")
