"""The table of each kind of result."""

from typing import TYPE_CHECKING

from ejcore.results._pictures import installation_of_placed
from ejcore.results._service import Service
from ejcore.results._tables import Table

if TYPE_CHECKING:
    from ejcore.results._cover import Cover
    from ejcore.results._placed import Placed
    from ejcore.results._plan import Plan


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
