"""Turns a drawing into the bytes of a file, with no window and no trace of when it was made."""

import re
import warnings
from collections.abc import Callable
from importlib import import_module
from io import BytesIO
from typing import TYPE_CHECKING

from ejcore.errors import MissingExtraError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each format, with the metadata to leave out of it.
FORMATS = {"svg": ("Date", "Creator"), "png": ("Software",), "pdf": ("CreationDate",)}


def require_matplotlib() -> None:
    try:
        import_module("matplotlib")
    except ImportError as error:
        raise MissingExtraError("pictures need matplotlib: pip install matplotlib") from error


def render(
    draw: Callable[["Figure"], object], file_format: str, dpi: int = 150, *, keep_text: bool = False
) -> bytes:
    """With `keep_text`, an SVG file holds text that can be searched, and not letters' outlines."""
    from matplotlib import style
    from matplotlib.figure import Figure

    file = BytesIO()
    # The default style has an opaque white page, which stays legible in a dark browser.
    settings = {"svg.hashsalt": "ejcore", "svg.fonttype": "none" if keep_text else "path"}
    with style.context(["default", settings]), warnings.catch_warnings():
        if file_format == "svg":  # whose reader has fonts of its own
            warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure()
        draw(figure)
        metadata = dict.fromkeys(FORMATS[file_format])
        figure.savefig(file, format=file_format, dpi=dpi, bbox_inches="tight", metadata=metadata)
    return _compact(file.getvalue()) if file_format == "svg" else file.getvalue()


def _compact(svg: bytes) -> bytes:
    """Halve the file: outlines need no more than a hundredth of a point, nor a line a vertex."""

    def shorten(outline: re.Match[bytes]) -> bytes:
        return b" ".join(re.sub(rb"(\.\d\d)\d+", rb"\1", outline[0]).split())

    return re.sub(rb'<path [^>]*?\bd="[^"]*"', shorten, svg)
