"""Rechecks a rule for every radius at once. docs/internals/checking.md says why that is sound."""

from ejcore.certificate._limits import TooMuchWork
from ejcore.certificate.rules._bound import check_bound
from ejcore.certificate.rules._claims import check_rule
from ejcore.certificate.rules._known import known_rule, known_rule_path
from ejcore.certificate.rules._lattices import cells_at
from ejcore.certificate.rules._least_overlap import check_least_overlap
from ejcore.certificate.rules._links import linked_cells
from ejcore.certificate.rules._service import check_service
from ejcore.certificate.rules._spans import FalseAt

__all__ = [
    "FalseAt",
    "TooMuchWork",
    "cells_at",
    "check_bound",
    "check_least_overlap",
    "check_rule",
    "check_service",
    "known_rule",
    "known_rule_path",
    "linked_cells",
]
