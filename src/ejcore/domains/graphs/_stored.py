"""Finds again the question that a result answers."""

from ejcore.domains.graphs._question import Question, read_question
from ejcore.domains.graphs._reach import AsListed, Reach, WithinHops
from ejcore.domains.graphs._repairs import read_repair
from ejcore.networks import as_sets
from ejcore.results import TERMS, Cover, Placed, Plan


def question_of(result: Placed | Cover | Plan) -> Question:
    """For any result of `place` or `set_cover`, and for a plan on a graph."""
    if isinstance(result, Plan):
        keys = "dead", "dead_links", "unavailable", "spares"
        faults = {key: getattr(result, key) for key in keys}
        partial = result.unserved_count > 0
        return read_repair(result.placement, result.failed, **faults, partial=partial)[0]
    reach: Reach
    if isinstance(result, Placed):
        reach = WithinHops(result.t, result.placement.network)
    else:
        reach = AsListed(as_sets(result.sets), result.demand or ())
    return read_question(reach, **{key: getattr(result, key) for key in TERMS})[0]
