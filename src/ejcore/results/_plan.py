"""The result of a repair."""

import dataclasses
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from ejcore._geometry import left_out_count
from ejcore._support import Node, Stop, checks, counted
from ejcore.errors import InputError
from ejcore.networks import (
    Installation,
    Name,
    Partial,
    Placement,
    Question,
    has_terms,
    is_listed,
    layout_of,
    terms_of,
)
from ejcore.plot import Subject
from ejcore.results import stored
from ejcore.results._overlap_proof import checked_in_a_plan
from ejcore.results._positional import positional
from ejcore.results._service import Service
from ejcore.results._shown import Shown
from ejcore.results._tables import Table
from ejcore.results._terms import REPAIR_TERMS, read_terms, term_fields
from ejcore.results.exports import Exportable
from ejcore.results.stored import field, name_list, node_list, optional

FORMATS = "ejcore-plan/1", "ejcore-plan/2", "ejcore-plan/3", "ejcore-plan/4", "ejcore-plan/5"
MAX_UNSERVED_LISTED = 10_000
MOST_SHOWN = 12  # nodes of a list, in a summary

Objective = Literal["size", "overlap"]


class Proof(NamedTuple):
    """No fewer than `bound` replacements serve the witnesses, moved by any one of the offsets."""

    bound: int
    witnesses: tuple[Node, ...]
    weights: tuple[int, ...]
    offsets: tuple[Node, ...]

    def with_steps(self, steps: Sequence[Any]) -> "Proof":
        proof = ProofWithSteps(*self)
        proof.steps = tuple(steps)
        return proof

    def fields(self) -> dict[str, Any]:
        """A release that would call the steps false passes over their other key, and searches."""
        if not isinstance(self, ProofWithSteps):
            return self._asdict()
        key = "later_steps" if stored.has_later_steps(self.steps) else "steps"
        return self._asdict() | {key: self.steps}


class ProofWithSteps(Proof):
    """One that cuts and branching lead to. It is still a tuple of four, which programs unpack."""

    steps: tuple[Any, ...]


