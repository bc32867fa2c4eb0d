"""Who serves whom, and by which route."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from functools import cached_property
from typing import Any

import numpy as np

from ejcore._searches.assignment import Assignment
from ejcore._support import counted
from ejcore.errors import LimitError
from ejcore.networks import (
    Array,
    Installation,
    Name,
    Network,
    Placement,
    checked_name,
    has_real_distances,
    name_order,
)
from ejcore.plot import Areas, Subject
from ejcore.results._shown import Shown
from ejcore.results._tables import Table, json_pieces

FORMATS = "ejcore-service/1", "ejcore-service/2"
MAX_HELD_ROUTE_NODES = 10**8  # which take about 1 GB

Link = tuple[Name, Name]


class LinkLoad(Mapping[Link, int]):
    """Lists the links in use, with the lesser node first.

    A link can be looked up either way round. As in a Counter, one that is not listed has 0.
    """

    def __init__(self, loads: dict[Link, int]) -> None:
        self._loads = loads

    def __getitem__(self, link: Link) -> int:
        return self._loads.get(_in_order(link), 0)

    def __contains__(self, link: Any) -> bool:
        return isinstance(link, tuple) and len(link) == 2 and self[link] > 0

    def __iter__(self) -> Iterator[Link]:
        return iter(self._loads)

    def __len__(self) -> int:
        return len(self._loads)

    def __repr__(self) -> str:
        return repr(self._loads)


def _in_order(link: Link) -> Link:
    p, q = link
    return (p, q) if name_order(p) <= name_order(q) else (q, p)


class Service(Shown):
    """A server for each node that needs one and has one within t.

    If it is balanced, no other choice has a lower peak load, and none with the same peak has less
    distance in all. If not, each node has a nearest server.
    """

    def __init__(self, installation: Installation, balance: bool = True) -> None:
        self._installation, self._reach, self._balance = installation, installation.reach, balance
        self._servers = np.flatnonzero(installation.is_server)
        routes = self._reach.routes(self._servers, nearest_only=not balance)
        if balance:
            self._in_reach = np.bincount(routes.elements, minlength=len(self._reach.elements))
        # A route is its first node and the rest of the route, so routes share their ends.
        self._route_of, used, self._rest, servers, self._hops, self._flow = Assignment(
            routes, installation.is_client
        ).forest()
        self._first, self._distance = routes.elements[used], routes.distances[used]
        self._end = self._servers[servers]

    @cached_property
    def _in_reach(self) -> Array:
        return self._reach.times_served(self._servers, len(self._servers) + 1)

    @property
    def placement(self) -> Placement:
        return self._installation.placement

    def server(self, p: Name) -> Name | None:
        """The living resource that serves p, or None if p has no service or needs none."""
        route = self._route_number(p)
        return None if route < 0 else self._reach.sites[self._end[route]]

    def distance(self, p: Name) -> Any:
        """How far p is from its server, in hops or in the unit of the lengths, or None."""
        if (route := self._route_number(p)) < 0 or self._reach.t is None:
            return None
        return self._reach.scale.length(self._distance[route])

    def route(self, p: Name) -> tuple[Name, ...] | None:
        """A shortest path, listed from p back to its server, or None if p has no server.

        On one-way links, service travels it from its end. Where there are no links it is None.
        """
        numbers = _followed(self._route_number(p), self._first, self._rest)
        return (self._reach.has_links and _named(self._reach.elements, numbers)) or None

    def _route_number(self, p: Name) -> int:
        network = self.placement.network
        if isinstance(network, Network):  # which has names for its absent nodes too
            (number,) = self._installation.numbers([network.reduce(p)])
        else:
            (number,) = self._reach.read_elements([checked_name(p)], "")
        return -1 if number < 0 else int(self._route_of[number])

    def _paths(self, labels: Sequence[Any]) -> Iterator[tuple[Any, ...] | None]:
        """Each node's route in turn, with a label in place of each node on it."""
        firsts, rests = [labels[i] for i in self._first.tolist()], self._rest.tolist()
        for route in self._route_of.tolist():
            yield _followed(route, firsts, rests) or None

    @property
    def _route_nodes(self) -> int:
        """How many nodes all the routes list together."""
        return int(self._flow.sum(dtype=np.int64))

    def _check_routes_fit(self, method: str) -> None:
        if self._route_nodes > MAX_HELD_ROUTE_NODES:
            raise LimitError(
                f"the routes list {self._route_nodes:,} nodes in all, which is past the limit of "
                f"{MAX_HELD_ROUTE_NODES:,} for {method}; route(p) gives one at a time, and the "
                "command `ejcore service` streams them"
            )

    @cached_property
    def _server_of(self) -> Array:
        """By node, with −1 for none."""
        return np.asarray(np.append(self._end, -1)[self._route_of])

    @cached_property
    def _load_of(self) -> Array:
        return np.bincount(self._server_of + 1, minlength=len(self._reach.sites) + 1)[1:]

    @cached_property
    def load(self) -> dict[Name, int]:
        """How many nodes each living resource serves, itself included."""
        loads = self._load_of[self._servers].tolist()
        return dict(zip(_named(self._reach.sites, self._servers), loads, strict=True))

    @property
    def peak(self) -> int:
        """The greatest load."""
        return int(self._load_of.max(initial=0))

    @cached_property
    def _used_links(self) -> tuple[Array, Array]:
        """A row for each link that some route follows, and how many do."""
        order, steps = len(self._reach.sites), np.flatnonzero(self._rest >= 0)
        p, q = np.sort([self._first[steps], self._first[self._rest[steps]]], axis=0)
        keys, places = np.unique(p.astype(np.int64) * order + q, return_inverse=True)
        loads = np.bincount(places, self._flow[steps]).astype(np.int64)
        return np.stack(np.divmod(keys, order), axis=1), loads

    @cached_property
    def link_load(self) -> Mapping[Link, int]:
        """How many routes follow each link, in both directions together."""
        ends, loads = self._used_links
        links = zip(*(_named(self._reach.sites, end) for end in ends.T), strict=True)
        return LinkLoad(dict(zip(links, loads.tolist(), strict=True)))

    @cached_property
    def unserved(self) -> tuple[Name, ...]:
        """The nodes that need service, and have no living resource within t."""
        is_unserved = self._installation.is_client & (self._route_of < 0)
        return _named(self._reach.elements, np.flatnonzero(is_unserved))

    def _site_table(self) -> Table:
        """A row for each site."""
        now = self._installation
        roles = np.full(len(self._reach.sites), None)
        for role, has_role in {
            "new" if now.existing else "resource": now.is_placed,
            "existing": now.mask(now.existing),
            "replacement": now.mask(now.replacements),
            "failed": now.mask(now.failed),
            "dead": now.mask(now.dead),
        }.items():
            roles[has_role] = role
        loads = _only(now.is_server, self._load_of)
        return {"node": list(self._reach.sites), "role": roles.tolist(), "load": loads}

    def _table(self, *, routes: bool = True) -> Table:
        """A row for each node, or where the sites are others, for each customer or element."""
        now, reach, has_route = self._installation, self._reach, self._route_of >= 0
        if routes := routes and reach.has_links:
            self._check_routes_fit("to_frame")
        of_sites = self._site_table() if reach.sites_are_elements else {}
        distances = reach.scale.lengths(np.append(self._distance, 0)[self._route_of])
        table = {
            "node": list(reach.elements),
            "role": of_sites.get("role"),
            "demand": now.is_client.tolist(),
            "served": (now.is_client & (self._in_reach >= now.sites_needed)).tolist(),
            "in_reach": self._in_reach.tolist(),
            "server": [None if i < 0 else reach.sites[i] for i in self._server_of.tolist()],
            "distance": reach.has_lengths and _only(has_route, distances),
            "hops": reach.has_links and _only(has_route, np.append(self._hops, 0)[self._route_of]),
            "load": of_sites.get("load"),
            "route": routes and list(self._paths(reach.elements)),
        }
        return {name: cells for name, cells in table.items() if isinstance(cells, list)}

    def _link_table(self) -> Table:
        ends, loads = self._used_links
        node, other = (_named(self._reach.sites, end) for end in ends.T)
        return {"node": list(node), "other": list(other), "load": loads.tolist()}

    def _tables_to_map(self) -> list[Table]:
        return [self._table(routes=False), *self._separate_sites()]

    def _separate_sites(self) -> list[Table]:
        """A table of the sites that have a role, if they are not among the rows already."""
        if self._reach.sites_are_elements:
            return []
        table = self._site_table()
        kept = [i for i, role in enumerate(table["role"]) if role]
        return [{name: [cells[i] for i in kept] for name, cells in table.items()}]

    def _table_to_stream(self) -> Mapping[str, Iterable[Any]]:
        """The routes are JSON, and each is made only as its row is read."""
        if not self._reach.has_links:
            return self._table()
        labels = [json.dumps(p, ensure_ascii=False) for p in self._reach.elements]
        routes = (path and f"[{', '.join(path)}]" for path in self._paths(labels))
        return {**self._table(routes=False), "route": routes}

    def to_json(self) -> str:
        self._check_routes_fit("to_json")
        return "".join(self._json_pieces())

    def _json_pieces(self) -> Iterator[str]:
        is_later = has_real_distances(self._reach.network) or not self._reach.has_links
        summary = {
            "format": FORMATS[is_later],
            "t": self.placement.t,
            "peak": self.peak,
            "unserved": self.unserved,
            "load": [{"resource": p, "load": load} for p, load in self.load.items()],
            "link_load": [{"link": p, "load": load} for p, load in self.link_load.items()],
        }
        return json_pieces(summary, "routes", self._json_routes())

    def _json_routes(self) -> Iterator[str]:
        reach = self._reach
        paths = self._paths(list(map(json.dumps, reach.elements)))
        for route, path in zip(self._route_of.tolist(), paths, strict=True):
            if path:
                server = path[-1] if reach.has_links else json.dumps(reach.sites[self._end[route]])
                text = f'{{"node": {path[0]}, "server": {server}'
                if reach.has_lengths:
                    text += f', "distance": {reach.scale.length(self._distance[route])}'
                yield text + (f', "route": [{", ".join(path)}]}}' if reach.has_links else "}")

    def _areas(self) -> Areas:
        is_short = self._installation.is_client & (self._in_reach < self._installation.sites_needed)
        return Areas(self._server_of, is_short, *self._used_links)

    def _subject(self) -> Subject:
        title = f"{self._summary()}\nin {self.placement.network}"
        return Subject(title, self._installation, areas=self._areas())

    def _summary(self) -> str:
        served = counted(int(self._load_of.sum()), self._reach.noun)
        unserved = f", and {len(self.unserved):,} unserved" if self.unserved else ""
        return (
            f"{served} served by {counted(len(self._servers), 'resource')}, with a peak load of "
            f"{self.peak:,}{unserved}"
        )

    def __getstate__(self) -> dict[str, Any]:
        """The question alone, so that a pickle names nothing private."""
        now = self._installation
        return {field.name: getattr(now, field.name) for field in fields(now)} | {
            "balance": self._balance
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        balance = state.pop("balance", True)
        vars(self).update(vars(Service(Installation(**state), balance)))

    def __repr__(self) -> str:
        at = "" if self.placement.t is None else f" at t={self.placement.t}"
        return f"<Service{at}: {self._summary()}>"


def _named(names: Sequence[Name], numbers: Any) -> tuple[Name, ...]:
    return tuple(map(names.__getitem__, np.asarray(numbers).tolist()))


def _followed(route: int, firsts: Any, rests: Any) -> tuple[Any, ...]:
    path = []
    while route >= 0:
        path.append(firsts[route])
        route = rests[route]
    return tuple(path)


def _only(is_kept: Array, values: Array) -> list[Any]:
    kept = values.astype(object)
    kept[~is_kept] = None
    return list(kept)
