"""What the tasks return, and the forms in which it is stored."""

from ejcore.results import _cover, _placed, _plan, _rule
from ejcore.results._coq import clusters_in_coq
from ejcore.results._cover import Cover, placement_of
from ejcore.results._maps import check_map
from ejcore.results._overlap_proof import OverlapProof, ProofTree
from ejcore.results._placed import FAULTS, Placed
from ejcore.results._plan import (
    MAX_UNSERVED_LISTED,
    Objective,
    Plan,
    Proof,
    ProofWithSteps,
    checked_objective,
    overlap_of,
)
from ejcore.results._risk import Risk, risks_json, risks_table
from ejcore.results._rule import (
    LATTICE_TITLES,
    EarlyRepair,
    LatticeName,
    Point,
    Rule,
    checked_cells,
    checked_lattice,
    nodes_at,
    placement_on,
    resource,
    stored_fields,
)
from ejcore.results._service import Service
from ejcore.results._shown import MOST_DRAWN
from ejcore.results._tables import csv_lines
from ejcore.results._terms import REPAIR_TERMS, read_terms, term_fields

__all__ = [
    "FAULTS",
    "KINDS",
    "LATTICE_TITLES",
    "MAX_UNSERVED_LISTED",
    "MOST_DRAWN",
    "REPAIR_TERMS",
    "Cover",
    "EarlyRepair",
    "LatticeName",
    "Objective",
    "OverlapProof",
    "Placed",
    "Plan",
    "Point",
    "Proof",
    "ProofTree",
    "ProofWithSteps",
    "Risk",
    "Rule",
    "Service",
    "check_map",
    "checked_cells",
    "checked_lattice",
    "checked_objective",
    "clusters_in_coq",
    "csv_lines",
    "nodes_at",
    "overlap_of",
    "placement_of",
    "placement_on",
    "read_terms",
    "resource",
    "risks_json",
    "risks_table",
    "stored_fields",
    "term_fields",
]

Proof.__module__ = ProofWithSteps.__module__ = __name__  # so that pickles name no private module

# By the name of a stored format: the class that reads it.
KINDS: dict[str, type[Plan | Placed | Cover | Rule]] = {
    **dict.fromkeys(_plan.FORMATS, Plan),
    **dict.fromkeys(_placed.FORMATS, Placed),
    **dict.fromkeys(_cover.FORMATS, Cover),
    **dict.fromkeys(_rule.FORMATS, Rule),
}
