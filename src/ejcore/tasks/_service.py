"""Who serves whom, by which route, with the least possible peak load."""

from ejcore._support import show
from ejcore.errors import InputTypeError
from ejcore.networks import Installation, Placement, terms_of
from ejcore.results import Cover, Placed, Plan, Service, placement_of
from ejcore.tasks.controller import Controller

Deployed = Placed | Cover | Plan | Controller | Placement


def service(result: Deployed, *, balance: bool = True) -> Service:
    """Give each node a living resource within t, and a shortest route to it.

    The greatest load of a resource is the least possible, and of the choices with that peak, this
    one has the least distance in all. Without `balance`, each node gets its nearest resource. A
    plan or a controller is taken as it stands after the repair, and a result of `place` serves its
    `demand`. The network must be finite.
    """
    if not isinstance(balance, bool):
        raise InputTypeError(f"balance must be True or False, not {show(balance)}")
    return Service(installation_of(result), balance)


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
