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
from ejcore.networks._numbering import find_numbers, listed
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
        whole = reach_of(self.placement.network, self.placement.t)
        links = self.numbers(list(chain(*self.dead_links))).reshape(-1, 2)
        dead = self.numbers(self.dead)
        return whole.damaged(dead[dead >= 0], links[links.min(1) >= 0])

    @cached_property
    def listing(self) -> Listing:
        """The links that work. A dead node keeps its number."""
        dead, dead_links = self.reach.harm
        return listed(self.placement.network).damaged(dead, dead_links)

    @property
    def radius(self) -> int:
        """t, or the number of nodes if that is less, since no shortest path is longer."""
        return min(self.placement.t, len(self.listing.names))

    def numbers(self, nodes: Collection[Name]) -> Array:
        """In the order given, with −1 for a node that the network lacks."""
        return find_numbers(self.placement.network, nodes, "the nodes")

    def mask(self, nodes: Collection[Name] | None) -> Array:
        """Whether each node is among these. None stands for all."""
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
        return np.asarray(self.mask(self.demand) & ~self.mask(self.dead))

    @cached_property
    def is_host(self) -> Array:
        """The nodes on which a further replacement may stand."""
        barred = self.mask([*self.failed, *self.dead, *self.unavailable, *self.replacements])
        return np.asarray(self.mask(self.spares) & ~barred & ~self.is_placed)
