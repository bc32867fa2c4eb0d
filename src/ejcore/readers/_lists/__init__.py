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
    "quoted",
    "whole_number",
]
