"""Pictures of plans and of placed resources. matplotlib is loaded only when one is drawn."""

from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ejcore._support import show, write_atomically
from ejcore.errors import InputError, InputTypeError
from ejcore.plot._output import FORMATS, render, require_matplotlib
from ejcore.results import Placed, Plan

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["check_destination", "draw_plan", "figures", "picture", "save_plan"]


def draw_plan(plan: Plan | Placed, ax: "Axes | None" = None) -> "Axes":
    """Draw the plan on `ax`, or else on a new pyplot figure, and return the axes.

    Node (x, y) lies at (x + y/2, y·√3/2), or with `axes=120` at (x − y/2, y·√3/2). Past 10⁹, where
    floats get coarse, that is measured from a node in view. Far-apart faults and large machines get
    close-ups, in `ax.child_axes`.
    """
    _check_plan(plan)
    require_matplotlib()
    from matplotlib.axes import Axes

    from ejcore.plot import _plan

    if ax is None:
        from matplotlib import pyplot

        return _plan.fill(pyplot.figure(), plan)
    if not isinstance(ax, Axes):
        raise InputTypeError(f"ax must be one matplotlib Axes or None, not {show(ax)}")
    return _plan.draw(ax, plan)


def save_plan(plan: Plan | Placed, path: str | PathLike[str]) -> None:
    """Write the picture as SVG, PNG or PDF, by the suffix. The same plan gives the same bytes."""
    _check_plan(plan)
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
    if not path.parent.is_dir():
        raise InputError(f"cannot draw to {path}: there is no directory {path.parent}")
    if path.is_dir():
        raise InputError(f"cannot draw to {path}: it is a directory")
    require_matplotlib()


def picture(plan: Plan | Placed, file_format: str, dpi: int = 150) -> bytes:
    require_matplotlib()
    from ejcore.plot import _plan

    return render(lambda figure: _plan.fill(figure, plan), file_format, dpi)


def figures(file_format: str) -> Iterator[tuple[str, bytes]]:
    """The manual's figures and the paper's, each with its name, drawn as they are asked for."""
    require_matplotlib()
    from ejcore.plot._figures import FIGURES

    return ((name, render(draw, file_format)) for name, draw in FIGURES.items())


def _format_of(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")


def _check_plan(plan: object) -> None:
    if not isinstance(plan, Plan | Placed):
        raise InputTypeError(f"expected a Plan or a result of place, not {show(plan)}")
