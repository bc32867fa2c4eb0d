"""Knows ejcore's own JSON, where it is given in place of a list or a machine."""

import re

from ejcore.errors import InputError

_FORMAT = re.compile(r'"format"\s*:\s*"ejcore-(placed|plan|rule|controller)/')
_KINDS = {
    "placed": ("a result of place", "--placement (Placed.from_json)"),
    "plan": ("a result of repair", "ejcore verify (Plan.from_json)"),
    "rule": ("a rule", "ejcore verify (Rule.from_json)"),
    "controller": ("a controller's state", "ejcore watch --state (Controller.from_json)"),
}


def refuse_result(text: str, name: str, wanted: str) -> None:
    """Say what reads this text, if ejcore wrote it. For a text that was found unreadable."""
    if found := _FORMAT.search(text):
        kind, reader = _KINDS[found[1]]
        raise InputError(f"{name} is {kind}, not {wanted}; {reader} reads it") from None
