"""Gives results their tables and maps."""

from typing import TYPE_CHECKING

from ejcore.networks import Placement
from ejcore.results._maps import as_geojson
from ejcore.results._pictures import installation_of_placed
from ejcore.results._service import Service
from ejcore.results._tables import Table, as_frame

if TYPE_CHECKING:
    import pandas

    from ejcore.results._placed import Placed
    from ejcore.results._plan import Plan

__all__ = ["Table", "Tabled", "table_of_placed", "table_of_plan"]


class Tabled:
    """A result that has a table with a row for a node."""

    placement: Placement

    def _table(self) -> Table:
        raise NotImplementedError

    def to_frame(self) -> "pandas.DataFrame":
        """The result as a pandas data frame."""
        return as_frame(self._table(), self.placement.network)

    def to_geojson(self) -> str:
        """The same rows as a map in GeoJSON, if the nodes are H3 cells."""
        return as_geojson(self._table(), self.placement.network)


def table_of_placed(placed: "Placed") -> Table:
    return Service(installation_of_placed(placed))._table(routes=False)


def table_of_plan(plan: "Plan") -> Table:
    """A row for each node that the plan names."""
    roles = {
        "replacement": plan.replacements,
        "failed": plan.failed,
        "dead": plan.dead,
        "unserved": plan.unserved,
    }
    return {
        "node": [node for nodes in roles.values() for node in nodes],
        "role": [role for role, nodes in roles.items() for _ in nodes],
    }
