"""Networks, graphs and distances, who serves whom in them, and where their resources stand."""

from ejcore._searches.paths import FAR
from ejcore.networks._cells import h3_outline, h3_text
from ejcore.networks._distances import (
    MAX_CELLS,
    Distances,
    check_cells,
    distances_fields,
    distances_from_fields,
    points_on,
    table_on,
)
from ejcore.networks._edges import positions_in
from ejcore.networks._graph import (
    Graph,
    as_graph,
    graph_on,
    is_graph,
    is_on_the_globe,
    positions_of,
    weighted_edges,
    with_positions,
)
from ejcore.networks._installation import Installation
from ejcore.networks._kinds import (
    as_network,
    checked_radius,
    has_lengths,
    has_real_distances,
    is_listed,
    points_of,
    reach_of,
)
from ejcore.networks._listing import MAX_LINKS, MAX_NODES, Array, Listing, distinct
from ejcore.networks._names import (
    Name,
    checked_ends,
    checked_name,
    checked_names,
    name_order,
    sorted_names,
)
from ejcore.networks._network import Network, mesh_of
from ejcore.networks._numbering import find_numbers, link_numbers_in, listed, numbers_in
from ejcore.networks._pieces import warn_if_in_pieces
from ejcore.networks._placement import (
    Placement,
    as_placement,
    failed_resources,
    layout_of,
    resources_of,
)
from ejcore.networks._question import (
    Partial,
    Question,
    Survive,
    checked_partial,
    has_terms,
    question_among,
    question_of,
    terms_of,
)
from ejcore.networks._reach import Reach, kept_entries, places_of, transposed
from ejcore.networks._sets import Sets, as_sets
from ejcore.networks._unrouted import AsListed

__all__ = [
    "FAR",
    "MAX_CELLS",
    "MAX_LINKS",
    "MAX_NODES",
    "Array",
    "AsListed",
    "Distances",
    "Graph",
    "Installation",
    "Listing",
    "Name",
    "Network",
    "Partial",
    "Placement",
    "Question",
    "Reach",
    "Sets",
    "Survive",
    "as_graph",
    "as_network",
    "as_placement",
    "as_sets",
    "check_cells",
    "checked_ends",
    "checked_name",
    "checked_names",
    "checked_partial",
    "checked_radius",
    "distances_fields",
    "distances_from_fields",
    "distinct",
    "failed_resources",
    "find_numbers",
    "graph_on",
    "h3_outline",
    "h3_text",
    "has_lengths",
    "has_real_distances",
    "has_terms",
    "is_graph",
    "is_listed",
    "is_on_the_globe",
    "kept_entries",
    "layout_of",
    "link_numbers_in",
    "listed",
    "mesh_of",
    "name_order",
    "numbers_in",
    "places_of",
    "points_of",
    "points_on",
    "positions_in",
    "positions_of",
    "question_among",
    "question_of",
    "reach_of",
    "resources_of",
    "sorted_names",
    "table_on",
    "terms_of",
    "transposed",
    "warn_if_in_pieces",
    "weighted_edges",
    "with_positions",
]
