"""What each lone dead node or link would cost."""

from collections.abc import Iterable
from dataclasses import replace
from hashlib import blake2b
from math import ceil

import numpy as np

from ejcore._support import allowance
from ejcore.domains.graphs import named
from ejcore.errors import LimitError
from ejcore.networks import Array, Installation, Name
from ejcore.results import Risk
from ejcore.setcover import MAX_ENTRIES, Crew, Model, solve
from ejcore.tasks._service import Deployed, installation_of

MAX_LOST = 100_000_000  # in all records together, at 8 bytes each
FIRST_ROWS = 64  # so that a small loss is solved in one go
FIRST_ENTRIES = 20_000  # unless its rows are long, as they are at a large radius


def risks(
    placement: Deployed,
    *,
    unavailable: Iterable[Name] = (),
    spares: Iterable[Name] | None = None,
    time_limit: float | None = 30.0,
    threads: int | None = None,
) -> list[Risk]:
    """A record for each lone dead node or link that leaves some living node without service.

    The most nodes lost come first, and among equals the most replacements. Nodes that have no
    service before the fault do not count. It takes whatever `service` does. A result's own
    unavailable nodes and spares hold, unless `spares` names others.

    After `time_limit` seconds, each record that is left gets the size of the first repair found.
    """
    crew, now = Crew(allowance(time_limit, threads)), installation_of(placement)
    reach = now.reach

    def checked(nodes: Iterable[Name], what: str) -> tuple[Name, ...]:
        return named(reach.sites, reach.read_sites(nodes, what, absent=True))

    repairs = _Repairs(
        replace(
            now,
            unavailable=(*now.unavailable, *checked(unavailable, "unavailable")),
            spares=now.spares if spares is None else checked(spares, "spares"),
        ),
        crew,
    )
    found = []
    for end, other_end in repairs.harmful_faults():
        lost = repairs.outage.strike(end, other_end)
        size, optimal, unserved = repairs.fewest(lost)
        ends, is_link = named(reach.sites, np.sort([end, other_end])), end != other_end
        names = named(reach.elements, np.sort(lost)), named(reach.elements, np.sort(unserved))
        risk = Risk(ends if is_link else ends[0], names[0], size, optimal, names[1], is_link)
        found.append(((-len(lost), -size, is_link, *sorted([end, other_end])), risk))
    return [risk for _, risk in sorted(found, key=lambda item: item[0])]


class _Repairs:
    """Finds the fewest replacements after one fault at a time. Nodes go by their numbers."""

    def __init__(self, now: Installation, crew: Crew) -> None:
        servers = np.flatnonzero(now.is_server)
        self.outage = now.reach.outage(servers, now.is_client, now.is_host)
        self._serves_itself = (
            now.is_host if now.reach.sites_are_elements else np.zeros_like(now.is_client)
        )
        self._crew = crew
        self._solved: dict[bytes, tuple[list[int], int]] = {}

    def harmful_faults(self) -> list[tuple[int, int]]:
        """The smallest losses come first, so that one hard case cannot use up their time."""
        faults, total = [], 0
        for fault in self.outage.suspects():
            if lost := self.outage.strike(*fault):
                faults.append((len(lost), fault))
                if (total := total + len(lost)) > MAX_LOST:
                    raise LimitError(
                        f"the nodes that all the faults lose are past the limit of {MAX_LOST:,}"
                    )
        return [fault for _, fault in sorted(faults)]

    def fewest(self, lost: list[int]) -> tuple[int, bool, list[int]]:
        """The size, whether it is proved, and the lost nodes that no host reaches.

        A cover of some rows that happens to serve all the others is as small as any. So rows are
        generated, and the model stays small however many nodes are lost.
        """
        outage = self.outage
        if len(lost) == 1 and self._serves_itself[lost[0]]:
            return 1, True, []
        unserved = outage.unreached(lost, outage.hosts_near(lost))
        missed = needy = sorted(set(lost) - set(unserved)) if unserved else lost
        if not needy:
            return 0, True, unserved
        longest = len(outage.hosts_of(needy[-1:], MAX_ENTRIES)[1])
        rows: list[int] = []
        while missed:
            more = max(len(rows) // 2, min(FIRST_ROWS, 2 + FIRST_ENTRIES // longest))
            rows += missed[:: -ceil(len(missed) / more)]  # spread out, from the farthest
            starts, columns, hosts = outage.hosts_of(rows, MAX_ENTRIES)
            chosen, bound = self._solve(starts, columns, len(hosts))
            missed = outage.unreached(needy, hosts[chosen].tolist())
        return len(chosen), len(chosen) == bound, unserved

    def _solve(self, starts: Array, columns: Array, column_count: int) -> tuple[list[int], int]:
        """The chosen columns and a lower bound. Equal surroundings are solved once."""
        rows_served = np.bincount(columns)
        if rows_served.max() == len(starts) - 1:
            return [int(rows_served.argmax())], 1
        key = blake2b(starts.tobytes() + columns.tobytes()).digest()
        if key not in self._solved:
            solution = solve(Model(starts, columns, column_count), self._crew)
            self._solved[key] = solution.chosen, solution.bound
        return self._solved[key]
