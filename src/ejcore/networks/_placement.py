"""Where the resources stand."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any, SupportsIndex

import numpy as np

from ejcore import _geometry
from ejcore._geometry import PLANE, Hexagon, Kind, Layout, hops
from ejcore._support import MAX_COORDINATE, Node, NodeLike, checks, show
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.networks._graph import is_graph
from ejcore.networks._kinds import as_network, checked_radius, is_listed, reach_of
from ejcore.networks._names import Name, checked_name
from ejcore.networks._network import Network, mesh_of
from ejcore.networks._sets import as_sets

MAX_WRAPS = 50  # how many times a radius may circle a thin network


class Placement:
    """A perfect placement: every node lies within t hops of exactly one resource.

    The resources are `origin` plus the lattice of (t + 1, t) and (−t, 2t + 1), or with `mirrored`
    that of (t, t + 1) and (−t − 1, 2t + 1); with `axes=120`, y changes its sign in each.
    `mirrored=None` takes the first that fits `network`, and `network=None` is the endless plane.
    """

    def __init__(
        self,
        t: SupportsIndex,
        network: Network | None = None,
        *,
        origin: NodeLike = (0, 0),
        mirrored: bool | None = None,
    ) -> None:
        if is_graph(network) or is_listed(network):
            raise InputTypeError(
                "only a hexagonal network has a perfect placement; on a graph, use "
                "place(t, graph).placement or Placement.custom(t, resources, graph)"
            )
        t, mesh = checks.radius(t, least=1), mesh_of(network)
        if mirrored is not None and not isinstance(mirrored, bool):
            raise InputTypeError(f"mirrored must be a bool or None, not {show(mirrored)}")
        fitting = _geometry.fitting_mirrors(t, mesh)
        if not fitting:
            raise InputError(_geometry.why_no_tiling(t, mesh))
        if mirrored is None:
            mirrored = fitting[0]
        elif mirrored not in fitting:
            raise InputError(
                f"{network} has a perfect placement of radius {t} only with mirrored={not mirrored}"
            )
        origin = mesh.flipped(checks.node(origin, "the origin"))
        origin = _geometry.perfect_lattice(t, mirrored).remainder(origin)
        self._network, self._layout = network, Layout("perfect", t, mesh, origin, mirrored)

    @classmethod
    def paper(cls, t: SupportsIndex) -> "Placement":
        """The paper's lattice, of (t + 1, t) and (−t, 1), in the plane. Its balls overlap."""
        return cls._on(None, Layout("paper", checks.radius(t, least=1), PLANE))

    @classmethod
    def custom(cls, t: Any, resources: Iterable[Name], network: Any = None) -> "Placement":
        """Any set of resources. A repair covers what failed ones served and no survivor does.

        `network` is a Network, a Graph, a networkx graph, Distances, or None for the plane.
        """
        if t is None and isinstance(network, Mapping):  # that of a result of `set_cover`
            return _Listed(None, resources, as_sets(network))
        if is_graph(network) or is_listed(network):
            network = as_network(network)
            return _Listed(checked_radius(network, t), resources, network)
        t, mesh = checks.radius(t, least=1), mesh_of(network)
        named = frozenset(mesh.read(resources, "resources", MAX_COORDINATE))
        layout = Layout("custom", t, mesh, resources=named)
        if mesh.periods and layout.reach > MAX_WRAPS * hops(*mesh.periods.short):
            raise LimitError(
                f"a radius of {t} circles {network} more often than the limit of {MAX_WRAPS} times"
            )
        return cls._on(network, layout)

    @classmethod
    def _on(cls, network: Network | None, layout: Layout) -> "Placement":
        placement = cls.__new__(cls)
        placement._network, placement._layout = network, layout
        return placement

    @property
    def t(self) -> Any:
        """The radius: a number of hops, or with lengths a number in their unit."""
        return self._layout.t

    @property
    def network(self) -> Any:
        """A Network, a Graph, Distances, or None for the plane."""
        return self._network

    @property
    def kind(self) -> Kind:
        return self._layout.kind

    @property
    def origin(self) -> Node:
        """The resource of a perfect placement that serves (0, 0)."""
        return self._layout.mesh.flipped(self._layout.origin)

    @property
    def mirrored(self) -> bool:
        return self._layout.mirrored

    def __contains__(self, p: Name) -> bool:
        return self._layout.holds(self._layout.mesh.inward(checks.node(p)))

    def resource(self, i: SupportsIndex, j: SupportsIndex) -> Node:
        """The resource of cell (i, j), as `rule` numbers the cells. `repair` takes such nodes.

        It is `origin` plus i times the first generator and j times the second. On the paper's
        lattice it is i·(t, −1) + j·(1, t + 1). A network that wraps gives the node's own name.
        """
        if self.kind == "custom":
            raise InputError(f"the resources of {self} lie on no lattice, so no cell is (i, j)")
        i, j = checks.node((i, j), "the cell")
        t, mesh, (x, y) = self.t, self._layout.mesh, self._layout.origin
        a, b = (t, -1) if self.kind == "paper" else (t, t + 1) if self.mirrored else (t + 1, t)
        c, d = (1, t + 1) if self.kind == "paper" else _geometry.turned((a, b))
        return mesh.outward((x + i * a + j * c, y + i * b + j * d))

    def resource_of(self, p: Name) -> Name | None:
        """The nearest resource within t of p, along the links that the network has.

        A placement knows nothing of faults, so after a repair this may still name a failed or dead
        resource, and never a replacement. `service(plan).server(p)` says who serves p then.
        """
        mesh = self._layout.mesh
        name = mesh.inward(checks.node(p))
        near = self._layout.resources_reaching(name)
        if not mesh.is_whole:
            there = filter(mesh.has, near if mesh.has(name) else ())
            ways = sorted((_geometry.distance(mesh, name, other), other) for other in there)
            near = [resource for apart, resource in ways if apart <= self.t]
        return mesh.outward(near[0]) if near else None

    def _key(self) -> tuple[Any, ...]:
        layout = self._layout
        return self.kind, self.t, self._network, layout.origin, layout.mirrored, layout.resources

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Placement) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __getstate__(self) -> dict[str, Any]:
        keys = "_kind", "_t", "_network", "_origin", "_mirrored", "_resources"
        return dict(zip(keys, self._key(), strict=True))

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._network = state["_network"]
        self._layout = Layout(
            state.get("_kind", "perfect"),
            state["_t"],
            mesh_of(self._network),
            state["_origin"],
            state["_mirrored"],
            state.get("_resources", frozenset()),
        )

    def __repr__(self) -> str:
        if self.kind == "paper":
            return f"Placement.paper({self.t})"
        if self.kind == "custom":
            resources = show(list(self._layout.mesh.shown(self._layout.resources)))
            return f"Placement.custom({self.t}, {resources}, {self._network!r})"
        network = f", {self._network!r}" if self._network else ""
        origin = f", origin={self.origin}" if self.origin != (0, 0) else ""
        mirrored = ", mirrored=True" if self.mirrored else ""
        return f"Placement({self.t}{network}{origin}{mirrored})"

    def __str__(self) -> str:
        name = {
            "perfect": f"the {'mirrored ' * self.mirrored}perfect placement",
            "paper": "the paper's lattice",
            "custom": "the custom placement",
        }[self.kind]
        return f"{name} of radius {self.t} in {self._layout.mesh}"


