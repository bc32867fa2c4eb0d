"""Picks the checker's own kind of reach for a stored result."""

from typing import Any

from ejcore.certificate._limits import Clock
from ejcore.certificate.listed._measured import Cells, Lines, Paths
from ejcore.certificate.listed._reach import Hops, Members, StoredReach


def stored_reach(fields: dict[str, Any], clock: Clock) -> StoredReach:
    """A cover holds its sets itself, and a plan has them in its placement."""
    holder = fields.get("placement", fields)
    if "sets" in holder:
        return Members(holder["sets"], fields["demand"], clock)
    if distances := holder.get("distances"):
        return (Cells if "table" in distances else Lines)(fields["t"], distances, clock)
    if holder.get("graph", {}).keys() & {"lengths", "directed"}:
        return Paths(fields["t"], holder["graph"], clock)
    return Hops.stored(fields, clock)
