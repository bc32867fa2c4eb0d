"""Chooses between listing who serves whom, and generating rows."""

from ejcore.domains.graphs._covering import Covering, Solvable
from ejcore.domains.graphs._generation import NONE, Generation
from ejcore.domains.graphs._needs import Needs
from ejcore.domains.graphs._survival import Survival
from ejcore.errors import LimitError
from ejcore.networks import Array
from ejcore.setcover import MAX_ENTRIES

# A few wide balls are pinned down by a few elements, so rows are generated for them. Many small
# balls need nearly every row, and get the whole matrix.
MOST_ENTRIES_PER_SITE = 200_000
MOST_LISTED_ENTRIES = MAX_ENTRIES // 2
SAMPLE = 16  # elements, whose rows show how large the matrix would be


def listed_covering(needs: Needs) -> Covering:
    return Survival(needs) if needs.survive else Covering(needs)


def covering_of(needs: Needs, generated: Array = NONE) -> Solvable:
    """A budget and `survive` need every row. Sets are listed already."""
    if needs.survive or needs.budget is not None or needs.reach.t is None:
        return listed_covering(needs)
    if not _is_wide(needs):
        try:
            return Covering(needs)
        except LimitError:  # the sample has missed a hub
            pass
    return Generation(needs, generated)


def _is_wide(needs: Needs) -> bool:
    rows, hosts = len(needs.demand), len(needs.hosts)
    if rows * hosts <= MOST_ENTRIES_PER_SITE:
        return False
    sample = needs.demand[:: rows // SAMPLE + 1]
    length = sum(len(needs.reach.matrix(sample[[i]], needs.hosts)[1]) for i in range(len(sample)))
    length = max(length // len(sample), 1)
    sites = max(needs.most_times * hosts // length, 1)  # if each served as many as the average
    return rows * length > min(MOST_ENTRIES_PER_SITE * sites, MOST_LISTED_ENTRIES)
