"""The result of placing resources."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ejcore._support import Stop, counted
from ejcore.errors import InputError, LimitError
from ejcore.networks import (
    Installation,
    Name,
    Placement,
    Sets,
    has_lengths,
    is_listed,
    resources_of,
    terms_of,
)
from ejcore.plot import Subject
from ejcore.results import stored
from ejcore.results._choice import Choice, check_agrees, read_choice, threat_list
from ejcore.results._plan import read_outcome
from ejcore.results._positional import positional
from ejcore.results._service import Service
from ejcore.results._shown import Shown
from ejcore.results._tables import Table
from ejcore.results._terms import READERS
from ejcore.results.exports import Exportable
from ejcore.results.stored import field, name_list, node_list, optional

FORMATS = "ejcore-placed/1", "ejcore-placed/2", "ejcore-placed/3"
TERMS_OF_VERSION_1 = {"unavailable", "spares", "partial"}
# The further members of a least radius, and how each is read.
RADIUS: dict[str, Any] = {
    "count": int,
    "radius_bound": stored.number,
    "radius_proof": stored.steps,
    "radius_witnesses": optional(name_list),
}
FAULTS = {"nodes": "dead node", "links": "dead link", "both": "dead node or link"}
MAX_LISTED_RESOURCES = 2_000_000


@positional(
    "placement unavailable spares size lower_bound optimal stopped proofs count radius_bound "
    "radius_proof radius_witnesses"
)
@dataclass(frozen=True, repr=False, kw_only=True)
class Placed(Choice, Exportable, Shown):
    """Resources that serve a network's demand, and the evidence that no choice does better."""

    placement: Placement
    size: int
    lower_bound: int | float  # on the cost, and an int unless some cost is not whole
    optimal: bool
    stopped: Stop | None
    count: int | None = None  # of `least_radius`, as are the next three
    radius_bound: float | None = None  # no lesser radius allows `count` new sites
    radius_proof: tuple[Any, ...] = ()  # the steps for the radius just below that
    radius_witnesses: tuple[Name, ...] | None = None  # the demand that they speak of, if not all
    _radius_threats: tuple[tuple[Name, Name, Name], ...] = ()  # and the threats, under `survive`
    _listed: bool = False  # whether the engine was given the network as numbered nodes

    @property
    def t(self) -> Any:
        return self.placement.t

    @cached_property
    def resources(self) -> tuple[Name, ...]:
        """Sorted. A perfect placement lists them only when asked."""
        if self.size > MAX_LISTED_RESOURCES and self.placement.kind != "custom":
            raise LimitError(
                f"{self.size:,} resources are past the limit of {MAX_LISTED_RESOURCES:,} for a "
                "list; `placement` holds them all"
            )
        return resources_of(self.placement)

    @property
    def added(self) -> tuple[Name, ...]:
        """The resources that did not exist before."""
        return self._new_among(self.resources)

    @property
    def _needs_latest_format(self) -> bool:
        return (
            super()._needs_latest_format
            or stored.has_later_steps(self.radius_proof)
            or not stored.fits_version_3(self.placement)
        )

    def to_json(self) -> str:
        placement = stored.placement_fields(self.placement)
        if self._listed or self.count is not None or terms_of(self).keys() - TERMS_OF_VERSION_1:
            sites = stored.members(self, "t", "resources", "added")
            radius = {} if self.count is None else stored.members(self, *RADIUS)
            if radius and self.survive:
                radius["radius_threats"] = self._radius_threats
            return stored.dump(
                {"format": FORMATS[1 + self._needs_latest_format]}
                | sites
                | self._stored()
                | radius
                | placement
            )
        keys = "size", "lower_bound", "optimal", "stopped", "unavailable", "spares"
        fields = {"format": FORMATS[0], **placement, **stored.members(self, *keys)}
        if self.partial:
            fields["partial"] = True
        return stored.dump(fields | {"proofs": [proof.fields() for proof in self.proofs]})

    @classmethod
    def from_json(cls, text: str | bytes) -> "Placed":
        """Read a stored result. This checks its form; `verify` checks what it says."""
        with stored.reading(text, FORMATS, "a result of place") as fields:
            placement = stored.read_placement(fields)
            if placement.network is None or isinstance(placement.network, Sets):
                raise InputError("it has no network")
            if fields["format"] != FORMATS[0]:
                return _read_listed(placement, fields)
            stored.refuse_later_keys(
                fields, *stored.LISTED_KEYS, "count", *sorted(READERS.keys() - TERMS_OF_VERSION_1)
            )
            return cls(
                placement=placement,
                **stored.read(fields, unavailable=node_list, spares=optional(node_list)),
                **read_outcome(fields, has_steps=False),
                lower_bound=field(fields, "lower_bound", int),
                partial="partial" in fields and field(fields, "partial", bool),
            )

    def _table(self) -> Table:
        now = self._installation()
        table = Service(now)._table(routes=False)
        if self.costs is not None and now.reach.sites_are_elements:
            table["cost"] = list(map(self.costs.get, table["node"]))
        if self.weights is not None:
            table["weight"] = [self.weights.get(node, 0) for node in table["node"]]
        return table

    def _tables_to_map(self) -> list[Table]:
        now = self._installation()
        sites = [] if now.reach.sites_are_elements else Service(now)._separate_sites()
        return [self._table(), *sites]

    def __post_init__(self) -> None:
        if self.cost is None:  # each node is served once, and each site counts as 1
            order = self.placement.network.order
            vars(self).update(cost=self.size, served=order, upper_bound=order)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

    def _subject(self) -> Subject:
        resources = f"{counted(self.size, 'resource')} of radius {self.t:,}"
        facts = [
            self.existing and f"{len(self.added):,} new",
            self.costs is not None and f"cost {self.cost:,}",
            self.survive and f"surviving any one {FAULTS[self.survive]}",
            self.budget is not None and f"serving {self.served:,}",
        ]
        summary = ", ".join([resources, *(fact for fact in facts if isinstance(fact, str))])
        title = f"{summary} ({self._claim()})\nin {self.placement.network}"
        now = self._installation()
        if is_listed(self.placement.network):
            return Subject(title, now, Service(now)._areas())
        return Subject(title, now, unserved=self.unserved)

    def _claim(self) -> str:
        if self.budget is not None:
            return "the most possible" if self.optimal else f"at most {self.upper_bound:,} possible"
        if self.cost != self.lower_bound:
            return f"at least {self.lower_bound:,} needed"
        return "the fewest possible" if self.costs is None else "the least possible"

    def _installation(self) -> Installation:
        return Installation(self.placement, **terms_of(self))

    def __repr__(self) -> str:
        return f"<Placed in {self.placement.network} at t={self.t}: {self._figures_in_words()}>"

    def _repr_html_(self) -> str:
        return self._html(self.size)


def _read_listed(placement: Placement, fields: dict[str, Any]) -> Placed:
    radius = {} if fields.get("count") is None else stored.read(fields, **RADIUS)
    members = read_choice(fields, is_latest=fields["format"] == FORMATS[2])
    if radius and members.get("survive"):
        radius["_radius_threats"] = threat_list(fields, "radius_threats")
    placed = Placed(placement=placement, **members, **radius, _listed=True)
    if placed._needs_latest_format and fields["format"] != FORMATS[2]:
        raise InputError(f"{fields['format']} cannot hold this network or this proof")
    if radius and not has_lengths(placement.network):
        field(fields, "radius_bound", int)
    check_agrees(fields, "resources", placed.resources)
    check_agrees(fields, "added", placed.added)
    return placed
