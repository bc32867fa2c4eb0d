"""The result of covering: by sets for `set_cover`, and by balls in the plane for `min_cover`."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ejcore._support import Stop, checks, counted
from ejcore.errors import InputError, InputTypeError
from ejcore.networks import Name, Placement, as_sets
from ejcore.results import stored
from ejcore.results._choice import Choice, check_agrees, read_choice
from ejcore.results._placed import Placed
from ejcore.results._plan import read_outcome
from ejcore.results._positional import positional
from ejcore.results._tables import Table, as_frame
from ejcore.results.exports import Exportable
from ejcore.results.stored import field, node_list, optional

if TYPE_CHECKING:
    import pandas

FORMATS = "ejcore-cover/1", "ejcore-cover/2"


@positional("replacements lower_bound size optimal stopped proofs unavailable spares sets t axes")
@dataclass(frozen=True, repr=False, kw_only=True)
class Cover(Choice, Exportable):
    """Sites that serve a demand, sorted, and the evidence that no cheaper ones can.

    The `spares` of `min_cover` are its candidates.
    """

    replacements: tuple[Name, ...]  # another name for `chosen`
    lower_bound: int | float  # on the cost, and an int unless some cost is not whole
    size: int
    optimal: bool
    stopped: Stop | None
    sets: Mapping[Name, tuple[Name, ...]] | None = dataclasses.field(default=None, hash=False)
    t: int | None = None  # for `min_cover`, in place of the sets
    axes: int = 60

    @property
    def chosen(self) -> tuple[Name, ...]:
        """The existing sites are among them."""
        return self.replacements

    @property
    def added(self) -> tuple[Name, ...]:
        return self._new_among(self.chosen)

    def to_frame(self) -> "pandas.DataFrame":
        """A pandas data frame, with a row for each chosen site."""
        if self.sets is None:
            return as_frame({"node": list(self.chosen)}, None)
        existing, costs = set(self.existing), self.costs or dict.fromkeys(self.added, 1)
        table: Table = {
            "site": list(self.chosen),
            "role": ["existing" if site in existing else "new" for site in self.chosen],
            "cost": [0 if site in existing else costs[site] for site in self.chosen],
            "serves": [self.sets[site] for site in self.chosen],
        }
        return as_frame(table, None)

    def to_json(self) -> str:
        fields = {"format": FORMATS[self._needs_latest_format], "chosen": self.chosen}
        if self.sets is not None:
            sets = list(self.sets.items())
            return stored.dump({**fields, "added": self.added, **self._stored(), "sets": sets})
        if self.t is None:
            raise InputError(
                "this cover was pickled by an earlier release, which kept neither its question nor "
                "its proof; run min_cover again"
            )
        keys = "t", "axes", "size", "lower_bound", "optimal", "stopped", "demand"
        fields |= stored.members(self, *keys)
        proofs = [proof.fields() for proof in self.proofs]
        return stored.dump({**fields, "candidates": self.spares, "proofs": proofs})

    @classmethod
    def from_json(cls, text: str | bytes) -> "Cover":
        """Read a stored cover. This checks its form; `verify` checks what it says."""
        with stored.reading(text, FORMATS, "a cover") as fields:
            if ("sets" in fields) == ("t" in fields):
                raise InputError('it must have either "sets" or "t"')
            if "t" in fields:
                return _read_balls(fields)
            sets = as_sets(stored.by_name(fields, "sets", (list,)))
            members = read_choice(fields, is_latest=fields["format"] == FORMATS[1])
            cover = cls(replacements=stored.name_list(fields, "chosen"), sets=sets, **members)
            check_agrees(fields, "added", cover.added)
            return cover

    def __setstate__(self, state: dict[str, Any]) -> None:
        size = len(state["replacements"])  # an earlier release kept only these and the bound
        optimal = size == state["lower_bound"]
        figures = {"size": size, "cost": size, "served": 0, "upper_bound": 0, "proofs": ()}
        vars(self).update(figures, optimal=optimal, stopped=None if optimal else "time")
        vars(self).update(state)

    def __repr__(self) -> str:
        if self.sets is None:
            return f"Cover(replacements={self.replacements}, lower_bound={self.lower_bound})"
        return f"<Cover from {counted(len(self.sets), 'set')}: {self._figures_in_words()}>"


def placement_of(result: Placed | Cover) -> Placement:
    """Where a result's sites stand. The sets of a cover take the place of a network."""
    if not isinstance(result, Cover):
        return result.placement
    if result.sets is None:
        raise InputTypeError(
            "a result of min_cover has no network; pass Placement.custom(t, cover.chosen, network)"
        )
    return Placement.custom(None, result.chosen, as_sets(result.sets))


def _read_balls(fields: dict[str, Any]) -> Cover:
    demand = node_list(fields, "demand")
    return Cover(
        replacements=node_list(fields, "chosen"),
        lower_bound=field(fields, "lower_bound", int),
        **read_outcome(fields, has_steps=False),
        spares=optional(node_list)(fields, "candidates"),
        t=checks.radius(field(fields, "t", int)),
        axes=checks.axes(field(fields, "axes", int)),
        demand=demand,
        cost=fields["size"],
        served=len(demand),
        upper_bound=len(demand),
    )
