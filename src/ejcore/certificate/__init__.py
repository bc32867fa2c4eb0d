"""Rechecks results from their stored numbers, sharing no computation with the solver."""

from ejcore.certificate._coverage import check_service
from ejcore.certificate._verify import Verdict, verify

__all__ = ["Verdict", "check_service", "verify"]

Verdict.__module__ = "ejcore"  # so that pickles name no private module
