"""Parses the text of a list or a table, in any of its forms, into the cells of each row."""

from ejcore.readers._lists._columns import NODE_WORDS, named_columns, words_of
from ejcore.readers._lists._entries import (
    CHIP_LINK,
    LABEL,
    XY,
    Entry,
    Kind,
    Line,
    Unreadable,
    quoted,
)
from ejcore.readers._lists._forms import entries_of
from ejcore.readers._lists._headers import Header, find_header
from ejcore.readers._lists._literals import as_csv, literal_of, printed_value, without_repeats
from ejcore.readers._lists._named import SAMPLE, Table, named_table
from ejcore.readers._lists._numbers import (
    CURRENCIES,
    amount,
    bare_amount,
    decimal_mark,
    is_amount,
    is_number,
    whole_number,
)
from ejcore.readers._lists._rows import SPACES, split_alone
from ejcore.readers._lists._tables import lines_below, table_entries
from ejcore.readers._lists._titles import check_layout, may_hold_list, unknown_names

__all__ = [
    "CHIP_LINK",
    "CURRENCIES",
    "LABEL",
    "NODE_WORDS",
    "SAMPLE",
    "SPACES",
    "XY",
    "Entry",
    "Header",
    "Kind",
    "Line",
    "Table",
    "Unreadable",
    "amount",
    "as_csv",
    "bare_amount",
    "check_layout",
    "decimal_mark",
    "entries_of",
    "find_header",
    "is_amount",
    "is_number",
    "lines_below",
    "literal_of",
    "may_hold_list",
    "named_columns",
    "named_table",
    "printed_value",
    "quoted",
    "split_alone",
    "table_entries",
    "unknown_names",
    "whole_number",
    "without_repeats",
    "words_of",
]
