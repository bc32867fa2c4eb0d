"""The base of the results that have a table with a row for a node."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, overload

from ejcore._support import show, write_atomically
from ejcore.errors import InputTypeError
from ejcore.networks import Placement
from ejcore.results._maps import as_geojson
from ejcore.results._tables import Table, as_frame

if TYPE_CHECKING:
    import pandas


class Tabled:
    if TYPE_CHECKING:  # a field of some results, and a property of others

        @property
        def placement(self) -> Placement: ...

    def _table(self) -> Table:
        raise NotImplementedError

    def _table_to_map(self) -> Table:
        return self._table()

    def to_frame(self) -> "pandas.DataFrame":
        """The result as a pandas data frame."""
        return as_frame(self._table(), self.placement.network)

    @overload
    def to_geojson(self) -> str: ...

    @overload
    def to_geojson(self, path: str | PathLike[str]) -> None: ...

    def to_geojson(self, path: str | PathLike[str] | None = None) -> str | None:
        """A map of H3 cells in GeoJSON. It is returned as text, or else written to the path."""
        if not isinstance(path, str | PathLike | None):
            raise InputTypeError(f"to_geojson takes a path or nothing, not {show(path)}")
        text = as_geojson(self._table_to_map(), self.placement.network)
        if path is None:
            return text
        write_atomically(Path(path), f"{text}\n".encode())
        return None
