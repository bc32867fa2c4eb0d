"""Runs a search for each cluster, and adds up what they find."""

from collections.abc import Iterable

from ejcore._geometry import Layout, Mesh
from ejcore._support import Node, Stop
from ejcore.domains.hexagons import (
    ClusterSearch,
    Part,
    Unserved,
    in_order,
    joint_cover,
    joint_multiplicities,
)
from ejcore.networks import Placement, Question, layout_of
from ejcore.results import Objective, Plan, Proof, overlap_of
from ejcore.setcover import Crew, first_cause


class Searches:
    def __init__(self, parts: Iterable[Part], crew: Crew, layout: Layout | None = None) -> None:
        # Equal clusters share one search, which this maps to the origin of each.
        self.copies: dict[ClusterSearch, list[Node]] = {}
        for part in parts:
            self.copies[ClusterSearch(part.problem, layout)] = part.origins
        self._crew = crew

    def run(self) -> Stop | None:
        """Leave each search with a cover and a bound. Return why some do not meet, if so."""
        self._crew.run(list(self.copies), self.standing)
        unproved = [search.stopped or "time" for search in self.copies if not search.finish()]
        return first_cause(unproved) if unproved else None

    def standing(self) -> tuple[int, int | None]:
        """The lower bound, and the size once every cluster has a cover."""
        bound = size = 0
        for search, origins in self.copies.items():
            bound += search.lower_bound * len(origins)
            size += search.size * len(origins)
        return bound, size if all(search.size or search.done for search in self.copies) else None

    def cover(self) -> tuple[Node, ...]:
        """All the hosts, sorted as points of the plane. The mesh has yet to name them."""
        return joint_cover(self.copies)

    def proofs(self, mesh: Mesh) -> tuple[Proof, ...]:
        proofs = []
        for search, origins in self.copies.items():
            witnesses, weights, steps = search.evidence()
            if witnesses:
                if mesh.axes != 60:
                    witnesses, origins = (
                        tuple(map(mesh.flipped, witnesses)),
                        mesh.converted(origins),
                    )
                proof = Proof(search.lower_bound, witnesses, weights, tuple(origins))
                proofs.append(proof.with_steps(steps) if steps else proof)
        return tuple(proofs)

    def plan(
        self,
        placement: Placement,
        faults: Question,
        unserved: Unserved,
        objective: Objective,
        stopped: Stop | None,
        running: Iterable[Node] | None = None,
    ) -> Plan:
        mesh = layout_of(placement).mesh
        spares, dead, dead_links = faults.spares, faults.dead, faults.dead_links
        hosts = mesh.shown_sorted(self.cover() if running is None else in_order(running))
        proofs, served = self.proofs(mesh), joint_multiplicities(self.copies)
        lower_bound = 0
        for bound, _, _, offsets in proofs:
            lower_bound += bound * len(offsets)
        fields = {
            "placement": placement,
            "failed": mesh.shown_sorted(in_order(faults.failed)),
            "objective": objective,
            "replacements": hosts,
            "size": len(hosts),
            "cost": len(hosts),
            "lower_bound": lower_bound,
            "optimal": stopped is None,
            "overlap": overlap_of(served),
            "multiplicities": served,
            "proofs": proofs,
        }
        # Most plans keep the defaults of the other fields, which saves a small repair time.
        if faults.unavailable or spares is not None:
            fields["unavailable"] = mesh.shown(faults.unavailable)
            fields["spares"] = None if spares is None else mesh.shown(spares)
        if dead or dead_links or unserved.count or stopped or faults.partial:
            fields |= {
                "dead": mesh.shown_sorted(in_order(dead)),
                "dead_links": mesh.shown_links(dead_links),
                "unserved": mesh.shown(unserved.names),
                "unserved_count": unserved.count,
                "stopped": stopped,
                "partial": faults.partial,
            }
        return Plan._of(fields)
