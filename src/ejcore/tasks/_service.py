"""Who serves whom, by which route, with the least possible peak load."""

from copy import copy

from ejcore._support import show
from ejcore.errors import InputTypeError
from ejcore.networks import Installation, Placement
from ejcore.results import Placed, Plan, Service
from ejcore.tasks.controller import Controller

Deployed = Placed | Plan | Controller | Placement


def service(result: Deployed) -> Service:
    """Give each node a living resource within t hops, and a shortest route to it.

    The greatest load of a resource is the least possible. Of the choices with that peak, this one
    has the fewest hops in all. A plan or a controller is taken as it stands after the repair, and
    a result of `place` serves its `demand`. The network must be finite.
    """
    return Service(installation_of(result))


def installation_of(result: Deployed) -> Installation:
    if isinstance(result, Placement):
        return Installation(result)
    if isinstance(result, Placed | Plan):
        return result._installation()
    if isinstance(result, Controller):
        now = copy(result)  # in one step, since another thread may be passing it events
        return Installation(
            now.placement,
            now.active,
            failed=now.failed,
            dead=now.dead,
            dead_links=now.dead_links,
            spares=now.spares,
        )
    raise InputTypeError(
        f"expected a Placement, a result of place, a Plan or a Controller, not {show(result)}"
    )
