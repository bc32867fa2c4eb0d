"""Who serves whom in a graph, in any network whose nodes are listed, or as sets say.

A `Reach` says who serves whom, a `Question` adds the user's terms, and a `Covering` is that
question as the engine's model.
"""

from ejcore._kernels.breadth_first import balls, components, hops_from
from ejcore.domains.graphs._amounts import as_amount
from ejcore.domains.graphs._covering import Covering
from ejcore.domains.graphs._question import Question, named, read_question
from ejcore.domains.graphs._reach import AsListed, WithinHops
from ejcore.domains.graphs._repairs import read_repair, repair_question
from ejcore.domains.graphs._stored import question_of
from ejcore.domains.graphs._windows import induced, places_in, within

__all__ = [
    "AsListed",
    "Covering",
    "Question",
    "WithinHops",
    "as_amount",
    "balls",
    "components",
    "hops_from",
    "induced",
    "named",
    "places_in",
    "question_of",
    "read_question",
    "read_repair",
    "repair_question",
    "within",
]
