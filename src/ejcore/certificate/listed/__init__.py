"""Rechecks the results whose nodes or sets are listed, and whose proofs are the engine's steps."""

from ejcore.certificate.listed._claims import Finding, check_deployment, check_graph_plan

__all__ = ["Finding", "check_deployment", "check_graph_plan"]
