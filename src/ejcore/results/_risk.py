"""What one dead node or link would cost."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from ejcore.networks import Name
from ejcore.results._tables import Table, json_pieces

FORMAT = "ejcore-risks/1"


class Risk(NamedTuple):
    dead: Any  # a node, or the two ends of a link with the lesser first
    lost: tuple[Name, ...]  # the living nodes that have service now, and would have none
    size: int  # the fewest replacements that serve them, but for `unserved`
    optimal: bool  # it is proved that no fewer do
    unserved: tuple[Name, ...]  # those of `lost` that no allowed host reaches
    is_link: bool


def risks_json(risks: list[Risk], t: float | None) -> Iterator[str]:
    records = (json.dumps(risk._asdict()) for risk in risks)
    return json_pieces({"format": FORMAT, "t": t}, "risks", records)


def risks_table(risks: list[Risk]) -> Table:
    return {
        "kind": ["link" if risk.is_link else "node" for risk in risks],
        "node": [risk.dead[0] if risk.is_link else risk.dead for risk in risks],
        "other": [risk.dead[1] if risk.is_link else None for risk in risks],
        "lost_count": [len(risk.lost) for risk in risks],
        "size": [risk.size for risk in risks],
        "optimal": [risk.optimal for risk in risks],
        "unserved_count": [len(risk.unserved) for risk in risks],
        "lost": [risk.lost for risk in risks],
    }
