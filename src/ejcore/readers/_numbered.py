"""Reads the formats that number their nodes from 1: PACE, DIMACS and OR-Library."""

import re
from itertools import islice

import numpy as np

from ejcore.errors import InputError, LimitError
from ejcore.networks import MAX_NODES, Array, Graph, distinct
from ejcore.readers._lines import Line, Unreadable
from ejcore.readers._text import Source, reading

Sets = dict[int, list[int]]

_KINDS = "ds|tw|td|vc|cep|edges?|col|sp|hs"
_PROBLEM = re.compile(
    rf"(?:[ \t]*+(?:[c#%].*+)?\n)*+[ \t]*+(p[ \t]++(?:(?:{_KINDS})\b|\w++[ \t]++\d++[ \t]++\d).*)"
)
_COUNTS = re.compile(r"p\s+(\w+)\s+([0-9]{1,18})\s+([0-9]{1,18})\s*")
_COMMENT = re.compile(r"\n[ \t]*+[cn#%].*")  # DIMACS gives a node's weight on a line with n
_NUMBER, _GAP = r"[0-9]{1,18}+", r"[ \t]++"
_NUMBERS = rf"{_NUMBER}(?:{_GAP}{_NUMBER})*+"


def has_problem_line(text: str) -> bool:
    return bool(_PROBLEM.match(text))


def numbered_graph(text: str) -> Graph:
    kind, order, count, line, body = _problem(text)
    if kind == "hs":
        raise Unreadable(line, "it lists sets, and no graph; ejcore cover reads it")
    letter = re.match(r"\s*+([ea]?)", body)[1]  # type: ignore[index]
    weight = rf"(?:{_GAP}[-+.\deE]++)?" if letter else ""
    row = rf"{letter and letter + _GAP}{_NUMBER}{_GAP}{_NUMBER}{weight}"
    _check_rows(body, row, line, f"a link, such as {letter + ' ' if letter else ''}1 2")
    links = np.empty((0, 2), np.int64)
    if body.strip():
        links = np.loadtxt(
            body.split("\n"), np.int64, usecols=(1, 2) if letter else (0, 1), ndmin=2
        )
    if (is_outside := (links.min(axis=1) < 1) | (links.max(axis=1) > order)).any():
        p, q = links[is_outside][0]
        cause = f"the nodes are numbered 1 to {order:,}, but this link joins {p} and {q}"
        raise Unreadable(line + _lines_above(body, is_outside), cause)
    # Some files list each link from both of its ends, and count it once.
    if count != len(links) and count != len(distinct(np.sort(links) @ [order + 1, 1])):
        raise _miscounted(line, count, len(links), "links")
    if letter == "a":
        is_one_way = ~np.isin(links @ [order + 1, 1], links @ [1, order + 1])
        if is_one_way.any():
            cause = "this arc has no way back, and a directed graph is refused; set_cover takes one"
            raise Unreadable(line + _lines_above(body, is_one_way), cause)
    return Graph(links, nodes=range(1, order + 1))


def read_sets(source: Source) -> tuple[Sets, dict[int, int] | None]:
    """What each site serves, and the sites' costs if the file has any. Both count from 1.

    The file is OR-Library's set covering, by rows or by columns, or PACE's hitting set.
    """
    with reading(source, "a list of sets") as text:
        return (_hitting_sets(text), None) if _PROBLEM.match(text) else _or_library(text)


def _problem(text: str) -> tuple[str, int, int, int, str]:
    """The p line's word, two counts and line number, and the text below it without comments."""
    found = _PROBLEM.match(text)
    assert found
    line = text.count("\n", 0, found.end()) + 1
    if not (counts := _COUNTS.fullmatch(found[1])):
        raise Line(line, found[1]).refusal("must be p, a word and two counts")
    if (order := int(counts[2])) > MAX_NODES:
        raise LimitError(f"{order:,} nodes are past the limit of {MAX_NODES:,}")
    return counts[1], order, int(counts[3]), line, _COMMENT.sub("\n", text[found.end() :])


