"""The result of placing resources."""

from dataclasses import dataclass
from functools import cached_property

from ejcore._support import Node
from ejcore.errors import InputError, LimitError
from ejcore.networks import Placement, layout_of
from ejcore.plot import Subject
from ejcore.results import stored
from ejcore.results._frames import Table, Tabled, table_of_placed
from ejcore.results._pictures import Pictured, subject_of_placed, summary_html
from ejcore.results._plan import Proof, Stop, read_proofs, read_stop
from ejcore.results.stored import field, node_list

FORMAT = "ejcore-placed/1"
MAX_LISTED_RESOURCES = 2_000_000


@dataclass(frozen=True, repr=False)
class Placed(Pictured, Tabled):
    """Resources that serve every node of a network, and the evidence that no fewer can."""

    placement: Placement
    unavailable: tuple[Node, ...]
    spares: tuple[Node, ...] | None
    size: int
    lower_bound: int  # the greater of the proofs' sum and the nodes over a ball's size, rounded up
    optimal: bool
    stopped: Stop | None
    proofs: tuple[Proof, ...]

    @property
    def t(self) -> int:
        return self.placement.t

    @cached_property
    def resources(self) -> tuple[Node, ...]:
        """Sorted. A perfect placement lists them only when asked."""
        if self.size > MAX_LISTED_RESOURCES:
            raise LimitError(
                f"{self.size:,} resources are past the limit of {MAX_LISTED_RESOURCES:,} for a "
                "list; `placement` holds them all"
            )
        layout = layout_of(self.placement)
        return layout.mesh.shown(layout.listed())

    def to_json(self) -> str:
        return stored.dump(
            {
                "format": FORMAT,
                **stored.placement_fields(self.placement),
                "size": self.size,
                "lower_bound": self.lower_bound,
                "optimal": self.optimal,
                "stopped": self.stopped,
                "unavailable": self.unavailable,
                "spares": self.spares,
                "proofs": [proof._asdict() for proof in self.proofs],
            }
        )

    @classmethod
    def from_json(cls, text: str | bytes) -> "Placed":
        """Read a stored result. This checks its form; `verify` checks what it says."""
        with stored.reading(text, [FORMAT], "a result of place") as fields:
            placement = stored.read_placement(fields)
            if placement.network is None:
                raise InputError("it has no network")
            return cls(
                placement=placement,
                unavailable=node_list(fields, "unavailable"),
                spares=stored.optional_node_list(fields, "spares"),
                size=field(fields, "size", int),
                lower_bound=field(fields, "lower_bound", int),
                optimal=field(fields, "optimal", bool),
                stopped=read_stop(fields),
                proofs=read_proofs(fields),
            )

    def _table(self) -> Table:
        return table_of_placed(self)

    def _subject(self) -> Subject:
        return subject_of_placed(self)

    def __repr__(self) -> str:
        return (
            f"<Placed in {self.placement.network} at t={self.t}: size={self.size}, "
            f"lower_bound={self.lower_bound}, optimal={self.optimal}>"
        )

    def _repr_html_(self) -> str:
        return summary_html(self, self.size)
