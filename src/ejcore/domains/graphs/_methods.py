"""Chooses between listing who serves whom, and generating rows."""

import math
import time
from contextlib import suppress

from ejcore._support import Allowance
from ejcore.domains.graphs._covering import AmountProgress, Answer, Covering, Solvable
from ejcore.domains.graphs._districts import Districts
from ejcore.domains.graphs._generation import NONE, Generation
from ejcore.domains.graphs._needs import Needs
from ejcore.domains.graphs._survival import Survival
from ejcore.errors import LimitError
from ejcore.networks import Array
from ejcore.setcover import MAX_ENTRIES

# A few wide balls are pinned down by a few elements, so rows are generated for them. Many small
# balls need nearly every row, and get the whole matrix.
MOST_ENTRIES_PER_SITE = 200_000
UNEVEN = 8  # balls by length differ more than balls by hops, so that still fewer elements decide
MOST_LISTED_ENTRIES = MAX_ENTRIES // 2
# The share of the time that goes to generating rows, if a first cover has few sites or many.
FEW_SITES, SHARE_FOR_FEW, SHARE_FOR_MANY = 100, 3 / 4, 1 / 4
SAMPLE = 16  # elements, whose rows show how large the matrix would be


def listed_covering(needs: Needs) -> Covering:
    return Survival(needs) if needs.survive else Covering(needs)


def covering_of(needs: Needs, generated: Array = NONE) -> Solvable:
    """A budget and `survive` need every row. Sets are listed already."""
    if needs.survive or needs.budget is not None or needs.reach.t is None:
        return listed_covering(needs)
    return _narrow_covering(needs) or _Wide(needs, generated)


def _narrow_covering(needs: Needs) -> Covering | None:
    with suppress(LimitError):  # The sample may miss a hub.
        return None if _is_wide(needs) else Covering(needs)
    return None


class _Wide(Generation):
    """If the rows settle nothing in their share of the time, the rest goes to a better cover.

    That is sought on the whole matrix where it fits after all, and otherwise district by district.
    """

    def solve(
        self,
        limits: Allowance,
        progress: AmountProgress | None = None,
        *,
        start: Array | None = None,
        enough: int | None = None,
        prices: Array | None = None,
    ) -> Answer:
        if enough is not None or prices is not None:
            return super().solve(limits, progress, start=start, enough=enough, prices=prices)
        sites = self.first_cover.added if start is None or not len(start) else start
        turn = limits.share(SHARE_FOR_FEW if len(sites) <= FEW_SITES else SHARE_FOR_MANY)
        best = super().solve(turn, progress, start=start)
        if best.value == best.bound or not time.monotonic() < limits.deadline < math.inf:
            return best
        added = None
        if _row_length(self.needs, SAMPLE) * len(self.rows) <= MAX_ENTRIES:
            with suppress(LimitError):
                whole = Covering(self.needs)
                found = whole.solve(limits, start=best.added)
                added, bound = found.added, int(found.bound * whole.cost_unit / self.cost_unit)
                if bound > best.bound:
                    best = best._replace(bound=bound, steps=found.steps)
        if added is None:
            districts = Districts(self.needs, self.completion.wanted, _quick_covering)
            added = districts.improved(best.added, limits)
        added = min(added, best.added, key=self.needs.cost_of)
        value = int(self.needs.cost_of(added) / self.cost_unit)
        return best._replace(
            added=added, value=value, stopped="time" if value > best.bound else None
        )


def _quick_covering(needs: Needs) -> Solvable:
    return _narrow_covering(needs) or Generation(needs)


def _is_wide(needs: Needs) -> bool:
    rows, hosts = len(needs.demand), len(needs.hosts)
    if rows * hosts <= MOST_ENTRIES_PER_SITE:
        return False

    per_site = MOST_ENTRIES_PER_SITE // (UNEVEN if needs.reach.has_lengths else 1)

    def excess(length: int) -> float:
        sites = max(needs.most_times * hosts // length, 1)  # if each served as many as the average
        return rows * length / min(per_site * sites, MOST_LISTED_ENTRIES)

    return excess(_row_length(needs, SAMPLE // 4)) > 4 or excess(_row_length(needs, SAMPLE)) > 1


def _row_length(needs: Needs, count: int) -> int:
    step = len(needs.demand) // count + 1
    sample = needs.demand[(step - 1) // 2 :: step]
    entries = sum(len(needs.reach.matrix(row, needs.hosts)[1]) for row in sample[:, None])
    return max(entries // len(sample), 1)
