"""Where the resources stand."""

from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import Any, Literal, SupportsIndex

from ejcore import _tilings
from ejcore._geometry import Lattice, Nearby, hops
from ejcore._support import Node, NodeLike, checks
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.network import Network

MAX_WRAPS = 50  # how many times a radius may circle a thin network

Kind = Literal["perfect", "paper", "custom"]


class Placement:
    """A perfect placement: every node lies within t hops of exactly one resource.

    The resources are `origin` plus the lattice of (t + 1, t) and (−t, 2t + 1), or with `mirrored`
    that of (t, t + 1) and (−t − 1, 2t + 1). `mirrored=None` takes the first that fits `network`,
    and `network=None` is the endless plane.
    """

    _kind: Kind = "perfect"
    _origin: Node = (0, 0)
    _mirrored = False
    _lattice: Lattice | None = None
    _resources: frozenset[Node] = frozenset()

    def __init__(
        self,
        t: SupportsIndex,
        network: Network | None = None,
        *,
        origin: NodeLike = (0, 0),
        mirrored: bool | None = None,
    ) -> None:
        self._t, self._network = checks.radius(t, least=1), _network_or_plane(network)
        if mirrored is not None and not isinstance(mirrored, bool):
            raise InputTypeError(f"mirrored must be a bool or None, not {checks.show(mirrored)}")
        if network:
            fitting = _tilings.fitting_mirrors(self._t, network)
            if not fitting:
                raise InputError(_tilings.why_no_tiling(self._t, network))
            if mirrored is None:
                mirrored = fitting[0]
            elif mirrored not in fitting:
                raise InputError(
                    f"{network} has a perfect placement of radius {self._t} "
                    f"only with mirrored={not mirrored}"
                )
        self._mirrored = bool(mirrored)
        self._lattice = _tilings.perfect_lattice(self._t, self._mirrored)
        self._origin = self._lattice.remainder(checks.node(origin, "the origin"))

    @classmethod
    def paper(cls, t: SupportsIndex) -> "Placement":
        """The paper's lattice, of (t + 1, t) and (−t, 1), in the plane. Its balls overlap."""
        placement = cls(t)
        placement._kind, placement._lattice = "paper", _tilings.paper_lattice(placement.t)
        return placement

    @classmethod
    def custom(
        cls, t: SupportsIndex, resources: Iterable[NodeLike], network: Network | None = None
    ) -> "Placement":
        """Any set of resources. A repair covers what failed ones served and no survivor does."""
        placement = cls(t)
        placement._kind, placement._lattice = "custom", None
        placement._network = _network_or_plane(network)
        placement._resources = frozenset(
            placement._named(resources, "resources", checks.MAX_COORDINATE)
        )
        if network and placement._reach > MAX_WRAPS * hops(*network._periods.short):
            raise LimitError(
                f"a radius of {placement.t} circles {network} more often than the limit of "
                f"{MAX_WRAPS} times"
            )
        return placement

    @property
    def t(self) -> int:
        return self._t

    @property
    def network(self) -> Network | None:
        return self._network

    @property
    def kind(self) -> Kind:
        return self._kind

    @property
    def origin(self) -> Node:
        """The resource of a perfect placement that serves (0, 0)."""
        return self._origin

    @property
    def mirrored(self) -> bool:
        return self._mirrored

    def __contains__(self, p: NodeLike) -> bool:
        return self._holds(self._name(checks.node(p)))

    def resource_of(self, p: NodeLike) -> Node | None:
        """The nearest resource within t hops of p. Only a custom placement can have none."""
        x, y = p = checks.node(p)
        if self._lattice:
            dx, dy = self._lattice.remainder((x - self._origin[0], y - self._origin[1]))
            return self._name((x - dx, y - dy))
        near = [(hops(a - x, b - y), node) for node, (a, b) in self._index.around(p)]
        return min(near)[1] if near and min(near)[0] <= self._reach else None

    # What follows serves the solver, the checker and the controller.

    @cached_property
    def _periods(self) -> Lattice | None:
        return self._network._periods if self._network else None

    @cached_property
    def _reach(self) -> int:
        """t, or less if fewer hops already reach the whole network."""
        return min(self._t, self._network.diameter) if self._network else self._t

    @cached_property
    def _index(self) -> Nearby:
        return Nearby(self._resources, 2 * self._reach, self._periods)

    @cached_property
    def _offsets(self) -> list[Node]:
        return self._lattice.within(2 * self._t) if self._lattice else []

    def _resources_near(self, resources: Iterable[Node]) -> set[Node]:
        """Every image of a resource within 2t hops of these ones, themselves included."""
        if self._lattice is None:
            return {image for resource in resources for image in self._index.images(resource)}
        return {(x + dx, y + dy) for x, y in resources for dx, dy in self._offsets}

    def _name(self, p: Node) -> Node:
        return self._network._reduce(p) if self._network else p

    def _names(self, nodes: list[Node]) -> list[Node]:
        return list(map(self._network._reduce, nodes)) if self._network else nodes

    def _named(
        self, nodes: Iterable[NodeLike], what: str, limit: int = checks.MAX_HOST_COORDINATE
    ) -> set[Node]:
        return set(self._names(checks.nodes(nodes, what, limit)))

    def _holds(self, named: Node) -> bool:
        if self._lattice is None:
            return named in self._resources
        return (named[0] - self._origin[0], named[1] - self._origin[1]) in self._lattice

    def _failed_resources(self, failed: Iterable[NodeLike]) -> set[Node]:
        given = checks.nodes(failed, "failed")
        names = self._names(given)
        for p, name in zip(given, names, strict=True):
            if not self._holds(name):
                raise InputError(self._why_no_resource(p))
        return set(names)

    def _why_no_resource(self, p: Node) -> str:
        message = f"{p} is not a resource of {self}"
        if self._lattice:
            message += f"; the nearest resource is {self.resource_of(p)}"
        elif self._resources:
            gap = self._network.distance if self._network else _plane_distance
            nearest = min((gap(p, resource), resource) for resource in self._resources)[1]
            message += f"; the nearest resource is {nearest}"
        if self._kind == "perfect" and p in _tilings.paper_lattice(self._t):
            message += (
                ". It does lie on the paper's overlapping lattice in the plane: ask for that "
                f"with Placement.paper({self._t}), or --lattice paper"
            )
        return message

    def _key(self) -> tuple[Any, ...]:
        return self._kind, self._t, self._network, self._origin, self._mirrored, self._resources

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Placement) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        if self._kind == "paper":
            return f"Placement.paper({self._t})"
        if self._kind == "custom":
            resources = checks.show(sorted(self._resources))
            return f"Placement.custom({self._t}, {resources}, {self._network!r})"
        network = f", {self._network!r}" if self._network else ""
        origin = f", origin={self._origin}" if self._origin != (0, 0) else ""
        mirrored = ", mirrored=True" if self._mirrored else ""
        return f"Placement({self._t}{network}{origin}{mirrored})"

    def __str__(self) -> str:
        name = {
            "perfect": "the mirrored perfect placement"
            if self._mirrored
            else "the perfect placement",
            "paper": "the paper's lattice",
            "custom": "the custom placement",
        }[self._kind]
        return f"{name} of radius {self._t} in {self._network or 'the plane'}"


def as_placement(placement: Placement | SupportsIndex) -> Placement:
    if isinstance(placement, Placement):
        return placement
    try:
        return _in_the_plane(checks.radius(placement, least=1))
    except InputTypeError:
        raise InputTypeError(
            f"expected a Placement or an integer radius, not {checks.show(placement)}"
        ) from None


_in_the_plane = lru_cache(maxsize=64)(Placement)


def _plane_distance(p: Node, q: Node) -> int:
    return hops(p[0] - q[0], p[1] - q[1])


def _network_or_plane(network: object) -> Network | None:
    if network is None or isinstance(network, Network):
        return network
    raise InputTypeError(f"network must be a Network or None, not {checks.show(network)}")
