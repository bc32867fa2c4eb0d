"""Parses the text of a list or a table, in any of its forms, into the cells of each row.

A list of coordinates starts at `entries_of`, and a table of names or values at `named_table`.
"""

from ejcore.readers._lists._columns import AXIS_WORDS, NODE_WORDS, named_columns, words_of
from ejcore.readers._lists._entries import CHIP_LINK, LABEL, XY, Entry, Kind, Unreadable, quoted
from ejcore.readers._lists._forms import entries_of
from ejcore.readers._lists._literals import (
    as_csv,
    literal_of,
    printed_value,
    rows_of,
    without_repeats,
)
from ejcore.readers._lists._named import Table, coordinate_table, named_table
from ejcore.readers._lists._numbers import (
    CURRENCIES,
    amount,
    bare_amount,
    decimal_mark,
    is_amount,
    is_number,
    whole_number,
)
from ejcore.readers._lists._rows import SPACES
from ejcore.readers._lists._tables import table_entries
from ejcore.readers._lists._titles import check_order, may_hold_list, unknown_names

__all__ = [
    "AXIS_WORDS",
    "CHIP_LINK",
    "CURRENCIES",
    "LABEL",
    "NODE_WORDS",
    "SPACES",
    "XY",
    "Entry",
    "Kind",
    "Table",
    "Unreadable",
    "amount",
    "as_csv",
    "bare_amount",
    "check_order",
    "coordinate_table",
    "decimal_mark",
    "entries_of",
    "is_amount",
    "is_number",
    "literal_of",
    "may_hold_list",
    "named_columns",
    "named_table",
    "printed_value",
    "quoted",
    "rows_of",
    "table_entries",
    "unknown_names",
    "whole_number",
    "without_repeats",
    "words_of",
]
