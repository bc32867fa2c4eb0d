"""Runs a search for each cluster, and adds up what they find."""

from collections.abc import Iterable

from ejcore._geometry import Layout, Mesh
from ejcore._support import Node
from ejcore.domains.hexagons import Faults, Part, Search, Unserved, joint_cover, joint_multiplicities
from ejcore.networks import Placement, layout_of
from ejcore.results import Objective, Plan, Proof, Stop, overlap_of
from ejcore.setcover import Crew, first_cause


class Searches:
    def __init__(self, parts: Iterable[Part], crew: Crew, layout: Layout | None = None) -> None:
        self.origins = {Search(part.problem, layout): part.origins for part in parts}
        self._crew = crew

    def run(self) -> Stop | None:
        """Leave each search with a cover and a bound. Return why some do not meet, if so."""
        self._crew.run(list(self.origins), self.standing)
        unproved = [search.stopped or "time" for search in self.origins if not search.finish()]
        return first_cause(unproved) if unproved else None

    def standing(self) -> tuple[int, int | None]:
        """The lower bound, and the size once every cluster has a cover."""
        bound = size = 0
        for search, origins in self.origins.items():
            bound += search.lower_bound * len(origins)
            size += search.size * len(origins)
        return bound, size if all(search.size or search.done for search in self.origins) else None

    def cover(self) -> tuple[Node, ...]:
        """Sorted, but not by name."""
        return joint_cover(self.origins)

    def proofs(self, mesh: Mesh) -> tuple[Proof, ...]:
        proofs = []
        for search, origins in self.origins.items():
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
        faults: Faults,
        unserved: Unserved,
        objective: Objective,
        stopped: Stop | None,
        running: Iterable[Node] | None = None,
    ) -> Plan:
        mesh = layout_of(placement).mesh
        replacements, proofs = (
            mesh.shown(self.cover() if running is None else running),
            self.proofs(mesh),
        )
        served = joint_multiplicities(self.origins)
        return Plan._of(
            placement=placement,
            failed=mesh.shown(faults.failed),
            unavailable=mesh.shown(faults.unavailable),
            spares=None if faults.spares is None else mesh.shown(faults.spares),
            objective=objective,
            replacements=replacements,
            size=len(replacements),
            lower_bound=sum([proof.bound * len(proof.offsets) for proof in proofs]),
            optimal=stopped is None,
            overlap=overlap_of(served),
            multiplicities=served,
            proofs=proofs,
            dead=mesh.shown(faults.dead),
            dead_links=mesh.shown_links(faults.dead_links),
            unserved=mesh.shown(unserved.names),
            unserved_count=unserved.count,
            stopped=stopped,
        )
