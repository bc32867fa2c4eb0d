"""Reads SpiNNaker's settings: down_chips = 4,7:6,5 and down_links = 4,7,0:5,7,3."""

import re
from collections.abc import Iterator

from ejcore.readers._columns import Kind
from ejcore.readers._lines import XYZ, Entry, Line, Unreadable, doubt, without_comments

_SECTIONS = "Machine|Mapping|Simulation|Reports|Logging|Mode|Buffers|Database|Java"
_SETTINGS = re.compile(
    rf"^[ \t]*+(?:(?i:down_?(?:chips|links|cores))[ \t]*+[=:]|\[(?:{_SECTIONS})\])", re.MULTILINE
)
_SETTING = re.compile(r"\s*+(@?[^\W\d][-.\w ]++)\s*+[=:](.*)")
_SECTION = re.compile(r"\s*+\[([^\W\d][^]]*+)\]\s*+")
_DOWN = "downchips", "downlinks", "downcores"
_ADDRESS = re.compile(r"\d{1,3}(?:\.\d{1,3}){3}")
_CHIP_LIST = re.compile(r"\s*+\d++\s*+,[\d\s,]*+(?::|\.\d++\.\d++\.\d)")
_PAIR = re.compile(r"\d\s*+,\s*+\d|\b[xy]\s*+[=:]")


def holds_settings(text: str) -> bool:
    return bool(_SETTINGS.search(text))


def is_chip_list(text: str) -> bool:
    """Whether a line is the value of such a setting, and could be nothing else."""
    return bool(_CHIP_LIST.match(text))


def setting_entries(lines: list[str], kind: Kind) -> Iterator[Entry]:
    """Of a whole configuration, one setting of the section [Machine] counts, as in SpiNNaker."""
    wanted = "down_links" if kind.is_links else "down_chips"
    is_set, line = False, 1
    for section, name, value in _settings(lines):
        line, is_machine = value.number, section in ("", "Machine")
        if name == wanted.replace("_", ""):
            is_set = True
            if value.text.lower() in ("", "none"):
                continue
            if is_machine:
                yield from chip_entries(value, kind)
            else:
                doubt(0, f"{wanted} on line {line} is ignored, since it is not in [Machine]")
        elif is_machine and name not in _DOWN and name[0] != "@" and _PAIR.search(value.text):
            raise value.refusal(f"may list chips, but is not {wanted}")
    if not is_set and not any(_SECTION.fullmatch(without_comments(text)) for text in lines):
        raise Unreadable(line, f"expected {wanted}, which this file does not set")


def _settings(lines: list[str]) -> Iterator[tuple[str, str, Line]]:
    """Each line of each value, with its section and its key."""
    section, name, depth = "", "", 0
    for number, whole in enumerate(lines, 1):
        text = without_comments(whole)
        if text.strip()[:1] in ("", ";"):
            continue
        indent = len(text) - len(text.lstrip())
        # A line that is indented further goes on with the value.
        if name and indent > depth and (name[0] == "@" or not _SETTINGS.match(text)):
            value = text
        elif heading := _SECTION.fullmatch(text):
            section, name = heading[1], ""
            continue
        elif setting := _SETTING.match(text):
            name, value, depth = setting[1].strip().lower().replace("_", ""), setting[2], indent
        else:
            raise Line(number, text).refusal("stands among settings, but is none")
        yield section, name, Line(number, value.strip().strip("\"'"))


def chip_entries(line: Line, kind: Kind) -> Iterator[Entry]:
    if kind.is_labels:
        raise Unreadable(line.number, "labels were asked for, but this is a list of chips")
    parts = ("x", "y", "link") if kind.is_links else ("x", "y")
    for item in line.text.strip().strip(":").split(":"):
        cells = [cell.strip() for cell in item.split(",")]
        if _ADDRESS.fullmatch(cells[-1]):
            raise Line(line.number, item).refusal(
                f"is relative to the board at {cells[-1]}; write it in the whole machine's "
                "coordinates, with no address"
            )
        if len(cells) != len(parts):
            raise Line(line.number, item).refusal(f"is not written as {','.join(parts)}")
        yield line.number, cells, XYZ
