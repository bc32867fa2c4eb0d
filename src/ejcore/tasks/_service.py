"""Who serves whom, by which route, with the least possible peak load."""

from ejcore._support import show
from ejcore.errors import InputTypeError
from ejcore.networks import Installation, Placement, terms_of
from ejcore.results import Cover, Placed, Plan, Service, placement_of
from ejcore.tasks.controller import Controller

Deployed = Placed | Cover | Plan | Controller | Placement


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
    if isinstance(result, Cover):
        return Installation(placement_of(result), **terms_of(result))
    if isinstance(result, Controller):
        return result._installation()
    raise InputTypeError(
        "expected a Placement, a result of place or set_cover, a Plan or a Controller, not "
        f"{show(result)}"
    )
