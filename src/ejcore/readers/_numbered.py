"""Reads the formats that number their nodes from 1: PACE, DIMACS, METIS and OR-Library."""

import re
from contextlib import suppress

import numpy as np

from ejcore.errors import InputError, LimitError
from ejcore.networks import MAX_NODES, Array, distinct
from ejcore.readers._cells import Column
from ejcore.readers._lines import Line, Unreadable
from ejcore.readers._links import Links, is_symmetric
from ejcore.readers._text import Source, reading

Sets = dict[int, list[int]]

_KINDS = "ds|tw|td|vc|cep|edges?|col|sp|hs"
_PROBLEM = re.compile(
    rf"(?:[ \t]*+(?:[c#%].*+)?\n)*+[ \t]*+(p[ \t]++(?:(?:{_KINDS})\b|\w++[ \t]++\d++[ \t]++\d).*)"
)
_COUNTS = re.compile(r"p\s+(\w+)\s+([0-9]{1,18})\s+([0-9]{1,18})\s*")
_COMMENT = re.compile(r"\n[ \t]*+[cn#%].*")  # DIMACS gives a node's weight on a line with n
_GEOMETRY = re.compile(r"\n[ \t]*+[dvx][ \t].*")  # how a DIMACS graph was made
_LENGTH = re.compile(r"^[ \t]*+(?:[ea]\s++)?\d++\s++\d++[ \t]*+(\S*+)", re.MULTILINE)
_METIS = re.compile(r"(?:%.*+\n)*+ *+(\d{1,8})[ \t]++(\d{1,9})((?:[ \t]++\d{1,3}){0,2})[ \t]*+\n")
_NUMBER, _GAP = r"[0-9]{1,18}+", r"[ \t]++"
_AMOUNT = rf"(?:{_NUMBER}(?:\.[0-9]*+)?+|\.[0-9]++)(?:[eE][-+]?[0-9]{{1,2}})?+"
_NUMBERS = rf"{_NUMBER}(?:{_GAP}{_NUMBER})*+"


def has_problem_line(text: str) -> bool:
    return bool(_PROBLEM.match(text))


def dimacs_links(text: str) -> Links:
    kind, order, count, line, body = _problem(text)
    if kind == "hs":
        raise Unreadable(line, "it lists sets, and no graph; ejcore cover reads it")
    if letter := re.match(r"(?:\s*+[dvx].*+)*+\s*+([ea]?)", body)[1]:  # type: ignore[index]
        body = _GEOMETRY.sub("\n", body)
    weight = rf"(?:{_GAP}[-+.\deE]++)?" if letter else ""
    row = rf"{letter and letter + _GAP}{_NUMBER}{_GAP}{_NUMBER}{weight}"
    _check_rows(body, row, line, f"a link, such as {letter + ' ' if letter else ''}1 2")
    texts, ends = body.split("\n"), np.empty((0, 2), np.int64)
    lines = [number for number, text in enumerate(texts, line) if text.strip()]
    if lines:
        ends = np.loadtxt(texts, np.int64, usecols=(1, 2) if letter else (0, 1), ndmin=2)
    if (is_outside := (ends.min(axis=1) < 1) | (ends.max(axis=1) > order)).any():
        p, q = ends[is_outside][0]
        cause = f"the nodes are numbered 1 to {order:,}, but this link joins {p} and {q}"
        raise Unreadable(lines[is_outside.argmax()], cause)
    # Some files list each link from both of its ends, and count it once.
    if count != len(ends) and count != len(distinct(np.sort(ends) @ [order + 1, 1])):
        raise _miscounted(line, count, len(ends), "links")
    links = Links(range(1, order + 1), ends - 1, "DIMACS" if letter else "PACE", lines=lines)
    if letter and (lengths := Column.of(_LENGTH.findall(body))).cells != [""]:
        links.details, links.unnamed = {"weight": lengths}, ["weight"]
    if letter == "a" and not is_symmetric(links):
        links.is_directed = True
    return links


