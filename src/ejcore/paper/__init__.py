"""The constructions of Albader's paper on local fault repair, and checks of what it states."""

from ejcore.paper._accounting import Accounting, overlap_accounting
from ejcore.paper._algebra import generator_symmetries, label
from ejcore.paper._audits import AuditReport, audit
from ejcore.paper._audits import dask_executor as dask_executor  # for the command line
from ejcore.paper._claims import Finding, check_claims
from ejcore.paper._every_radius import ShapeProof, prove_shapes
from ejcore.paper._one_fault import canonical_pair, independent_repair, overlap_region
from ejcore.paper._several_faults import (
    Construction,
    diagonal_corridor_points,
    four_fault_cluster,
    is_endpoint_rigid,
    is_separated,
    six_fault_cluster,
    three_ball_family,
)

__all__ = [
    "Accounting",
    "AuditReport",
    "Construction",
    "Finding",
    "ShapeProof",
    "audit",
    "canonical_pair",
    "check_claims",
    "diagonal_corridor_points",
    "four_fault_cluster",
    "generator_symmetries",
    "independent_repair",
    "is_endpoint_rigid",
    "is_separated",
    "label",
    "overlap_accounting",
    "overlap_region",
    "prove_shapes",
    "six_fault_cluster",
    "three_ball_family",
]

for _result in Accounting, AuditReport, Construction, Finding, ShapeProof:
    _result.__module__ = __name__  # so that pickles name no private module