class _Listed(Placement):
    """A custom placement on a graph, on distances or on sets. Its layout is a mere blank."""

    def __init__(self, t: Any, resources: Iterable[Name], network: Any) -> None:
        self._reach, self._layout = reach_of(network, t), Layout("custom", 1, PLANE)
        self._numbers = self._reach.read_sites(resources, "resources")
        self._resources = tuple(map(self._reach.sites.__getitem__, self._numbers.tolist()))

    @property
    def t(self) -> Any:
        return self._reach.t

    @property
    def network(self) -> Any:
        return self._reach.network

    @cached_property
    def _as_set(self) -> frozenset[Name]:
        return frozenset(self._resources)

    def __contains__(self, p: Name) -> bool:
        with suppress(InputError, InputTypeError):
            return checked_name(p) in self._as_set
        return False

    def resource_of(self, p: Name) -> Name | None:
        reach = self._reach
        element = reach.read_elements([checked_name(p)], "")
        near = np.intersect1d(reach.serving(element), self._numbers)
        site = min(
            near.tolist(), key=lambda site: reach.distances([site], element)[0], default=None
        )
        return None if site is None else reach.sites[site]

    def _key(self) -> tuple[Any, ...]:
        return self.t, self._resources, self.network

    def __hash__(self) -> int:
        return hash((self.t, self._resources))

    def __reduce__(self) -> tuple[Any, ...]:
        return Placement.custom, self._key()

    def __repr__(self) -> str:
        return f"Placement.custom({self.t}, {show(list(self._resources))}, {self.network!r})"

    def __str__(self) -> str:
        if self.t is None:
            return f"the choice among {len(self.network):,} sets"
        return f"the custom placement of radius {self.t} in {self.network}"


def layout_of(placement: Placement) -> Layout:
    """What the hexagonal searches work on."""
    if isinstance(placement, _Listed):
        raise InputTypeError(f"this needs a hexagonal placement, not {placement}")
    return placement._layout


def resources_of(placement: Placement) -> tuple[Name, ...]:
    """The resources of a custom placement, or of any in a finite network, sorted."""
    if isinstance(placement, _Listed):
        return placement._resources
    return placement._layout.mesh.shown(placement._layout.listed())


def as_placement(placement: Placement | SupportsIndex) -> Placement:
    if isinstance(placement, Placement):
        return placement
    try:
        return _in_the_plane(checks.radius(placement, least=1))
    except InputTypeError:
        hint = "; pass its .placement" if hasattr(placement, "placement") else ""
        raise InputTypeError(
            f"expected a Placement or an integer radius, not {show(placement)}{hint}"
        ) from None


_in_the_plane = lru_cache(maxsize=64)(Placement)


def failed_resources(placement: Placement, failed: Iterable[NodeLike]) -> set[Node]:
    """The names of a user's failed resources, checked."""
    layout, mesh = placement._layout, placement._layout.mesh
    given = checks.nodes(failed, "failed")
    names = mesh.converted(given)
    if others := layout.others(names):
        raise InputError(_why_no_resource(placement, given[names.index(others[0])]))
    if mesh.frame:
        for p, name in zip(given, names, strict=True):
            if not mesh.frame.cut(Hexagon.ball(name, layout.t))[0]:
                raise InputError(f"{p}, in failed, lies outside {mesh}")
    return set(names)


def _why_no_resource(placement: Placement, p: Node) -> str:
    layout, mesh = placement._layout, placement._layout.mesh
    message, name = f"{p} is not a resource of {placement}", mesh.inward(p)
    if near := layout.resources_reaching(name) or layout.resources:
        nearest = min((mesh.apart(name, resource), resource) for resource in near)[1]
        message += f"; the nearest resource is {mesh.outward(nearest)}"
    if layout.kind == "perfect" and mesh.axes == 60 and p in _geometry.paper_lattice(layout.t):
        message += (
            ". It does lie on the paper's overlapping lattice in the plane: ask for that "
            f"with Placement.paper({layout.t}), or --lattice paper"
        )
    return f"{message}. For another node, unavailable (--unavailable) or dead (--dead) may be meant"
