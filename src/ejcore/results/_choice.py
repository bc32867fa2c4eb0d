"""What the results of `place` and `set_cover` share: how well some sites answer a question."""

from dataclasses import dataclass
from typing import Any

from ejcore.errors import InputError
from ejcore.networks import Name, Question
from ejcore.results import stored
from ejcore.results._plan import read_outcome
from ejcore.results.stored import by_name, name_list, number, optional

FIGURES = "size", "cost", "lower_bound", "served", "upper_bound", "optimal", "stopped"
# The terms that are stored, and how each is read.
READERS: dict[str, Any] = {
    "unavailable": name_list,
    "spares": optional(name_list),
    "existing": name_list,
    "demand": optional(name_list),
    "times": int,
    "costs": optional(by_name),
    "budget": optional(number),
    "weights": optional(by_name),
    "partial": bool,
}


@dataclass(frozen=True, repr=False, kw_only=True)
class Choice(Question):
    cost: Any = None  # of the added sites
    served: Any = None  # the weight of the demand that is served `times` over
    upper_bound: Any = None  # no choice within the budget serves more
    unserved: tuple[Name, ...] = ()  # up to MAX_UNSERVED_LISTED of them
    unserved_count: int = 0

    def _new_among(self, sites: tuple[Name, ...]) -> tuple[Name, ...]:
        existing = set(self.existing)
        return tuple([site for site in sites if site not in existing]) if existing else sites

    def _stored(self) -> dict[str, Any]:
        fields = stored.members(self, *FIGURES, *READERS, "unserved_count", "unserved", "proofs")
        for key in "costs", "weights":
            fields[key] = None if fields[key] is None else list(fields[key].items())
        return fields

    def _figures_in_words(self) -> str:
        keys = ["size", "cost"] if self.costs is not None or self.existing else ["size"]
        keys += ["lower_bound"] if self.budget is None else ["served", "upper_bound"]
        keys += ["optimal", "unserved_count"] if self.unserved_count else ["optimal"]
        return ", ".join(f"{key}={getattr(self, key)}" for key in keys)


def read_choice(fields: dict[str, Any]) -> dict[str, Any]:
    """The members that `Choice._stored` wrote."""
    return {
        **read_outcome(fields, has_steps=True),
        **stored.read(fields, cost=number, lower_bound=number, served=number, upper_bound=number),
        **stored.read(fields, **READERS, unserved=name_list, unserved_count=int),
    }


def check_agrees(fields: dict[str, Any], key: str, names: tuple[Name, ...]) -> None:
    """Refuse a list that is stored for the reader's convenience, if the rest contradicts it."""
    if name_list(fields, key) != names:
        raise InputError(f'"{key}" does not agree with the sites that the other keys give')
