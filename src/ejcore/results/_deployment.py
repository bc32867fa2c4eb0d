"""What the results of `place` and `set_cover` share: the terms of a question, and its figures."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ejcore._support import show
from ejcore.errors import InputError
from ejcore.networks import Name
from ejcore.results import stored
from ejcore.results._plan import read_stop
from ejcore.results.stored import field

# The keywords that state a question, and the members that say how well it is answered.
TERMS = (
    *("unavailable", "spares", "existing", "demand", "times"),
    *("costs", "budget", "weights", "partial"),
)
FIGURES = "size", "cost", "lower_bound", "served", "upper_bound", "optimal", "stopped"


@dataclass(frozen=True, repr=False, kw_only=True)
class Deployment:
    existing: tuple[Name, ...] = ()
    demand: tuple[Name, ...] | None = None  # None is everything
    times: int = 1
    costs: dict[Name, float] | None = dataclasses.field(default=None, hash=False)
    budget: float | None = None
    weights: dict[Name, float] | None = dataclasses.field(default=None, hash=False)
    partial: bool = False
    cost: Any = None  # of the added sites
    served: Any = None  # the weight of the demand that is served `times` over
    upper_bound: Any = None  # no choice within the budget serves more
    unserved: tuple[Name, ...] = ()  # up to MAX_UNSERVED_LISTED of them
    unserved_count: int = 0

    def _new_among(self, sites: tuple[Name, ...]) -> tuple[Name, ...]:
        existing = set(self.existing)
        return tuple([site for site in sites if site not in existing]) if existing else sites

    def _stored(self) -> dict[str, Any]:
        keys = *FIGURES, *TERMS, "unserved_count", "unserved", "proofs"
        fields = {key: getattr(self, key) for key in keys}
        for key in "costs", "weights":  # as pairs, since a key in JSON can only be a string
            fields[key] = None if fields[key] is None else list(fields[key].items())
        return fields

    def _figures_in_words(self) -> str:
        keys = ["size", "cost"] if self.costs is not None or self.existing else ["size"]
        keys += ["lower_bound"] if self.budget is None else ["served", "upper_bound"]
        keys += ["optimal", "unserved_count"] if self.unserved_count else ["optimal"]
        return ", ".join(f"{key}={getattr(self, key)}" for key in keys)


def read_deployment(fields: dict[str, Any]) -> dict[str, Any]:
    """The members that `Deployment._stored` wrote."""
    return {
        **{key: stored.name_list(fields, key) for key in ("unavailable", "existing", "unserved")},
        **{key: stored.optional_name_list(fields, key) for key in ("spares", "demand")},
        **{key: field(fields, key, int) for key in ("size", "times", "unserved_count")},
        **{key: field(fields, key, bool) for key in ("optimal", "partial")},
        **{key: _number(fields, key) for key in ("cost", "lower_bound", "served", "upper_bound")},
        **{key: _optional(_amounts, fields, key) for key in ("costs", "weights")},
        "budget": _optional(_number, fields, "budget"),
        "stopped": read_stop(fields),
        "proofs": stored.steps(field(fields, "proofs", list)),
    }


def _optional(read: Callable[[Any, str], Any], fields: dict[str, Any], key: str) -> Any:
    return None if fields.get(key, []) is None else read(fields, key)


def check_agrees(fields: dict[str, Any], key: str, names: tuple[Name, ...]) -> None:
    """Refuse a list that is stored for the reader's convenience, if the rest contradicts it."""
    if stored.name_list(fields, key) != names:
        raise InputError(f'"{key}" does not agree with the sites that the other keys give')


def _number(fields: dict[str, Any], key: str) -> float:
    return field(fields, key, float if type(fields.get(key)) is float else int)


def _amounts(fields: dict[str, Any], key: str) -> dict[Name, float]:
    pairs = field(fields, key, list)
    for pair in pairs:
        if type(pair) is not list or len(pair) != 2 or type(pair[1]) not in (int, float):
            raise InputError(f'each of "{key}" must be a name and a number, not {show(pair)}')
    names = stored.name_list({key: [name for name, _ in pairs]}, key)
    if len(set(names)) < len(names):
        raise InputError(f'"{key}" has two numbers for one name')
    return {name: amount for name, (_, amount) in zip(names, pairs, strict=True)}
