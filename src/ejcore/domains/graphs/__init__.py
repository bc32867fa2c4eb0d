"""Who serves whom in a graph, in any network whose nodes are listed, or as sets say.

A `Reach` says who serves whom, and a `Question` adds the user's `Terms`. A `Covering` is that
question as the engine's model, and solving it gives an `Answer`.
"""

from ejcore.domains.graphs._amounts import as_amount
from ejcore.domains.graphs._covering import AmountProgress, Answer, Covering
from ejcore.domains.graphs._question import Question, Terms, named, read_question
from ejcore.domains.graphs._repairs import read_repair, repair_question

__all__ = [
    "AmountProgress",
    "Answer",
    "Covering",
    "Question",
    "Terms",
    "as_amount",
    "named",
    "read_question",
    "read_repair",
    "repair_question",
]
