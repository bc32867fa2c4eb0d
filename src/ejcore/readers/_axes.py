"""Finds a table of coordinates or labels, whose rows are known by their numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ejcore.readers import _titles
from ejcore.readers._columns import Columns, Kind, default_columns, named_columns
from ejcore.readers._headers import MAX_LINES_ABOVE, Expectation, find_table
from ejcore.readers._lines import DELIMITERS, SPACES, Line, split_loosely
from ejcore.readers._numbers import is_number
from ejcore.readers._table import Table


@dataclass(frozen=True)
class _Axes(Expectation):
    kind: Kind = Kind.NODES

    def columns(self, names: Sequence[str], line: int) -> Columns | None:
        return default_columns(names, self.kind) or named_columns(names, self.kind, line)

    def header(self, line: Line, delimiter: str, width: int) -> tuple[str, list[str]] | None:
        """The names are so plain that they show their own delimiter."""
        if _titles.gives_values(line.text):
            return None
        for each in DELIMITERS:
            names = split_loosely(line.text, each)
            is_unlabelled = self.kind is Kind.LABELS and "label" not in map(str.lower, names)
            is_prose = each == SPACES and (is_unlabelled or any(map(is_number, names)))
            is_default = default_columns(names, self.kind)
            if is_default or (names[1:] and not is_prose and self.columns(names, line.number)):
                return each, names
        names = split_loosely(line.text, each := ";" if ";" in line.text else ",")
        return (each, names) if len(names) == 1 and self.columns(names, line.number) else None

    def may_be_row(self, line: Line, table: Table) -> bool:
        cells = dict(enumerate(split_loosely(line.text, table.delimiter)))
        if not (found := self.columns(table.names, table.head.number)):
            return False
        is_row = all(is_number(cells.get(place, "")) for place in found.places)
        return is_row or _titles.may_hold_node(line.text, self.kind)


def coordinate_table(text: str, kind: Kind) -> Table | None:
    """The table, if a header names the wanted columns."""
    subject = _Axes(is_number, bool, 1 if kind is Kind.LABELS else 2, kind=kind)
    table = find_table(text, subject)
    if not table or table.head.number > MAX_LINES_ABOVE + 1:
        return None
    if not (any(table.names) and subject.header(table.head, table.delimiter, 0)):
        return None
    if not (found := subject.columns(table.names, table.head.number)):
        return None
    table.columns, table.axes = found
    if not _is_surely_header(table, kind):
        raise table.head.refusal("may be a header or a row")
    return table


def _is_surely_header(table: Table, kind: Kind) -> bool:
    """Names may have digits, but only a full row below shows that "x,y,5,4" is not itself one."""
    wanted = [table.names[column].lower() for column in table.columns]
    is_numbered = kind is Kind.NODES and all(re.fullmatch(r"[xyqr]\d+", name) for name in wanted)
    if any(map(_titles.holds_value, wanted)) or (is_numbered and wanted[0][1:] != wanted[1][1:]):
        return False
    if is_numbered or (table.names[0] and _titles.may_hold_node(table.head.text, kind)):
        return any(len(cells) == len(table.names) and table.fits(cells) for cells in table.sample)
    return True
