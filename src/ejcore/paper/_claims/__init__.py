"""Recomputes what the paper states, in the paper's order."""

from ejcore.paper._claims import _clusters, _one_cell, _preliminaries, _two_cells
from ejcore.paper._claims._judge import Finding, judge

__all__ = ["Finding", "check_claims"]

CLAIMS = [*_preliminaries.claims, *_one_cell.claims, *_two_cells.claims, *_clusters.claims]


def check_claims() -> list[Finding]:
    """Recompute each theorem, lemma, table entry and example of the paper. It takes seconds."""
    return [judge(claim) for claim in CLAIMS]
