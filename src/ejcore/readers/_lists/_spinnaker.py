"""Reads SpiNNaker's settings: down_chips = 4,7:6,5 and down_links = 4,7,0:5,7,3."""

import re
from collections.abc import Iterator, Sequence

from ejcore.readers._lists._entries import (
    CHIP_LINK,
    XY,
    Entry,
    Kind,
    Line,
    Unreadable,
    quoted,
    without_comments,
)

_DOWN = re.compile(r"^[ \t]*+down_?(?:chips|links|cores)[ \t]*+[=:]", re.IGNORECASE | re.MULTILINE)
_SETTING = re.compile(r"\s*+([^\W\d]\w++)\s*+[=:](.*)")
_IGNORED = re.compile(r"\s*+(?:\[[^\W\d][\w ]*+\]\s*+|;.*)?")  # a section's name, or a comment
_ADDRESS = re.compile(r"\d{1,3}(?:\.\d{1,3}){3}")
_CHIP_LIST = re.compile(r"\s*+\d++\s*+,[\d\s,]*+(?::|\.\d++\.\d++\.\d)")
_PAIR = re.compile(r"\d\s*+,\s*+\d|\b[xy]\s*+[=:]")


def holds_settings(text: str) -> bool:
    return bool(_DOWN.search(text))


def is_chip_list(text: str) -> bool:
    """Whether a line is the value of such a setting, and could be nothing else."""
    return bool(_CHIP_LIST.match(text))


def setting_entries(lines: Sequence[Line], kind: Kind) -> Iterator[Entry]:
    """The file may be a whole configuration, of which one setting counts."""
    wanted = "down_links" if kind.is_links else "down_chips"
    settings = list(_settings(lines))
    values = [value for name, value in settings if name == wanted.replace("_", "")]
    if not values:
        line = next(value.number for name, value in settings if name.startswith("down"))
        raise Unreadable(line, f"expected {wanted}, which this file does not set")
    for value in values:
        if value.text.lower() not in ("", "none"):
            yield from chip_entries(value, kind)


def _settings(lines: Sequence[Line]) -> Iterator[tuple[str, Line]]:
    name = ""
    for number, whole in lines:
        if _IGNORED.fullmatch(text := without_comments(whole)):
            continue
        if setting := _SETTING.match(text):
            name, value = setting[1].lower().replace("_", ""), setting[2]
        elif name and text[0].isspace():  # an indented line goes on with the value
            value = text
        else:
            raise Unreadable(number, f"{quoted(text)} stands among settings, but is none")
        if name not in ("downchips", "downlinks", "downcores") and _PAIR.search(value):
            raise Unreadable(number, f"{quoted(text)} may list chips, but is not down_chips")
        yield name, Line(number, value.strip().strip("\"'"))


def chip_entries(line: Line, kind: Kind) -> Iterator[Entry]:
    if kind in (Kind.LABELS, Kind.LABEL_LINKS):
        raise Unreadable(line.number, "labels were asked for, but this is a list of chips")
    roles = CHIP_LINK if kind.is_links else XY
    for item in line.text.strip().strip(":").split(":"):
        cells = tuple(cell.strip() for cell in item.split(","))
        if _ADDRESS.fullmatch(cells[-1]):
            raise Unreadable(
                line.number,
                f"{quoted(item)} is relative to the board at {cells[-1]}; write it in the whole "
                "machine's coordinates, with no address",
            )
        if len(cells) != len(roles):
            raise Unreadable(line.number, f"{quoted(item)} is not written as {','.join(roles)}")
        yield Entry(line.number, cells, roles)
