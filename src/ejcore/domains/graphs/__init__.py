"""Who serves whom in a graph, in any network whose nodes are listed, or as sets say.

A `Reach` says who serves whom, and `Needs` are a question in its numbers. A `Covering` is that
question as the engine's model, and solving it gives an `Answer`.
"""

from ejcore.domains.graphs._amounts import as_amount
from ejcore.domains.graphs._covering import AmountProgress, Answer, Covering
from ejcore.domains.graphs._needs import Needs, named, read_needs
from ejcore.domains.graphs._repairs import read_repair, repair_needs

__all__ = [
    "AmountProgress",
    "Answer",
    "Covering",
    "Needs",
    "as_amount",
    "named",
    "read_needs",
    "read_repair",
    "repair_needs",
]
