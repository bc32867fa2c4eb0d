"""Rechecks the results whose nodes or sets are listed, and whose proofs are the engine's steps."""

from ejcore.certificate.listed._claims import check_deployment, check_plan

__all__ = ["check_deployment", "check_plan"]
