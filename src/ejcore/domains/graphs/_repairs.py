"""What a repair owes: each living node gets back the sites that it had, up to its `times`."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from ejcore._support import show
from ejcore.domains.graphs._needs import Needs, named
from ejcore.domains.graphs._terms import read_needs
from ejcore.errors import InputError
from ejcore.networks import (
    Array,
    Network,
    Placement,
    Question,
    Reach,
    mesh_of,
    question_of,
    reach_of,
    resources_of,
)


class Obligation:
    """A placement and its terms, in numbers. What some faults need then costs only their harm."""

    def __init__(self, placement: Placement, question: Question) -> None:
        """The nodes that the question has as dead need no cost."""
        self.whole = whole = reach_of(placement.network, placement.t, question.demand)
        resources = whole.read_sites(resources_of(placement), "resources", absent=True)
        dead = whole.read_sites(question.dead, "dead", absent=True)
        needs, self.terms = read_needs(whole, question, np.concatenate([resources, dead]))
        self.is_resource, self._may_host = np.zeros((2, len(whole.sites)), bool)
        self.is_resource[resources] = self._may_host[needs.hosts] = True
        given = whole.times_served(resources, needs.most_times)
        due = np.zeros(len(whole.elements), np.int64)
        due[needs.demand] = np.minimum(needs.times, given)[needs.demand]
        self.is_left_out = np.zeros(len(due), bool)  # in the demand, but never served
        self.is_left_out[needs.demand] = given[needs.demand] == 0
        self._needs = replace(
            needs,
            times=due,
            most_times=int(due.max(initial=1)),
            partial="most" if needs.partial else False,
        )

    def needs_after(
        self,
        failed: Collection[int],
        dead: Collection[int],
        dead_links: Collection[Collection[int]],
        unavailable: Collection[int] = (),
    ) -> Needs:
        """The surviving resources stand for existing sites, and the demand is what they leave."""
        down, ends = [*failed, *dead], [end for link in dead_links for end in link]
        whole, due = self.whole, self._needs.times
        reach = whole.damaged(list(dead), np.array(ends, np.int64))
        suspects = np.sort(whole.served_by(down + ends))
        suspects = suspects[due[suspects] > 0]
        if whole.sites_are_elements:
            suspects = suspects[~np.isin(suspects, reach.harm.dead)]
        near = np.sort(reach.serving(suspects))
        near = near[~np.isin(near, [*down, *unavailable])]
        needs = replace(self._needs, reach=reach, existing=near[self.is_resource[near]])
        demand = suspects[needs.lacking(suspects) > 0]
        return replace(needs, hosts=near[self._may_host[near]], demand=demand)

    def may_host(self, site: int) -> bool:
        return bool(self._may_host[site])


def read_repair(placement: Placement, question: Question) -> tuple[Needs, Question]:
    """The repair in numbers, and its question as a plan holds it."""
    whole = reach_of(placement.network, placement.t, question.demand)
    failed = whole.read_sites(question.failed, "failed", absent=True)
    dead = whole.read_sites(question.dead, "dead", absent=True)
    dead_links = links_in(whole, question.dead_links, "dead_links")
    faults = {
        "failed": named(whole.sites, failed),
        "dead": named(whole.sites, dead),
        "dead_links": tuple(named(whole.sites, link) for link in dead_links),
    }
    owed = Obligation(placement, question_of(question, **faults))
    for name in named(whole.sites, failed[~owed.is_resource[failed]][:1]):
        near = placement.resource_of(name) if whole.sites_are_elements else None
        nearest = "" if near is None else f"; the nearest resource is {show(near)}"
        raise InputError(
            f"{show(name)} is not a resource of {placement}{nearest}. For another node, "
            "unavailable (--unavailable) or dead (--dead) may be meant"
        )
    return owed.needs_after(failed.tolist(), dead.tolist(), dead_links.tolist()), owed.terms


def links_in(reach: Reach, links: Any, what: str) -> Array:
    """A machine's lists may name links that it has lost already, and those are passed over."""
    if isinstance(reach.network, Network):
        mesh = mesh_of(reach.network)
        there = (link for link in mesh.read_links(links, what) if all(map(mesh.has, link)))
        links = mesh.shown_links(set(there) - mesh.cuts)
    return reach.read_links(links, what)