@positional(
    "placement failed unavailable spares objective replacements size lower_bound optimal overlap "
    "multiplicities proofs dead dead_links unserved unserved_count stopped overlap_proof"
)
@dataclass(frozen=True, repr=False, kw_only=True)
class Plan(Question, Exportable, Shown):
    """Replacements that serve the failed region, and the evidence that no fewer can.

    Nodes are sorted, and in a network go by the names that its `reduce` gives.
    """

    placement: Placement
    objective: Objective
    replacements: tuple[Name, ...]
    size: int
    lower_bound: int | float  # no repair costs less
    optimal: bool  # the objective is proved
    overlap: int  # the sum over the failed region of (times served − 1)
    multiplicities: dict[int, int]  # times served: nodes of the failed region
    proofs: tuple[Any, ...]  # for `lower_bound`: each is a `Proof`, or on a graph a step
    unserved: tuple[Name, ...] = ()  # nodes that no host reaches, up to MAX_UNSERVED_LISTED of them
    unserved_count: int = 0
    stopped: Stop | None = None  # why the objective is not proved
    # On a graph: a host's price, and the steps. From a rule: its since, overlap and trees.
    overlap_proof: tuple[Any, ...] | None = None
    cost: Any = None  # of the replacements, which without `costs` is their number
    # Before version 4 this is not stored, and a plan is taken to be partial if it leaves any out.
    partial: Partial = dataclasses.field(default=False, compare=False)
    # False for a plan that was stored without that count, so that it claims no more than it did.
    _states_left_out: bool = dataclasses.field(default=True, compare=False)

    def __post_init__(self) -> None:
        if self.cost is None or not self._needs_latest_format:
            vars(self).update(cost=self.size, partial=self.partial or bool(self.unserved_count))

    @property
    def _is_by_listing(self) -> bool:
        """Whether its nodes were listed, so that its proofs are the engine's steps."""
        return is_listed(self.placement.network) or has_terms(self)

    @property
    def _needs_latest_format(self) -> bool:
        is_later = stored.has_later_steps(self.proofs, *(self.overlap_proof or ()))
        return has_terms(self) or is_later or not stored.fits_version_3(self.placement)

    @property
    def t(self) -> Any:
        return self.placement.t

    @cached_property
    def left_out_count(self) -> int | None:
        """Living nodes of the demand that no resource ever reached, which a repair need not serve.

        It is None in the plane.
        """
        if self._is_by_listing:
            now = self._installation()
            served = now.reach.damaged().times_served(np.flatnonzero(now.is_placed), 1)
            return int((now.is_client & (served == 0)).sum())
        layout = layout_of(self.placement)
        return left_out_count(layout, layout.mesh.converted(list(self.dead)))

    def _as_stated(self) -> "Plan":
        """Without a count that nobody has asked for, and that only the solver could work out."""
        is_counted = "left_out_count" in vars(self)
        return self if is_counted else dataclasses.replace(self, _states_left_out=False)

    def to_json(self) -> str:
        # Version 1 takes an unproved plan to have run out of time.
        is_implied = self.stopped is None or (self.stopped == "time" and not self.optimal)
        later: dict[str, Any] = {} if is_implied else {"stopped": self.stopped}
        damaged = self.dead or self.dead_links or self.unserved or self.unserved_count
        if has_steps := self._is_by_listing:
            version = 4 if self._needs_latest_format else 3
        elif self.overlap_proof:
            version = 5
        else:
            version = 2 if damaged or not stored.fits_version_1(self.placement) else 1
        if version > 1:
            keys = "stopped", "dead", "dead_links", "unserved_count", "unserved"
            later = stored.members(self, *keys)
        if has_steps or self.overlap_proof:
            later["overlap_proof"] = self.overlap_proof
        if version == 4:
            later |= {"cost": self.cost, **term_fields(self, *REPAIR_TERMS)}
        if self._states_left_out and self.left_out_count is not None:
            later["left_out_count"] = self.left_out_count
        return stored.dump(
            {
                "format": FORMATS[version - 1],
                **stored.placement_fields(self.placement),
                **stored.members(self, "objective", "size", "lower_bound", "optimal", "overlap"),
                **stored.members(self, "multiplicities", "failed", "replacements"),
                **stored.members(self, "unavailable", "spares"),
                **later,
                "proofs": self.proofs if has_steps else [proof.fields() for proof in self.proofs],
            }
        )

    @classmethod
    def from_json(cls, text: str | bytes) -> "Plan":
        """Read a stored plan. This checks its form; `verify` checks what it says."""
        with stored.reading(text, FORMATS, "a plan") as fields:
            if fields["format"] == FORMATS[0]:
                undamaged = {"dead": [], "dead_links": [], "unserved": [], "unserved_count": 0}
                stored.refuse_later_keys(fields, *undamaged, *stored.NETWORK_KEYS_SINCE_2)
                fields |= undamaged
            placement = stored.read_placement(fields)
            version = FORMATS.index(fields["format"]) + 1
            if version != 4:
                stored.refuse_later_keys(fields, "demand", "times", "costs")
                later = stored.read(fields, lower_bound=int)
            else:
                later = stored.read(fields, lower_bound=stored.number, cost=stored.number)
                later |= read_terms(fields, *REPAIR_TERMS)
            has_steps = version in (3, 4)
            nodes = name_list if has_steps else node_list
            plan = cls(
                placement=placement,
                **stored.read(fields, failed=nodes, dead=nodes, replacements=nodes, unserved=nodes),
                **stored.read(fields, unavailable=nodes, spares=optional(nodes)),
                **stored.read(fields, overlap=int, unserved_count=int),
                **later,
                **read_outcome(fields, has_steps=has_steps),
                dead_links=stored.link_list(fields, "dead_links", of_names=has_steps),
                objective=checked_objective(field(fields, "objective", str)),
                multiplicities=_read_multiplicities(field(fields, "multiplicities", dict)),
                overlap_proof=_read_overlap_proof(fields, version),
                _states_left_out="left_out_count" in fields,
            )
            if has_steps != plan._is_by_listing or (version == 3 and plan._needs_latest_format):
                raise InputError(
                    f"{fields['format']} is not the format of a plan with this question"
                )
            if "left_out_count" in fields:  # kept as it is stated, for `verify` to check
                vars(plan)["left_out_count"] = field(fields, "left_out_count", int)
            return plan

    def _table(self) -> Table:
        """A row for each node that the plan names."""
        roles = {
            "replacement": self.replacements,
            "failed": self.failed,
            "dead": self.dead,
            "unserved": self.unserved,
        }
        return {
            "node": [node for nodes in roles.values() for node in nodes],
            "role": [role for role, nodes in roles.items() for _ in nodes],
        }

    def _subject(self) -> Subject:
        least = "the fewest possible" if self.costs is None else "the least possible"
        bound = least if self.cost == self.lower_bound else f"at least {self.lower_bound:,} needed"
        cost = "" if self.costs is None else f", cost {self.cost:,}"
        facts = [
            self.failed and f"{len(self.failed):,} failed",
            self.dead and counted(len(self.dead), "dead node"),
            self.dead_links and counted(len(self.dead_links), "dead link"),
            self.size and f"{counted(self.size, 'replacement')}{cost} ({bound})",
            self.unserved_count and f"{self.unserved_count:,} unserved",
        ]
        summary = ", ".join(fact for fact in facts if isinstance(fact, str))
        title, now = f"{summary or 'Nothing has failed'}\n{self.placement}", self._installation()
        # The picture on the lattice shows how often each lost node is served, whatever it needs.
        if self._is_by_listing:
            return Subject(title, now, Service(now)._areas())
        witnesses = [
            (x + dx, y + dy)
            for proof in self.proofs
            for dx, dy in proof.offsets
            for x, y in proof.witnesses
        ]
        return Subject(title, now, is_repair=True, unserved=self.unserved, witnesses=witnesses)

    def _installation(self) -> Installation:
        return Installation(self.placement, self.replacements, **terms_of(self))

    def __hash__(self) -> int:
        return hash((self.placement, self.failed, self.replacements))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"stopped": None if state["optimal"] else "time", **state})
        self.__post_init__()

    def __repr__(self) -> str:
        shown = ", ".join(map(repr, self.replacements[:MOST_SHOWN]))
        more = ", ..." if self.size > MOST_SHOWN else ""
        unserved = f"unserved_count={self.unserved_count}, " if self.unserved_count else ""
        at = "" if self.t is None else f" at t={self.t}"
        cost = "" if self.costs is None else f"cost={self.cost}, "
        return (
            f"<Plan for {self._faults_in_words()}{at}: size={self.size}, {cost}"
            f"lower_bound={self.lower_bound}, optimal={self.optimal}, overlap={self.overlap}, "
            f"{unserved}replacements=[{shown}{more}]>"
        )

    def _faults_in_words(self) -> str:
        links = "dead link" if len(self.dead_links) == 1 else "dead links"
        kinds = {"failed": self.failed, "dead": self.dead, links: self.dead_links}
        counts = [f"{len(faults)} {kind}" for kind, faults in kinds.items() if faults]
        return ", ".join(counts) or "0 failed"

    def _repr_html_(self) -> str:
        return self._html(len(self.failed) + len(self.dead))


