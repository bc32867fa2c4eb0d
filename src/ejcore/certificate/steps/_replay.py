"""Works out the bound that a list of steps proves. docs/internals/formats.md describes them."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ejcore.certificate._arrays import Array, run_starts, unique
from ejcore.certificate._limits import Clock, TooLarge, Wrong
from ejcore.certificate._search import Family, can_cover
from ejcore.certificate.steps._cores import bound_of_cores
from ejcore.certificate.steps._presolve import presolved
from ejcore.certificate.steps._program import FREE, LARGEST_SUM, MOST_HELD_ENTRIES, Program, within

Step = Sequence[Any]

# By the name of a step: the length of each of its lists, or None where that is free.
FORMS: dict[str, tuple[int | None, ...]] = {
    "presolve": (None,),
    "parts": (None,),
    "cuts": (None, None),
    "duals": (2, None),
    "branch": (1,),
    "sweep": (1, None, None),
    "cores": (None, None, None),
    "end": (),
}
MAX_TOTAL = 2**50  # of the costs or the penalties, over their greatest common divisor
MOST_SWEPT_DUAL = 2**24
UNSOLVABLE = 2**63  # the bound of a program that has no solution


def proved_bound(
    rows: Array,
    columns: Array,
    needs: Array,
    costs: Array,
    penalties: Array | None,
    budget: int,
    steps: Sequence[Step],
    clock: Clock,
    values: Array | None = None,
) -> int:
    """A bound on the cost of a cover, or on the penalties of the rows that a budget leaves short.

    The matrix has a 1, or one of the `values`, at each pair of `rows` and `columns`, which are
    sorted by row.
    """
    prices, price_unit = _in_units(costs)
    fines, unit = _in_units(needs[:0] if penalties is None else penalties)
    if not steps:
        return 0
    needs = np.minimum(needs, np.bincount(rows, values, len(needs)).astype(np.int64) + 1)
    program = Program(
        rows, columns, np.ones_like(rows) if values is None else values, needs, prices
    )
    pending = _well_formed(steps)
    name, lists = next(pending)
    if name != "presolve":
        raise Wrong("a proof must begin with its presolve")
    program = presolved(program, lists[0], penalties is not None, clock)
    clock.check()
    if penalties is not None:
        limit = min(budget // price_unit, int(prices.sum()))
        return unit * _bound(_elastic(program, fines, limit), pending, clock)
    name, lists = next(pending)
    if name != "parts":
        raise Wrong("a proof must name its parts after its presolve")
    parts = _parts(program, np.array(lists[0], np.int64))
    return price_unit * (program.offset + sum(_bound(part, pending, clock) for part in parts))


def bound_of_sets(family: Family, members: int, steps: Sequence[Step], clock: Clock) -> int:
    """A bound on how few of the sets hold all members. The columns are the maximal sets, sorted."""
    ends = [*family.starts.tolist(), len(family.members)]
    sets = {frozenset(family.members[a:b].tolist()) for a, b in pairwise(ends)}
    holders: list[list[frozenset[int]]] = [[] for _ in range(members)]
    maximal = []
    for own in sorted(sets, key=len, reverse=True):
        clock.check()
        if not any(own <= other for other in holders[min(own)]):
            maximal.append(sorted(own))
            for member in own:
                holders[member].append(own)
    maximal.sort()
    rows = np.concatenate(maximal)
    columns = np.repeat(np.arange(len(maximal)), list(map(len, maximal)))
    order, ones = np.argsort(rows, kind="stable"), np.ones_like(rows)
    needs, costs = np.ones(members, np.int64), np.ones(len(maximal), np.int64)
    program = Program(rows[order], columns[order], ones, needs, costs)
    return _bound(program, _well_formed(steps), clock)


def _well_formed(steps: Sequence[Step]) -> Iterator[tuple[str, Sequence[Sequence[int]]]]:
    """Each step as its name and its lists. Asking for one more than there are raises `Wrong`."""
    if not isinstance(steps, list | tuple):
        raise Wrong("a proof must be a list of steps")
    for step in steps:
        is_named = isinstance(step, list | tuple) and step and isinstance(step[0], str)
        form = FORMS.get(step[0]) if is_named else None
        if form is None or len(step) != 1 + len(form):
            raise Wrong("a proof has a step of no known form")
        for numbers, length in zip(step[1:], form, strict=True):
            if not isinstance(numbers, list | tuple) or length not in (None, len(numbers)):
                raise Wrong(f"a proof's {step[0]} step has a list of the wrong form")
            if set(map(type, numbers)) - {int} or max(map(abs, numbers), default=0) >= LARGEST_SUM:
                raise Wrong(f"a proof's {step[0]} step must have whole numbers below 2**62")
        yield step[0], step[1:]
    raise Wrong("a proof ends too early")


def _in_units(numbers: Array) -> tuple[Array, int]:
    """Whole numbers of any size over their greatest common divisor, and that divisor."""
    listed = numbers.tolist()
    unit = math.gcd(*listed) or 1
    if sum(listed) // unit > MAX_TOTAL:
        raise TooLarge
    return np.asarray(numbers // unit, np.int64), unit


def _elastic(program: Program, penalties: Array, budget: int) -> Program:
    """Each row gets a column that meets it for its penalty, and a last row holds the budget."""
    count, width = len(program.needs), len(program.costs)
    priced, each = np.flatnonzero(program.costs), np.arange(count)
    rows = np.concatenate([program.rows, each, np.full(len(priced), count)])
    columns = np.concatenate([program.columns, width + each, priced])
    values = np.concatenate([program.values, program.needs, -program.costs[priced]])
    order = np.argsort(rows, kind="stable")
    needs, costs = np.append(program.needs, -budget), np.append(0 * program.costs, penalties)
    return Program(rows[order], columns[order], values[order], needs, costs)


def _parts(program: Program, labels: Array) -> Iterator[Program]:
    """Bounds add up over parts that share no column."""
    if len(labels) != len(program.needs):
        raise Wrong("a proof must put each row in one part")
    on_entries = within(labels, len(labels))[program.rows]
    owners = np.zeros(len(program.costs), np.int64)
    owners[program.columns] = on_entries
    if (owners[program.columns] != on_entries).any():
        raise Wrong("two parts of a proof share a site")
    numbers = np.arange(labels.max(initial=-1) + 2)
    by_part = [np.argsort(some, kind="stable") for some in (labels, on_entries)]
    row_ends = np.searchsorted(labels[by_part[0]], numbers).tolist()
    entry_ends = np.searchsorted(on_entries[by_part[1]], numbers).tolist()
    places = np.zeros(len(program.costs), np.int64)  # of each column, in its own part
    for (a, b), (c, d) in zip(pairwise(row_ends), pairwise(entry_ends), strict=True):
        rows, entries = by_part[0][a:b], by_part[1][c:d]
        columns = unique(program.columns[entries])
        places[columns] = np.arange(len(columns))
        yield Program(
            np.searchsorted(rows, program.rows[entries]),
            places[program.columns[entries]],
            program.values[entries],
            program.needs[rows],
            program.costs[columns],
        )


def _bound(whole: Program, steps: Iterator[tuple[str, Any]], clock: Clock) -> int:
    """Walk the tree of cases that the steps describe, depth first.

    Every solution lies in some leaf, or was set aside for costing at least a cutoff. So the bound
    is the least of the leaves' bounds and the cutoffs.
    """
    least = UNSOLVABLE
    # Each open case is a program, or None if it has no solution, and the best bound on its cost.
    pending: list[tuple[Program | None, int]] = [(whole, 0)]
    while pending:
        clock.check()
        (program, known), (name, lists) = pending.pop(), next(steps)
        if program is None:
            if name != "end":
                raise Wrong("a proof goes on in a case that has no solution")
        elif name == "end":
            least = min(least, max(known, program.offset))
        elif name == "sweep":
            least = min(least, max(known, program.offset + _swept(program, lists, clock)))
        elif name == "cores":
            least = min(least, max(known, program.offset + bound_of_cores(program, lists, clock)))
        elif name == "cuts":
            pending.append((program.with_cuts(lists[0], np.array(lists[1], np.int64)), known))
        elif name == "branch":
            column = within(np.array(lists[0]), len(program.costs))
            held = 2 * len(program.values) + sum(len(case.values) for case, _ in pending if case)
            if held > MOST_HELD_ENTRIES:
                raise TooLarge
            for value in 0, 1:
                fixed = np.full(len(program.costs), FREE)
                fixed[column] = value
                pending.append((program.restricted(fixed, clock), known))
        elif name == "duals":
            scale, cutoff = lists[0]
            total, reduced = program.dual_bound(scale, np.array(lists[1], np.int64))
            known = max(known, -(-total // scale))
            if cutoff:
                # Going against a column's reduced cost adds that much to the bound.
                room = max(min((cutoff - 1) * scale - total, UNSOLVABLE - 1), -1)
                fixed = np.where(np.abs(reduced) > room, reduced < 0, FREE)
                program = program.restricted(fixed, clock)
                least = min(least, cutoff)
            pending.append((program, known))
        else:
            raise Wrong(f"a proof has a {name} step in the wrong place")
    return least


def _swept(program: Program, lists: Sequence[Sequence[int]], clock: Clock) -> int:
    """Confirm that some rows need the stated number of columns, by their duals or by a search."""
    ((bound,), order), duals = lists[:2], np.array(lists[2], np.int64)
    rows = within(np.array(order, np.int64), len(program.needs))
    if not 0 < bound <= len(rows) == len(duals) == len(unique(rows)):
        raise Wrong("a sweep must have distinct rows, a dual for each, and a bound that they allow")
    if not 0 <= duals.min() <= duals.max() <= MOST_SWEPT_DUAL:
        raise Wrong(f"a sweep's duals must be from 0 to {MOST_SWEPT_DUAL:,}")
    if program.needs[rows].min() < 1 or program.costs.min(initial=1) < 1:
        raise Wrong("a sweep counts sites, so each must cost something and each row need one")
    places = np.full(len(program.needs), -1)
    places[rows] = np.arange(len(rows))
    members = places[program.rows]
    keys = np.sort((program.columns * len(rows) + members)[members >= 0])
    clock.check()
    family = Family(np.flatnonzero(run_starts(keys // len(rows))), keys % len(rows))
    if can_cover(bound - 1, family, duals, clock):
        raise Wrong(f"some nodes are said to need {bound} sites, but fewer serve them")
    return bound
