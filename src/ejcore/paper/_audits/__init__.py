"""Studies that solve many instances and write a row for each.

Each audit is a module with `COLUMNS`, `DEFAULTS`, `LIMITS` and three functions of its settings:
`batches` cuts the work up, `rows` solves one batch, and `summary` describes the finished table.
"""

from ejcore.paper._audits._dask import dask_executor
from ejcore.paper._audits._one_fault import canonical_pairs, repairs_by_overlap
from ejcore.paper._audits._rows import values_text
from ejcore.paper._audits._run import AuditReport, audit
from ejcore.paper._audits._two_fault import displacements

__all__ = [
    "AuditReport",
    "audit",
    "canonical_pairs",
    "dask_executor",
    "displacements",
    "repairs_by_overlap",
    "values_text",
]
