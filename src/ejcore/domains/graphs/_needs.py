"""A question in the numbers of its sites and elements."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ejcore.domains.graphs._amounts import total
from ejcore.networks import Array, Name, Partial, Reach, Survive

SHARE_THAT_IS_FEW = 1 / 16  # of all elements; so few are counted without an array of them all
SAMPLE_OF_SITES = 128


@dataclass(frozen=True)
class Needs:
    """Which hosts to add, so that the demand is served. The first three arrays are sorted."""

    reach: Reach
    hosts: Array  # the sites that may be added
    demand: Array
    existing: Array
    times: Array  # by element
    most_times: int = 1  # that any element needs
    costs: dict[int, float] | None = None  # by site
    budget: float | None = None
    weights: dict[int, float] | None = None  # by element
    partial: Partial = False
    survive: Survive | None = None

    def lacking(self, elements: Array, added: Array | None = None) -> Array:
        """How many more sites each element needs than the existing and the added ones."""
        reach, sites = self.reach, self.existing
        if added is not None:
            # Backup is counted ball by ball, and of many wide balls a few are usually enough.
            if self.most_times > 1 and len(added) > 16 * SAMPLE_OF_SITES:
                lacking = self.lacking(elements, added[:: len(added) // SAMPLE_OF_SITES])
                if not lacking.any():
                    return lacking
            sites = np.concatenate([sites, added])
        if len(elements) > SHARE_THAT_IS_FEW * len(reach.elements):
            served = reach.times_served(sites, self.most_times)[elements]
        elif self.most_times == 1:
            served = np.isin(elements, reach.served_by(sites))
        else:
            served = reach.counts(sites, elements)
        return np.asarray(np.maximum(self.times[elements] - served, 0))

    def left_short(self, added: Array) -> Array:
        """The demand that these sites and the existing ones do not serve often enough."""
        return np.asarray(self.demand[self.lacking(self.demand, added) > 0])

    def cost_of(self, sites: Array) -> Fraction:
        return _total_of(self.costs, sites)

    def weight_of(self, elements: Array) -> Fraction:
        return _total_of(self.weights, elements)


def _total_of(amounts: dict[int, float] | None, numbers: Array) -> Fraction:
    if amounts is None:
        return Fraction(len(numbers))
    return total([amounts[number] for number in numbers.tolist()])


def named(names: Sequence[Name], numbers: Array) -> tuple[Name, ...]:
    return tuple(map(names.__getitem__, numbers.tolist()))
