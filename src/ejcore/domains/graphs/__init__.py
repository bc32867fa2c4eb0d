"""Questions on a graph, on any network whose nodes are listed, or on sets.

A `Reach` says who serves whom, and `Needs` are a question in its numbers. A `Covering` is those as
the engine's model, and solving it gives an `Answer`.
"""

from ejcore.domains.graphs._amounts import as_amount
from ejcore.domains.graphs._covering import AmountProgress, Answer, Covering
from ejcore.domains.graphs._needs import Needs, named
from ejcore.domains.graphs._repairs import Obligation, links_in, read_repair
from ejcore.domains.graphs._survival import Survival, covering_of
from ejcore.domains.graphs._terms import read_needs

__all__ = [
    "AmountProgress",
    "Answer",
    "Covering",
    "Needs",
    "Obligation",
    "Survival",
    "as_amount",
    "covering_of",
    "links_in",
    "named",
    "read_needs",
    "read_repair",
]
