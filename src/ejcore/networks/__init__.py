"""Networks and graphs, and where their resources stand."""

from ejcore.networks._along_links import AlongLinks
from ejcore.networks._as_listed import AsListed
from ejcore.networks._cells import h3_outline, h3_text
from ejcore.networks._graph import Graph, as_graph, graph_on, is_graph, positions_of, with_positions
from ejcore.networks._installation import Installation
from ejcore.networks._kinds import reach_of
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
from ejcore.networks._numbering import as_network, find_numbers, link_numbers_in, listed, numbers_in
from ejcore.networks._pieces import warn_if_in_pieces
from ejcore.networks._placement import (
    Placement,
    as_placement,
    failed_resources,
    layout_of,
    resources_of,
)
from ejcore.networks._question import Question, question_among, question_of, terms_of
from ejcore.networks._reach import Reach, kept_entries, places_of
from ejcore.networks._sets import Sets, as_sets

__all__ = [
    "MAX_LINKS",
    "MAX_NODES",
    "AlongLinks",
    "Array",
    "AsListed",
    "Graph",
    "Installation",
    "Listing",
    "Name",
    "Network",
    "Placement",
    "Question",
    "Reach",
    "Sets",
    "as_graph",
    "as_network",
    "as_placement",
    "as_sets",
    "checked_ends",
    "checked_name",
    "checked_names",
    "distinct",
    "failed_resources",
    "find_numbers",
    "graph_on",
    "h3_outline",
    "h3_text",
    "is_graph",
    "kept_entries",
    "layout_of",
    "link_numbers_in",
    "listed",
    "mesh_of",
    "name_order",
    "numbers_in",
    "places_of",
    "positions_of",
    "question_among",
    "question_of",
    "reach_of",
    "resources_of",
    "sorted_names",
    "terms_of",
    "warn_if_in_pieces",
    "with_positions",
]
