"""Networks, and where their resources stand."""

from ejcore.networks._network import Network, mesh_of
from ejcore.networks._pieces import warn_if_in_pieces
from ejcore.networks._placement import Placement, as_placement, failed_resources, layout_of

__all__ = [
    "Network",
    "Placement",
    "as_placement",
    "failed_resources",
    "layout_of",
    "mesh_of",
    "warn_if_in_pieces",
]