def metis_links(text: str) -> Links | None:
    """Line i lists the neighbours of node i. Only the counts tell that from a list of edges."""
    if not (head := _METIS.match(text)):
        return None
    order, count = int(head[1]), int(head[2])
    form, weights = [*head[3].split(), "0", "1"][:2]
    body = re.sub(r"(?m)^%.*\n?", "", text[head.end() :])
    if not body.rstrip().count("\n") < order <= body.count("\n") + 1 or form.strip("01"):
        return None
    has_size, has_weights, has_lengths = (digit == "1" for digit in form.zfill(3))
    skip, step = has_size + has_weights * max(int(weights), 1), 1 + has_lengths
    rows = [line.split()[skip:] for line in body.split("\n")[:order]]
    if any(len(row) % step for row in rows) or sum(map(len, rows)) != 2 * count * step:
        return None
    with suppress(ValueError, OverflowError):
        pairs = [(p, int(q) - 1) for p, row in enumerate(rows) for q in row[::step]]
        links = Links(range(1, order + 1), np.array(pairs, np.int64).reshape(-1, 2), "METIS")
        if has_lengths:
            lengths = Column.of(cell for row in rows for cell in row[1::2])
            links.details, links.unnamed = {"weight": lengths}, ["weight"]
        if count and is_symmetric(links) and all(p != q for p, q in pairs):
            return links
    return None


def read_sets(source: Source) -> tuple[Sets, dict[int, float] | None]:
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


def _or_library(text: str) -> tuple[Sets, dict[int, float]]:
    text = _COMMENT.sub("\n", "\n" + text)[1:]
    _check_rows(text, rf"{_AMOUNT}(?:{_GAP}{_AMOUNT})*+", 1, "whole numbers or costs")
    is_whole = not re.search("[.eE]", text)
    numbers = np.fromstring(text.strip() or "0", np.int64 if is_whole else float, sep=" ")
    if len(numbers) < 2:
        raise InputError("it must start with the numbers of rows and of columns")
    rows, columns = _whole(text, numbers, 0, 2).tolist()
    try:
        by_row = _counted_lists(text, numbers, 2 + columns, rows, 0, columns)
    except Unreadable as error:
        try:  # the railway problems give each column's cost, its count, and its rows
            by_column = _counted_lists(text, numbers, 2, columns, 1, rows)
        except Unreadable:
            raise error from None
        sets = {site: sorted({*each.tolist()}) for site, each in enumerate(by_column.values(), 1)}
        costs = numbers[list(by_column)].tolist()
    else:
        sets = {site: [] for site in range(1, columns + 1)}
        costs = numbers[2 : 2 + columns].tolist()
        for row, each in enumerate(by_row.values(), 1):
            for site in set(each.tolist()):
                sets[site].append(row)
    # The demand is taken to be what some site serves, so a row with no site would be lost.
    if len(served := {row for each in sets.values() for row in each}) < rows:
        lost = next(row for row in range(1, rows + 1) if row not in served)
        raise InputError(f"no column covers row {lost}, so no cover exists")
    return sets, {site: int(cost) if cost % 1 == 0 else cost for site, cost in enumerate(costs, 1)}


def _counted_lists(
    text: str, numbers: Array, start: int, lists: int, skip: int, most: int
) -> dict[int, Array]:
    """Lists by where they start. Each is `skip` costs, a count, and members from 1 to `most`."""
    found: dict[int, Array] = {}
    while len(found) < lists and start + skip < len(numbers):
        first = start + skip + 1
        stop = first + int(_whole(text, numbers, first - 1, first)[0])
        members = found[start] = _whole(text, numbers, first, stop)
        if (is_outside := (members < 1) | (members > most)).any():
            place = int(is_outside.argmax())
            cause = f"the columns are numbered 1 to {most:,}, and none is {members[place]}"
            raise _wrong(text, first + place, cause)
        start = stop
    if len(found) < lists or start > len(numbers):
        cause = f"the file ends before its {lists:,} rows do; it may be cut off"
        raise _wrong(text, len(numbers) - 1, cause)
    if start < len(numbers):
        raise _wrong(text, start, f"numbers follow the last of the {lists:,} rows")
    return found


def _whole(text: str, numbers: Array, start: int, stop: int) -> Array:
    part = numbers[start:stop]
    if part.dtype == float and (is_odd := (part > 2**53) | (part != part.round())).any():
        place = int(is_odd.argmax())
        raise _wrong(text, start + place, f"only a cost may be {part[place]}; this must be whole")
    return part.astype(np.int64, copy=False)


def _wrong(text: str, place: int, cause: str) -> Unreadable:
    ends = np.cumsum([len(line.split()) for line in text.split("\n")])
    return Unreadable(int(ends.searchsorted(place, "right")) + 1, cause)
