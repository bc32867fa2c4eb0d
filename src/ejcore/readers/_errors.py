"""Gives an error its file and line, and knows ejcore's own JSON where it is given by mistake."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.readers._lists import Entry, Unreadable
from ejcore.readers._text import Source, name_of, read_text

Item = TypeVar("Item")

_FORMAT = re.compile(r'"format"\s*:\s*"ejcore-(placed|plan|rule|controller)/')
_KINDS = {
    "placed": ("a result of place", "--placement (Placed.from_json)"),
    "plan": ("a result of repair", "ejcore verify (Plan.from_json)"),
    "rule": ("a rule", "ejcore verify (Rule.from_json)"),
    "controller": ("a controller's state", "ejcore watch --state (Controller.from_json)"),
}


@contextmanager
def reading(source: Source, wanted: str, *, has_names: bool = False) -> Iterator[str]:
    """The text of the source. Whatever is found wrong with it gets the source's name."""
    text, name = read_text(source, has_names=has_names), name_of(source)
    try:
        yield text
    except (Unreadable, InputError, InputTypeError) as error:
        refuse_result(text, name, wanted)
        is_limit = isinstance(error, LimitError) or isinstance(error.__cause__, LimitError)
        where = f", line {error.line}" if isinstance(error, Unreadable) and error.line else ""
        raise (LimitError if is_limit else InputError)(f"{name}{where}: {error}") from None


def converted(entries: Iterable[Entry], convert: Callable[[Entry], Item]) -> list[Item]:
    """Convert each entry, and give any error that entry's line."""
    items = []
    for entry in entries:
        try:
            items.append(convert(entry))
        except InputError as error:
            raise Unreadable(entry.line, str(error)) from error
    return items


def refuse_result(text: str, name: str, wanted: str) -> None:
    """If an unreadable text is one that ejcore wrote, say which command does read it."""
    if found := _FORMAT.search(text):
        kind, reader = _KINDS[found[1]]
        raise InputError(f"{name} is {kind}, not {wanted}; {reader} reads it") from None
