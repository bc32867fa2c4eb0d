"""Counts the nodes that a placement never served, which no repair is asked to."""

from ejcore.domains.hexagons import Faults, split
from ejcore.networks import layout_of
from ejcore.results import Plan


def never_reached(plan: Plan) -> int:
    """Living nodes of a finite network that no resource reaches even in the whole lattice."""
    layout = layout_of(plan.placement)
    mesh = layout.mesh
    if layout.lattice or plan.placement.network is None:
        return 0
    gone = mesh.absent.union(mesh.converted(list(plan.dead)))
    if mesh.periods is None:
        return sum(not layout.resources_reaching(p) for p in (mesh.patch or gone) - gone)
    # With all of them failed and no spares, whatever the resources reached is unserved.
    reached = split(layout, Faults(layout.resources, spares=()))[1].count
    return mesh.periods.area - reached - sum(not layout.resources_reaching(p) for p in gone)
