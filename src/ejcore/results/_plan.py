"""The result of a repair."""

import dataclasses
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple, get_args

from ejcore._geometry import left_out_count
from ejcore._support import Node, checks, counted
from ejcore.errors import InputError
from ejcore.networks import (
    Graph,
    Installation,
    Name,
    Placement,
    Question,
    layout_of,
    numbers_in,
    reach_of,
    resources_of,
    terms_of,
)
from ejcore.plot import Subject
from ejcore.results import stored
from ejcore.results._exports import Exportable
from ejcore.results._service import Service
from ejcore.results._shown import Shown
from ejcore.results._tables import Table
from ejcore.results.stored import field, name_list, node_list, optional

FORMATS = "ejcore-plan/1", "ejcore-plan/2", "ejcore-plan/3"
MAX_UNSERVED_LISTED = 10_000
MOST_SHOWN = 12  # nodes of a list, in a summary

Objective = Literal["size", "overlap"]
Stop = Literal["time", "memory", "limit"]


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
        return self._asdict() | getattr(self, "__dict__", {})


class ProofWithSteps(Proof):
    """One that cuts and branching lead to. It is still a tuple of four, which programs unpack."""

    steps: tuple[Any, ...]


@dataclass(frozen=True, repr=False)
class Plan(Question, Exportable, Shown):
    """Replacements that serve the failed region, and the evidence that no fewer can.

    Nodes are sorted, and in a network go by the names that its `reduce` gives.
    """

    placement: Placement
    objective: Objective
    replacements: tuple[Name, ...]
    size: int
    lower_bound: int  # no repair has fewer replacements
    optimal: bool  # the objective is proved
    overlap: int  # the sum over the failed region of (times served − 1)
    multiplicities: dict[int, int]  # times served: nodes of the failed region
    proofs: tuple[Any, ...]  # for `lower_bound`: each is a `Proof`, or on a graph a step
    unserved: tuple[Name, ...] = ()  # nodes that no host reaches, up to MAX_UNSERVED_LISTED of them
    unserved_count: int = 0
    stopped: Stop | None = None  # why the objective is not proved
    overlap_proof: tuple[Any, ...] | None = None  # on a graph: a host's price, and the steps
    # False for a plan that was stored without that count, so that it claims no more than it did.
    _states_left_out: bool = dataclasses.field(default=True, compare=False)

    @property
    def t(self) -> Any:
        return self.placement.t

    @cached_property
    def left_out_count(self) -> int | None:
        """Living nodes that no resource ever reached, which a repair need not serve.

        It is None in the plane.
        """
        if isinstance(graph := self.placement.network, Graph):
            resources = numbers_in(graph, resources_of(self.placement), "resources")
            is_left_out = reach_of(graph, self.t).times_served(resources, 1) == 0
            return int(is_left_out.sum()) - sum(
                bool(is_left_out[graph.label(p)]) for p in set(self.dead) if p in graph
            )
        layout = layout_of(self.placement)
        return left_out_count(layout, layout.mesh.converted(list(self.dead)))

    def to_json(self) -> str:
        # Version 1 takes an unproved plan to have run out of time.
        is_implied = self.stopped is None or (self.stopped == "time" and not self.optimal)
        later: dict[str, Any] = {} if is_implied else {"stopped": self.stopped}
        damaged = self.dead or self.dead_links or self.unserved or self.unserved_count
        if on_graph := isinstance(self.placement.network, Graph):
            version = 3
        else:
            version = 2 if damaged or not stored.fits_version_1(self.placement) else 1
        if version > 1:
            keys = "stopped", "dead", "dead_links", "unserved_count", "unserved"
            later = stored.members(self, *keys)
        if on_graph:
            later["overlap_proof"] = self.overlap_proof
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
                "proofs": self.proofs if on_graph else [proof.fields() for proof in self.proofs],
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
            if (on_graph := fields["format"] == FORMATS[2]) != isinstance(placement.network, Graph):
                raise InputError(f"a plan has the format {FORMATS[2]} exactly if it is on a graph")
            nodes = name_list if on_graph else node_list
            plan = cls(
                placement,
                **stored.read(fields, failed=nodes, dead=nodes, replacements=nodes, unserved=nodes),
                **stored.read(fields, unavailable=nodes, spares=optional(nodes)),
                **stored.read(fields, lower_bound=int, overlap=int, unserved_count=int),
                **read_outcome(fields, has_steps=on_graph),
                dead_links=stored.link_list(fields, "dead_links", of_names=on_graph),
                objective=checked_objective(field(fields, "objective", str)),
                multiplicities=_read_multiplicities(field(fields, "multiplicities", dict)),
                overlap_proof=_read_overlap_proof(fields) if on_graph else None,
                _states_left_out="left_out_count" in fields,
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
        is_least = self.size == self.lower_bound
        bound = "the fewest possible" if is_least else f"at least {self.lower_bound:,} needed"
        facts = [
            self.failed and f"{len(self.failed):,} failed",
            self.dead and counted(len(self.dead), "dead node"),
            self.dead_links and counted(len(self.dead_links), "dead link"),
            self.size and f"{counted(self.size, 'replacement')} ({bound})",
            self.unserved_count and f"{self.unserved_count:,} unserved",
        ]
        summary = ", ".join(fact for fact in facts if isinstance(fact, str))
        title, now = f"{summary or 'Nothing has failed'}\n{self.placement}", self._installation()
        if isinstance(self.placement.network, Graph):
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

    def __repr__(self) -> str:
        shown = ", ".join(map(repr, self.replacements[:MOST_SHOWN]))
        more = ", ..." if self.size > MOST_SHOWN else ""
        unserved = f"unserved_count={self.unserved_count}, " if self.unserved_count else ""
        return (
            f"<Plan for {self._faults_in_words()} at t={self.t}: size={self.size}, "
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


def _read_overlap_proof(fields: dict[str, Any]) -> tuple[Any, ...] | None:
    if fields.get("overlap_proof") is None:
        return None
    proof = stored.steps(fields, "overlap_proof")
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
    return proof.with_steps(field(stored, "steps", list)) if "steps" in stored else proof
