"""What runs where in a network: a placement, with whatever has happened to it."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from ejcore.errors import InputError
from ejcore.networks._kinds import reach_of
from ejcore.networks._listing import Array, Listing
from ejcore.networks._names import Name
from ejcore.networks._numbering import listed
from ejcore.networks._placement import Placement, resources_of
from ejcore.networks._question import Question
from ejcore.networks._reach import Reach


@dataclass(frozen=True, repr=False)
class Installation(Question):
    """The fields are in the user's names. The members below them need a finite network."""

    placement: Placement
    replacements: Collection[Name] = ()

    @cached_property
    def reach(self) -> Reach:
        """Who could serve whom, with the damage."""
        if self.placement.network is None:
            raise InputError(
                f"this needs a finite network, not {self.placement}; give the placement a "
                "Network or a Graph (on the command line, a flag such as --torus)"
            )
        whole = reach_of(self.placement.network, self.placement.t, self.demand)
        links = whole.find_sites(list(chain(*self.dead_links)), "the links").reshape(-1, 2)
        dead = whole.find_sites(self.dead, "the nodes")
        return whole.damaged(dead[dead >= 0], links[links.min(1) >= 0])

    @cached_property
    def listing(self) -> Listing:
        """The links that work. A dead node keeps its number."""
        dead, dead_links = self.reach.harm
        return listed(self.placement.network).damaged(dead, dead_links)

    def numbers(self, nodes: Collection[Name]) -> Array:
        """In the order given, with −1 for a site that the network lacks."""
        return self.reach.find_sites(nodes, "the nodes")

    def mask(self, nodes: Collection[Name] | None) -> Array:
        """Whether each site is among these. None stands for all."""
        is_given = np.full(len(self.reach.sites), nodes is None)
        numbers = self.numbers(nodes or ())
        is_given[numbers[numbers >= 0]] = True
        return is_given

    @cached_property
    def is_placed(self) -> Array:
        """The placement's resources, whether they work or not."""
        return self.mask(resources_of(self.placement))

    @cached_property
    def is_server(self) -> Array:
        is_down = self.mask(self.failed) | self.mask(self.dead)
        return np.asarray((self.mask(self.replacements) | self.is_placed) & ~is_down)

    @cached_property
    def is_client(self) -> Array:
        """By element: the living demand."""
        reach = self.reach
        is_client = np.full(len(reach.elements), self.demand is None)
        numbers = reach.find_elements(self.demand or (), "demand")
        is_client[numbers[numbers >= 0]] = True
        if reach.sites_are_elements:
            is_client[reach.harm.dead] = False
        return is_client

    @cached_property
    def sites_needed(self) -> Array:
        """By element."""
        by_node = self.times if isinstance(self.times, dict) else {}
        needed = np.full(len(self.reach.elements), 1 if self.times is by_node else self.times)
        needed[self.reach.find_elements(list(by_node), "times")] = list(by_node.values())
        return needed

    @cached_property
    def is_host(self) -> Array:
        """The nodes on which a further replacement may stand."""
        barred = self.mask([*self.failed, *self.dead, *self.unavailable, *self.replacements])
        return np.asarray(self.mask(self.spares) & ~barred & ~self.is_placed)
