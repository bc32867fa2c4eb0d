"""The rows of a proof that speaks of a few elements alone, and of a few of their many sites."""

from typing import Any

import numpy as np

from ejcore.certificate._arrays import Array, unique
from ejcore.certificate._limits import Wrong
from ejcore.certificate.listed._question import Asked, DemandRows, Rows
from ejcore.certificate.steps import proved_bound


def rows_of_proof(asked: Asked, demand: Array, steps: Any) -> Rows:
    """Those that the steps start from."""
    if steps and type(steps[0]) is list and steps[0][:1] == ["rows"]:
        return NamedRows(asked, demand, steps[0])
    return DemandRows(asked, demand)


class NamedRows(Rows):
    """The first step lists the elements that are rows, and the sites that are columns.

    Any other host must be of no use: as many columns as a row may need each serve all of its rows,
    and cost no more. `columns` holds the named ones, and then the others.
    """

    def __init__(self, asked: Asked, demand: Array, step: Any) -> None:
        if len(step) != 3:
            raise Wrong("a proof's rows step must list its elements and its sites")
        reach, self._clock = asked.reach, asked.reach.clock
        rows, named = _places(step[1], demand, "demand"), _places(step[2], asked.hosts, "hosts")
        self._count, column_of = len(named), np.full(len(asked.hosts), -1)
        column_of[named] = np.arange(len(named))
        self.columns = np.concatenate([named, np.flatnonzero(asked.hosts & (column_of < 0))])
        is_row = np.zeros(len(demand), bool)
        is_row[rows] = True
        self._needs = asked.lacking(asked.existing, is_row)[rows]

        # Hosts that serve the same rows are of one kind, which is an earlier kind and one more row.
        self._kind_of = np.zeros(len(asked.hosts), np.int64)
        self._children: list[list[tuple[int, int]]] = [[]]  # by kind: each with its further row
        self._columns_of: list[Array] = []
        for row, element in enumerate(rows.tolist()):
            self._clock.check()
            hosts = reach.servers_of(element)
            hosts = hosts[asked.hosts[hosts]]
            if asked.partial == "most":
                self._needs[row] = min(self._needs[row], len(hosts))
            if not 0 < self._needs[row] <= len(hosts):
                raise Wrong("a proof has a row that needs no host, or that the hosts cannot serve")
            self._columns_of.append(np.sort(column_of[hosts][column_of[hosts] >= 0]))
            self._split(hosts, row)

    def _split(self, hosts: Array, row: int) -> None:
        kinds, known = self._kind_of[hosts], len(self._children)
        is_split = np.zeros(known, bool)
        is_split[kinds] = True
        parents, child_of = np.flatnonzero(is_split), np.empty(known, np.int64)
        child_of[parents] = known + np.arange(len(parents))
        self._kind_of[hosts] = child_of[kinds]
        for parent in parents.tolist():
            self._children[parent].append((len(self._children), row))
            self._children.append([])

    def bound(
        self, steps: Any, costs: Array, penalties: Array | None = None, budget: int = 0
    ) -> int:
        if not len(self._needs):
            return 0
        self._check_dominated(costs)
        sizes = list(map(len, self._columns_of))
        owners, entries = np.repeat(np.arange(len(sizes)), sizes), np.concatenate(self._columns_of)
        if (sizes < self._needs).any():
            raise Wrong("a proof leaves out sites that a row needs")
        matrix = owners, entries, self._needs, costs[: self._count]
        return proved_bound(*matrix, None, 0, steps[1:], self._clock)

    def _check_dominated(self, costs: Array) -> None:
        """Sets of columns are the bits of an int, with the cheapest column lowest."""
        by_cost = np.argsort(costs[: self._count], kind="stable")
        rank, bits = np.argsort(by_cost), []
        for columns in self._columns_of:
            is_in = np.zeros(self._count, bool)
            is_in[rank[columns]] = True
            bits.append(int.from_bytes(np.packbits(is_in, bitorder="little").tobytes(), "little"))
        # By kind: how many columns cost no more than any of its hosts that are no columns.
        as_cheap = np.full(len(self._children), self._count + 1)
        counts = np.searchsorted(costs[by_cost], costs[self._count :], "right")
        np.minimum.at(as_cheap, self._kind_of[self.columns[self._count :]], counts)
        need, pending = int(self._needs.max()), [(0, -1, -1)]
        while pending:
            self._clock.check()
            kind, supersets, row_bits = pending.pop()
            supersets &= row_bits
            count = int(as_cheap[kind])
            if kind and count <= self._count and (supersets & (1 << count) - 1).bit_count() < need:
                raise Wrong("a proof leaves out a site that no others can stand in for")
            pending += [(child, supersets, bits[row]) for child, row in self._children[kind]]


def _places(stored: Any, is_allowed: Array, what: str) -> Array:
    is_list = type(stored) is list and set(map(type, stored)) <= {int}
    if not (is_list and all(0 <= number < len(is_allowed) for number in stored)):
        raise Wrong(f"a proof's rows step must list numbers of the {what}")
    numbers = np.array(stored, np.int64)
    if not is_allowed[numbers].all() or len(unique(numbers)) < len(numbers):
        raise Wrong(f"a proof's rows step must list only the {what}, and each once")
    return numbers
