"""Pictures of plain data. matplotlib is loaded only when one is drawn."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from ejcore._support import check_writable, show, write_atomically
from ejcore.errors import InputError, InputTypeError
from ejcore.plot._output import FORMATS, render, require_matplotlib
from ejcore.plot._subject import Areas, Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

__all__ = [
    "Areas",
    "Drawable",
    "Subject",
    "check_destination",
    "draw_plan",
    "picture",
    "render",
    "require_matplotlib",
    "save_plan",
]


@runtime_checkable
class Drawable(Protocol):
    def _subject(self) -> Subject: ...


def draw_plan(plan: Drawable, ax: "Axes | None" = None) -> "Axes":
    """Draw a result on `ax`, or else on a new pyplot figure, and return the axes.

    On a hexagonal network, node (x, y) lies at (x + y/2, y·√3/2), or with `axes=120` at
    (x − y/2, y·√3/2). Past 10⁹, where floats get coarse, that is measured from a node in view.
    Far-apart faults and large machines get close-ups, in `ax.child_axes`.
    """
    subject = _subject_of(plan)
    from matplotlib.axes import Axes

    if ax is None:
        from matplotlib import pyplot

        return _fill(pyplot.figure(), subject)
    if not isinstance(ax, Axes):
        raise InputTypeError(f"ax must be one matplotlib Axes or None, not {show(ax)}")
    return _draw(ax, subject)


def save_plan(plan: Drawable, path: str | PathLike[str]) -> None:
    """Write the picture as SVG, PNG or PDF, by the suffix. The same result gives the same bytes."""
    check_destination(path)
    write_atomically(Path(path), picture(plan, _format_of(Path(path))))


def check_destination(path: str | PathLike[str]) -> None:
    """Refuse a path that `save_plan` would, so that no long repair ends without its picture."""
    try:
        path = Path(path)
    except TypeError:
        raise InputTypeError(f"a picture needs a path, not {show(path)}") from None
    if _format_of(path) not in FORMATS:
        raise InputError(f"cannot draw to {path}: the name must end in .svg, .png or .pdf")
    check_writable(path, "draw to")
    require_matplotlib()


def picture(plan: Drawable, file_format: str, dpi: int = 150) -> bytes:
    subject = _subject_of(plan)
    has_names = subject.areas is not None
    return render(lambda figure: _fill(figure, subject), file_format, dpi, keep_text=has_names)


def _fill(figure: "Figure", subject: Subject) -> "Axes":
    return _draw(figure.add_axes((0.02, 0.14, 0.96, 0.77)), subject, figure)


def _draw(ax: "Axes", subject: Subject, own_figure: "Figure | None" = None) -> "Axes":
    """A figure that the picture has to itself is given a size that suits it."""
    from ejcore.plot import graphs, hexagons

    if subject.areas is not None:
        return graphs.draw(ax, subject, subject.areas, own_figure)
    return hexagons.draw(ax, subject, own_figure)


def _format_of(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")


def _subject_of(result: object) -> Subject:
    if not isinstance(result, Drawable):
        raise InputTypeError(f"expected a Plan or a result of place, not {show(result)}")
    require_matplotlib()
    return result._subject()
