"""Replays the steps of a proof on a bare matrix, in whole numbers."""

from ejcore.certificate.steps._replay import MAX_TOTAL, bound_of_sets, proved_bound

__all__ = ["MAX_TOTAL", "bound_of_sets", "proved_bound"]
