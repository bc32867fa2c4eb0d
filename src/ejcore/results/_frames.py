"""Gives results their tables and maps."""

from typing import TYPE_CHECKING

from ejcore.networks import Placement
from ejcore.results._maps import as_geojson
from ejcore.results._pictures import installation_of_placed
from ejcore.results._service import Service
from ejcore.results._tables import Table, as_frame

if TYPE_CHECKING:
    import pandas

    from ejcore.results._cover import Cover
    from ejcore.results._placed import Placed
    from ejcore.results._plan import Plan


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
    table = Service(installation_of_placed(placed))._table(routes=False)
    if placed.costs is not None:
        table["cost"] = list(map(placed.costs.get, table["node"]))
    if placed.weights is not None:
        table["weight"] = [placed.weights.get(node, 0) for node in table["node"]]
    return table


def table_of_cover(cover: "Cover") -> Table:
    """A row for each chosen site."""
    if cover.sets is None:
        return {"node": list(cover.chosen)}
    existing, costs = set(cover.existing), cover.costs or dict.fromkeys(cover.added, 1)
    return {
        "site": list(cover.chosen),
        "role": ["existing" if site in existing else "new" for site in cover.chosen],
        "cost": [0 if site in existing else costs[site] for site in cover.chosen],
        "serves": [cover.sets[site] for site in cover.chosen],
    }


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
