"""The result of a repair."""

from base64 import b64encode
from contextlib import suppress
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ejcore import _stored
from ejcore._stored import field, node_list
from ejcore._support import Node, checks
from ejcore.errors import InputError, LimitError, MissingExtraError
from ejcore.placement import Placement

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMAT = "ejcore-plan/1"
MOST_SHOWN = 12  # nodes of a list, in a summary
MOST_DRAWN = 300  # failed resources, in a notebook

Objective = Literal["size", "overlap"]


class Proof(NamedTuple):
    """No fewer than `bound` replacements serve the witnesses, moved by any one of the offsets."""

    bound: int
    witnesses: tuple[Node, ...]
    weights: tuple[int, ...]
    offsets: tuple[Node, ...]


@dataclass(frozen=True, repr=False)
class Plan:
    """Replacements that serve the failed region, and the evidence that no fewer can.

    Nodes are (x, y) tuples, sorted, and in a network go by the names that `Network.reduce` gives.
    """

    placement: Placement
    failed: tuple[Node, ...]
    unavailable: tuple[Node, ...]
    spares: tuple[Node, ...] | None
    objective: Objective
    replacements: tuple[Node, ...]
    size: int
    lower_bound: int  # no repair has fewer replacements
    optimal: bool  # the objective is proved
    overlap: int  # the sum over the failed region of (times served − 1)
    multiplicities: dict[int, int]  # times served: nodes of the failed region
    proofs: tuple[Proof, ...]  # their bounds, once for each offset, add up to `lower_bound`

    @property
    def t(self) -> int:
        return self.placement.t

    def to_json(self) -> str:
        return _stored.dump(
            {
                "format": FORMAT,
                **_stored.placement_fields(self.placement),
                "objective": self.objective,
                "size": self.size,
                "lower_bound": self.lower_bound,
                "optimal": self.optimal,
                "overlap": self.overlap,
                "multiplicities": self.multiplicities,
                "failed": self.failed,
                "replacements": self.replacements,
                "unavailable": self.unavailable,
                "spares": self.spares,
                "proofs": [proof._asdict() for proof in self.proofs],
            }
        )

    @classmethod
    def from_json(cls, text: str | bytes) -> "Plan":
        """Read a stored plan. This checks its form; `verify` checks what it says."""
        with _stored.reading(text, FORMAT, "a plan") as fields:
            return cls(
                placement=_stored.read_placement(fields),
                failed=node_list(fields, "failed"),
                unavailable=node_list(fields, "unavailable"),
                spares=_stored.optional_node_list(fields, "spares"),
                objective=checked_objective(field(fields, "objective", str)),
                replacements=node_list(fields, "replacements"),
                size=field(fields, "size", int),
                lower_bound=field(fields, "lower_bound", int),
                optimal=field(fields, "optimal", bool),
                overlap=field(fields, "overlap", int),
                multiplicities=_read_multiplicities(field(fields, "multiplicities", dict)),
                proofs=tuple(map(_read_proof, field(fields, "proofs", list))),
            )

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the plan with matplotlib, on a new figure unless `ax` is given."""
        from ejcore.plot import draw_plan

        return draw_plan(self, ax)

    def __hash__(self) -> int:
        return hash((self.placement, self.failed, self.replacements))

    def __repr__(self) -> str:
        shown = ", ".join(map(str, self.replacements[:MOST_SHOWN]))
        more = ", ..." if self.size > MOST_SHOWN else ""
        return (
            f"<Plan for {len(self.failed)} failed at t={self.t}: size={self.size}, "
            f"lower_bound={self.lower_bound}, optimal={self.optimal}, overlap={self.overlap}, "
            f"replacements=[{shown}{more}]>"
        )

    def _repr_html_(self) -> str:
        """For notebooks: the summary, and the picture of a small plan if one can be drawn."""
        from ejcore.plot import _picture

        html = f'<pre style="white-space: pre-wrap">{escape(repr(self))}</pre>'
        if len(self.failed) <= MOST_DRAWN:
            with suppress(MissingExtraError, LimitError):
                png = b64encode(_picture(self, "png", dpi=100)).decode()
                html += f'<img alt="The plan, on the lattice" src="data:image/png;base64,{png}">'
        return html


def checked_objective(objective: Any) -> Objective:
    if isinstance(objective, str) and objective in ("size", "overlap"):
        return "size" if objective == "size" else "overlap"
    raise InputError(f"objective must be 'size' or 'overlap', not {checks.show(objective)}")


def _read_multiplicities(stored: dict[str, Any]) -> dict[int, int]:
    for times in stored:
        if not (times.isascii() and times.isdigit() and len(times) < 20):
            raise InputError(f"a multiplicity must be a whole number, not {checks.show(times)}")
    return {int(times): field(stored, times, int) for times in stored}


def _read_proof(stored: Any) -> Proof:
    return Proof(
        field(stored, "bound", int),
        node_list(stored, "witnesses"),
        tuple(checks.integer(weight, "a weight") for weight in field(stored, "weights", list)),
        node_list(stored, "offsets"),
    )
