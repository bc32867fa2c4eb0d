"""The base of the results that can be shown as a table, a map or a picture."""

from base64 import b64encode
from contextlib import suppress
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, overload

from ejcore._support import show, write_atomically
from ejcore.errors import InputError, InputTypeError, MissingExtraError
from ejcore.networks import Placement
from ejcore.plot import draw_plan, picture
from ejcore.results._maps import as_geojson
from ejcore.results._tables import Table, as_frame

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

MOST_DRAWN = 300  # cells, in a notebook


class Shown:
    """A subclass gives the plain data: its `_table`, and the `_subject` of its picture."""

    if TYPE_CHECKING:  # a field of some results, and a property of others

        @property
        def placement(self) -> Placement: ...

    def _table(self) -> Table:
        raise NotImplementedError

    def _tables_to_map(self) -> list[Table]:
        return [self._table()]

    def to_frame(self) -> "pandas.DataFrame":
        """The result as a pandas data frame."""
        return as_frame(self._table(), self.placement.network)

    @overload
    def to_geojson(self) -> str: ...

    @overload
    def to_geojson(self, path: str | PathLike[str]) -> None: ...

    def to_geojson(self, path: str | PathLike[str] | None = None) -> str | None:
        """A map of H3 cells, or of points in degrees. It is returned, or written to the path."""
        if not isinstance(path, str | PathLike | None):
            raise InputTypeError(f"to_geojson takes a path or nothing, not {show(path)}")
        text = as_geojson(self._tables_to_map(), self.placement.network)
        if path is None:
            return text
        write_atomically(Path(path), f"{text}\n".encode())
        return None

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the result with matplotlib, on a new figure unless `ax` is given."""
        return draw_plan(self, ax)

    def _html(self, cells: int) -> str:
        """For notebooks: the summary, and the picture of a small result if one can be drawn."""
        html = f'<pre style="white-space: pre-wrap">{escape(repr(self))}</pre>'
        if cells <= MOST_DRAWN:
            with suppress(MissingExtraError, InputError):
                png = b64encode(picture(self, "png", dpi=100)).decode()
                html += f'<img alt="A picture of the result" src="data:image/png;base64,{png}">'
        return html
