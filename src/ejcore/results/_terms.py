"""How the terms of a question are stored."""

from typing import Any

from ejcore._support import show
from ejcore.errors import InputError
from ejcore.networks import Question
from ejcore.results import stored
from ejcore.results.stored import by_name, field, name_list, number, optional


def _times(fields: Any, key: str) -> Any:
    return (
        by_name(fields, key, (int,)) if type(fields.get(key)) is list else field(fields, key, int)
    )


def _one_of(*choices: Any) -> stored.Reader:
    def read(fields: Any, key: str) -> Any:
        if key not in fields:
            raise InputError(f'"{key}" is missing')
        if not any(type(fields[key]) is type(each) and fields[key] == each for each in choices):
            raise InputError(f'"{key}" cannot be {show(fields[key])}')
        return fields[key]

    return read


READERS: dict[str, stored.Reader] = {
    "unavailable": name_list,
    "spares": optional(name_list),
    "existing": name_list,
    "demand": optional(name_list),
    "times": _times,
    "costs": optional(by_name),
    "budget": optional(number),
    "weights": optional(by_name),
    "partial": _one_of(False, True, "most"),
    "survive": _one_of(None, "nodes", "links", "both"),
}
REPAIR_TERMS = "demand", "times", "costs", "partial"  # besides the hosts and the faults


def term_fields(question: Question, *keys: str) -> dict[str, Any]:
    """A mapping is stored as pairs."""
    terms = stored.members(question, *keys).items()
    return {key: list(term.items()) if isinstance(term, dict) else term for key, term in terms}


def read_terms(fields: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {key: READERS[key](fields, key) for key in keys}
