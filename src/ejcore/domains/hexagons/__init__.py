"""Who serves whom in a hexagonal network."""

from ejcore.domains.hexagons._cluster_search import (
    ClusterSearch,
    joint_cover,
    joint_multiplicities,
    smallest_cover,
)
from ejcore.domains.hexagons._clusters import Part, Unserved, split
from ejcore.domains.hexagons._damage import Damage
from ejcore.domains.hexagons._damage_limits import check_takes_damage
from ejcore.domains.hexagons._hexagon_problem import HexagonProblem
from ejcore.domains.hexagons._lattices import even_spreads, lattice_cover
from ejcore.domains.hexagons._listing import corners_of, whole_matrix
from ejcore.domains.hexagons._points import in_order, linked_groups, relative, translates
from ejcore.domains.hexagons._problem import Problem
from ejcore.domains.hexagons._stretching import Miniature, Slopes

__all__ = [
    "ClusterSearch",
    "Damage",
    "HexagonProblem",
    "Miniature",
    "Part",
    "Problem",
    "Slopes",
    "Unserved",
    "check_takes_damage",
    "corners_of",
    "even_spreads",
    "in_order",
    "joint_cover",
    "joint_multiplicities",
    "lattice_cover",
    "linked_groups",
    "options",
    "relative",
    "smallest_cover",
    "split",
    "translates",
    "whole_matrix",
]