def _check_rows(body: str, row: str, line: int, wanted: str) -> None:
    good = re.match(rf"(?:[ \t]*+(?:{row}[ \t]*+)?\n)*+", body + "\n")
    if good and good.end() < len(body):
        text = body[good.end() :].partition("\n")[0]
        raise Line(line + good[0].count("\n"), text).refusal(f"is not {wanted}")


def _lines_above(body: str, is_wrong: Array) -> int:
    """How many lines, blank ones included, stand above the first row that is wrong."""
    filled = (above for above, text in enumerate(body.split("\n")) if text.strip())
    return next(islice(filled, int(is_wrong.argmax()), None))


def _miscounted(line: int, stated: int, found: int, what: str) -> Unreadable:
    cause = f"it announces {stated:,} {what}, but the file has {found:,}"
    return Unreadable(line, cause + ("; it may be cut off" if found < stated else ""))


def _hitting_sets(text: str) -> Sets:
    kind, order, count, line, body = _problem(text)
    if kind != "hs":
        raise Unreadable(line, f"it is p {kind}, and not p hs; a graph goes with place --graph")
    _check_rows(body, _NUMBERS, line, "a set of numbers")
    sets: Sets = {}
    row = 0
    for number, sites in enumerate(map(str.split, body.split("\n")), line):
        row += bool(sites)
        for site in set(map(int, sites)):
            if not 1 <= site <= order:
                raise Unreadable(
                    number, f"the sites are numbered 1 to {order:,}, and none is {site}"
                )
            sets.setdefault(site, []).append(row)
    if row != count:
        raise _miscounted(line, count, row, "sets")
    return dict(sorted(sets.items()))


def _or_library(text: str) -> tuple[Sets, dict[int, int]]:
    text = _COMMENT.sub("\n", "\n" + text)[1:]
    _check_rows(text, _NUMBERS, 1, "whole numbers, as OR-Library has them")
    numbers = np.fromstring(text, np.int64, sep=" ") if text.strip() else np.empty(0, np.int64)
    if len(numbers) < 2:
        raise InputError("it must start with the numbers of rows and of columns")
    rows, columns = numbers[:2].tolist()
    try:
        by_row = _counted_lists(text, numbers, 2 + columns, rows, 0, columns)
    except Unreadable as error:
        try:  # the railway problems give each column's cost, its count, and its rows
            by_column = _counted_lists(text, numbers, 2, columns, 1, rows)
        except Unreadable:
            raise error from None
        sets = {site: sorted({*each[2:].tolist()}) for site, each in enumerate(by_column, 1)}
        costs = [int(each[0]) for each in by_column]
    else:
        sets = {site: [] for site in range(1, columns + 1)}
        costs = numbers[2 : 2 + columns].tolist()
        for row, each in enumerate(by_row, 1):
            for site in set(each[1:].tolist()):
                sets[site].append(row)
    # The demand is taken to be what some site serves, so a row with no site would be lost.
    if len(served := {row for each in sets.values() for row in each}) < rows:
        lost = next(row for row in range(1, rows + 1) if row not in served)
        raise InputError(f"no column covers row {lost}, so no cover exists")
    return sets, dict(enumerate(costs, 1))


def _counted_lists(
    text: str, numbers: Array, start: int, lists: int, skip: int, most: int
) -> list[Array]:
    """Each list is `skip` numbers, a count, and so many members from 1 to `most`."""

    def wrong(place: int, cause: str) -> Unreadable:
        ends = np.cumsum([len(line.split()) for line in text.split("\n")])
        return Unreadable(int(ends.searchsorted(min(place, len(numbers) - 1), "right")) + 1, cause)

    found: list[Array] = []
    while len(found) < lists and start + skip < len(numbers):
        first = start + skip + 1
        stop = first + int(numbers[first - 1])
        members = numbers[first:stop]
        if (is_outside := (members < 1) | (members > most)).any():
            place = int(is_outside.argmax())
            cause = f"the columns are numbered 1 to {most:,}, and none is {members[place]}"
            raise wrong(first + place, cause)
        found.append(numbers[start:stop])
        start = stop
    if len(found) < lists or start > len(numbers):
        raise wrong(start, f"the file ends before its {lists:,} rows do; it may be cut off")
    if start < len(numbers):
        raise wrong(start, f"numbers follow the last of the {lists:,} rows")
    return found