def _read_overlap_proof(fields: dict[str, Any], version: int) -> tuple[Any, ...] | None:
    if version < 3 or fields.get("overlap_proof") is None:
        return None
    proof = stored.steps(fields, "overlap_proof")
    if version == 5:
        return checked_in_a_plan(proof)
    if list(map(type, proof)) != [int, tuple]:
        raise InputError('"overlap_proof" must be a price and a list of steps')
    return proof


def overlap_of(multiplicities: dict[int, int]) -> int:
    overlap = 0
    for times, nodes in multiplicities.items():
        overlap += (times - 1) * nodes
    return overlap


def checked_objective(objective: Any) -> Objective:
    if isinstance(objective, str) and objective in ("size", "overlap"):
        return "size" if objective == "size" else "overlap"
    raise InputError(f"objective must be 'size' or 'overlap', not {checks.show(objective)}")


def _read_multiplicities(stored: dict[str, Any]) -> dict[int, int]:
    for times in stored:
        if not (
            times.isascii() and times.isdigit() and len(times) < 20 and times == str(int(times))
        ):
            raise InputError(f"a multiplicity must be a whole number, not {checks.show(times)}")
    return {int(times): field(stored, times, int) for times in stored}


def read_outcome(fields: dict[str, Any], *, has_steps: bool) -> dict[str, Any]:
    """What every search reports: the size, whether it is proved, why not, and the proofs."""
    stopped = fields.get("stopped", None if fields.get("optimal") else "time")
    if stopped not in (None, *get_args(Stop)):
        raise InputError(f'"stopped" cannot be {checks.show(stopped)}')
    if (optimal := field(fields, "optimal", bool)) != (stopped is None):
        raise InputError(
            f'"optimal" is {json.dumps(optimal)}, but "stopped" is {json.dumps(stopped)}'
        )
    proofs = stored.steps if has_steps else _read_proofs
    return {"optimal": optimal, "stopped": stopped, **stored.read(fields, size=int, proofs=proofs)}


def _read_proofs(fields: dict[str, Any], key: str) -> tuple[Proof, ...]:
    return tuple(map(_read_proof, field(fields, key, list)))


def _read_proof(stored: Any) -> Proof:
    proof = Proof(
        field(stored, "bound", int),
        node_list(stored, "witnesses"),
        tuple(checks.integer(weight, "a weight") for weight in field(stored, "weights", list)),
        node_list(stored, "offsets"),
    )
    key = "later_steps" if "later_steps" in stored else "steps"
    return proof.with_steps(field(stored, key, list)) if key in stored else proof
