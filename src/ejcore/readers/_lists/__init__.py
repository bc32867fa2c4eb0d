"""Parses the text of a list, in any of its forms, into the cells of each node or link."""

from ejcore.readers._lists._entries import (
    CHIP_LINK,
    LABEL,
    QRS,
    XY,
    Entry,
    Kind,
    Unreadable,
    quoted,
)
from ejcore.readers._lists._forms import entries_of
from ejcore.readers._lists._numbers import decimal_mark, whole_number
from ejcore.readers._lists._titles import may_hold_list

__all__ = [
    "CHIP_LINK",
    "LABEL",
    "QRS",
    "XY",
    "Entry",
    "Kind",
    "Unreadable",
    "decimal_mark",
    "entries_of",
    "may_hold_list",
    "quoted",
    "whole_number",
]
