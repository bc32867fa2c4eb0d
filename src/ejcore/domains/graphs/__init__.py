"""Questions on a graph, on any network whose nodes are listed, or on sets.

A `Reach` says who serves whom, and `Needs` are a question in its numbers. A `Covering` is those as
the engine's model, and solving it gives an `Answer`. Where balls are wide, a `Generation` takes its
place. `covering_of` chooses.
"""

from ejcore.domains.graphs._amounts import as_amount
from ejcore.domains.graphs._completion import Completion
from ejcore.domains.graphs._covering import AmountProgress, Answer, Covering, Solvable
from ejcore.domains.graphs._generation import Generation
from ejcore.domains.graphs._methods import covering_of, listed_covering
from ejcore.domains.graphs._needs import Needs, named
from ejcore.domains.graphs._repairs import Obligation, links_in, read_repair
from ejcore.domains.graphs._survival import Survival
from ejcore.domains.graphs._terms import read_needs

__all__ = [
    "AmountProgress",
    "Answer",
    "Completion",
    "Covering",
    "Generation",
    "Needs",
    "Obligation",
    "Solvable",
    "Survival",
    "as_amount",
    "covering_of",
    "links_in",
    "listed_covering",
    "named",
    "read_needs",
    "read_repair",
]
