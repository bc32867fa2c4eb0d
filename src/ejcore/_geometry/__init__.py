"""The hexagonal plane, on axes 60° apart. The .pxd files here are its compiled form."""

from ejcore._geometry._graph import MeshGraph
from ejcore._geometry._hexagons import STEPS, Hexagon, hops, turned
from ejcore._geometry._labels import PatchLabels, WrappedLabels, labels_of
from ejcore._geometry._lattice import Lattice, cross
from ejcore._geometry._layout import Kind, Layout
from ejcore._geometry._mesh import NOTHING, PLANE, Link, Mesh, link
from ejcore._geometry._nearby import Cluster, Nearby, clusters
from ejcore._geometry._paths import diameter, distance
from ejcore._geometry._reach import is_left_out, left_out_count
from ejcore._geometry._tilings import (
    MAX_SIDE,
    describe_radii,
    fitting_mirrors,
    paper_lattice,
    perfect_lattice,
    upright,
    why_no_tiling,
)

__all__ = [
    "MAX_SIDE",
    "NOTHING",
    "PLANE",
    "STEPS",
    "Cluster",
    "Hexagon",
    "Kind",
    "Lattice",
    "Layout",
    "Link",
    "Mesh",
    "MeshGraph",
    "Nearby",
    "PatchLabels",
    "WrappedLabels",
    "clusters",
    "cross",
    "describe_radii",
    "diameter",
    "distance",
    "fitting_mirrors",
    "hops",
    "is_left_out",
    "labels_of",
    "left_out_count",
    "link",
    "paper_lattice",
    "perfect_lattice",
    "turned",
    "upright",
    "why_no_tiling",
]
