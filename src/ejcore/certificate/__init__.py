"""Rechecks a plan in whole numbers, with nothing compiled and nothing of the solver's."""

from ejcore.certificate._verify import Verdict, verify

__all__ = ["Verdict", "verify"]
