"""What the results of `place` and `set_cover` share: how well some sites answer a question."""

from dataclasses import dataclass
from typing import Any

from ejcore.errors import InputError
from ejcore.networks import Name, Question
from ejcore.results import stored
from ejcore.results._plan import read_outcome
from ejcore.results._terms import READERS, read_terms, term_fields
from ejcore.results.stored import name_list, number

FIGURES = "size", "cost", "lower_bound", "served", "upper_bound", "optimal", "stopped"
EARLIER_TERMS = [key for key in READERS if key != "survive"]


@dataclass(frozen=True, repr=False, kw_only=True)
class Choice(Question):
    proofs: tuple[Any, ...]  # each is a `Proof`, or a step if the question was listed
    cost: Any = None  # of the added sites
    served: Any = None  # the weight of the demand that is served `times` over
    upper_bound: Any = None  # no choice within the budget serves more
    unserved: tuple[Name, ...] = ()  # up to MAX_UNSERVED_LISTED of them
    unserved_count: int = 0
    # Under `survive`, the rows that the proof adds: a fault's two ends and a node, for each.
    _threats: tuple[tuple[Name, Name, Name], ...] = ()

    def _new_among(self, sites: tuple[Name, ...]) -> tuple[Name, ...]:
        existing = set(self.existing)
        return tuple([site for site in sites if site not in existing]) if existing else sites

    @property
    def _needs_latest_format(self) -> bool:
        if self.survive or self.partial == "most" or isinstance(self.times, dict):
            return True
        return stored.has_later_steps(self.proofs)

    def _stored(self) -> dict[str, Any]:
        fields = stored.members(self, *FIGURES) | term_fields(self, *EARLIER_TERMS)
        if self._needs_latest_format:
            fields |= {"survive": self.survive, "threats": self._threats}
        return fields | stored.members(self, "unserved_count", "unserved", "proofs")

    def _figures_in_words(self) -> str:
        keys = ["size", "cost"] if self.costs is not None or self.existing else ["size"]
        keys += ["lower_bound"] if self.budget is None else ["served", "upper_bound"]
        keys += ["optimal", "unserved_count"] if self.unserved_count else ["optimal"]
        return ", ".join(f"{key}={getattr(self, key)}" for key in keys)


def read_choice(fields: dict[str, Any], *, is_latest: bool) -> dict[str, Any]:
    """The members that `Choice._stored` wrote."""
    members = {
        **read_outcome(fields, has_steps=True),
        **stored.read(fields, cost=number, lower_bound=number, served=number, upper_bound=number),
        **read_terms(fields, *(READERS if is_latest else EARLIER_TERMS)),
        **stored.read(fields, unserved=name_list, unserved_count=int),
    }
    if not is_latest:
        stored.read(fields, times=int, partial=bool)
        if "survive" in fields:
            raise InputError(f'it has "survive", which {fields["format"]} cannot hold')
        return members
    return members | {"_threats": threat_list(fields, "threats")}


def threat_list(fields: dict[str, Any], key: str) -> tuple[Name, ...]:
    threats = name_list(fields, key)
    if not all(type(threat) is tuple and len(threat) == 3 for threat in threats):
        raise InputError(f'each of "{key}" must be the two ends of a fault, and a node')
    return threats


def check_agrees(fields: dict[str, Any], key: str, names: tuple[Name, ...]) -> None:
    """Refuse a list that is stored for the reader's convenience, if the rest contradicts it."""
    if name_list(fields, key) != names:
        raise InputError(f'"{key}" does not agree with the sites that the other keys give')
