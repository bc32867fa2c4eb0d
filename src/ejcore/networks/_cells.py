"""Where H3 cells lie on the Earth, for maps and pictures."""

import re
from typing import Any

from ejcore.errors import MissingExtraError
from ejcore.networks._names import Name

_CELL = re.compile(r"(0x)?0?(8[0-9a-f]{14})")


def h3_text(name: Name) -> str | None:
    """H3's own spelling of a cell that is given as a string or an int, or None if it is no cell."""
    text = f"{name:x}" if isinstance(name, int) else name
    match = _CELL.fullmatch(text.strip().lower()) if isinstance(text, str) else None
    return match[2] if match and h3_api().basic_str.is_valid_cell(match[2]) else None


def h3_outline(cell: Name) -> list[tuple[float, float]]:
    """The longitude and latitude of each corner, anticlockwise."""
    return [(x, y) for y, x in h3_api().basic_str.cell_to_boundary(h3_text(cell))]


def h3_api() -> Any:
    try:
        import h3.api.basic_int
        import h3.api.basic_str
    except ImportError as error:
        raise MissingExtraError("H3 cells need the h3 package: pip install h3") from error
    return h3.api
