"""Rechecks results from their stored numbers, sharing no computation with the solver."""

from ejcore.certificate._verify import Verdict, verify
from ejcore.certificate.hexagons import check_service

__all__ = ["Verdict", "check_service", "verify"]

Verdict.__module__ = "ejcore"  # so that pickles name no private module
