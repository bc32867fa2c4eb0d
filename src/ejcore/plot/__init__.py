"""Pictures of plain data. matplotlib is loaded only when one is drawn."""

import re
import warnings
from collections.abc import Callable
from importlib import import_module
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, cast

from ejcore._support import check_writable, show, write_atomically
from ejcore.errors import InputError, InputTypeError, MissingExtraError
from ejcore.networks import Graph, is_listed, points_of
from ejcore.plot._subject import Areas, Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

__all__ = [
    "Areas",
    "Subject",
    "check_destination",
    "check_drawable",
    "draw_plan",
    "picture",
    "render",
    "save_plan",
]

# Each format, with the metadata to leave out of it.
FORMATS = {"svg": ("Date", "Creator"), "png": ("Software",), "pdf": ("CreationDate",)}


def draw_plan(plan: object, ax: "Axes | None" = None) -> "Axes":
    """Draw a result on `ax`, or else on a new pyplot figure, and return the axes.

    On a hexagonal network, node (x, y) lies at (x + y/2, y·√3/2), or with `axes=120` at
    (x − y/2, y·√3/2). Past 10⁹, where floats get coarse, that is measured from a node in view.
    Far-apart faults and large machines get close-ups, in `ax.child_axes`.
    """
    subject = _subject_of(plan)
    from matplotlib.axes import Axes

    if ax is None:
        from matplotlib import pyplot

        return _draw(subject, pyplot.figure())
    if not isinstance(ax, Axes):
        raise InputTypeError(f"ax must be one matplotlib Axes or None, not {show(ax)}")
    return _draw(subject, ax)


def save_plan(plan: object, path: str | PathLike[str]) -> None:
    """Write the picture as SVG, PNG or PDF, by the suffix. The same result gives the same bytes."""
    check_destination(path)
    write_atomically(Path(path), picture(plan, Path(path).suffix[1:].lower()))


def check_destination(path: str | PathLike[str]) -> None:
    """Refuse a path that `save_plan` would, so that no long repair ends without its picture."""
    if not isinstance(path, str | PathLike):
        raise InputTypeError(f"a picture needs a path, not {show(path)}")
    if Path(path).suffix[1:].lower() not in FORMATS:
        raise InputError(f"cannot draw to {Path(path)}: the name must end in .svg, .png or .pdf")
    check_writable(Path(path), "draw to")
    require_matplotlib()


def check_drawable(network: object) -> None:
    if is_listed(network) and not isinstance(network, Graph) and points_of(network) is None:
        raise InputError(f"{network} have no positions, so they cannot be drawn")


def picture(plan: object, file_format: str, dpi: int = 150) -> bytes:
    subject = _subject_of(plan)
    has_names = subject.areas is not None
    return render(lambda figure: _draw(subject, figure), file_format, dpi, keep_text=has_names)


def _subject_of(result: object) -> Subject:
    if not hasattr(result, "_subject"):
        raise InputTypeError(f"expected a Plan or a result of place, not {show(result)}")
    require_matplotlib()
    return cast(Subject, result._subject())


def _draw(subject: Subject, target: "Axes | Figure") -> "Axes":
    from ejcore.plot import graphs, hexagons

    check_drawable(subject.installation.placement.network)
    if subject.areas is not None:
        return graphs.draw(subject, subject.areas, target)
    return hexagons.draw(subject, target)


def require_matplotlib() -> None:
    try:
        import_module("matplotlib")
    except ImportError as error:
        raise MissingExtraError("pictures need matplotlib: pip install matplotlib") from error


def render(
    draw: Callable[["Figure"], object], file_format: str, dpi: int = 150, *, keep_text: bool = False
) -> bytes:
    """The bytes of a file, made with no window and with no trace of the date.

    With `keep_text`, an SVG file holds text that can be searched, and not letters' outlines.
    """
    from matplotlib import style
    from matplotlib.figure import Figure

    file = BytesIO()
    # The default style has an opaque white page, which stays legible in a dark browser.
    settings = {"svg.hashsalt": "ejcore", "svg.fonttype": "none" if keep_text else "path"}
    embedded = {"pdf.fonttype": 42}  # TrueType, since publishers refuse the default, Type 3
    with style.context(["default", settings, embedded]), warnings.catch_warnings():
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
