"""The one record of what is asked, which every task reads and every result keeps."""

import dataclasses
from dataclasses import dataclass
from typing import Any, Literal, Self, TypeAlias

from ejcore._support import show
from ejcore.errors import InputTypeError
from ejcore.networks._names import Name

Partial: TypeAlias = bool | Literal["most"]
Survive: TypeAlias = Literal["nodes", "links", "both"]


@dataclass(frozen=True, repr=False, kw_only=True)
class Question:
    """Who needs service, who may give it and at what cost, and what is out of order.

    A task fills it with its keywords as they are given. In a result, they are checked and sorted.
    """

    demand: tuple[Name, ...] | None = None  # None is everything
    times: Any = dataclasses.field(default=1, hash=False)  # or by node, with 1 for those left out
    partial: Partial = False
    survive: Survive | None = None

    existing: tuple[Name, ...] = ()
    unavailable: tuple[Name, ...] = ()
    spares: tuple[Name, ...] | None = None  # None is every site
    costs: dict[Name, float] | None = dataclasses.field(default=None, hash=False)
    budget: float | None = None
    weights: dict[Name, float] | None = dataclasses.field(default=None, hash=False)

    failed: tuple[Name, ...] = ()
    dead: tuple[Name, ...] = ()
    dead_links: tuple[tuple[Name, Name], ...] = ()

    @classmethod
    def _of(cls, fields: dict[str, Any]) -> Self:
        """A frozen class sets its fields one by one, which takes a tenth of a small repair."""
        question = object.__new__(cls)
        object.__setattr__(question, "__dict__", fields)
        return question


_DEFAULTS = {field.name: field.default for field in dataclasses.fields(Question)}


def question_of(base: Question | None = None, /, **terms: Any) -> Question:
    """These terms, and for the others those of another question or of a result."""
    return Question._of(terms if base is None else terms_of(base) | terms)


def question_among(arguments: dict[str, Any]) -> Question:
    """The question that a task was asked, given its `locals()`."""
    return Question._of({key: arguments[key] for key in _DEFAULTS if key in arguments})


def terms_of(question: Question) -> dict[str, Any]:
    """The fields of the question that are not at their defaults."""
    return {
        key: value
        for key, value in vars(question).items()
        if key in _DEFAULTS
        and not (type(value) is type(_DEFAULTS[key]) and value == _DEFAULTS[key])
    }


def has_terms(question: Question) -> bool:
    """Whether a repair is asked for more than the fewest hosts that serve each node once."""
    is_once = type(question.times) is int and question.times == 1
    return not (is_once and question.demand is None and question.costs is None)


def checked_partial(partial: Any) -> Partial:
    if type(partial) is bool:
        return partial
    if isinstance(partial, str) and partial == "most":
        return "most"
    raise InputTypeError(f"partial must be True or False, or 'most', not {show(partial)}")
