"""Exact repair of resource placements in Eisenstein–Jacobi (hexagonal) networks."""

from ejcore import _support  # isort: skip  (first, so that Ctrl-C finds its `startup`)

import typing as _typing

try:
    from ejcore import tasks as _tasks
    from ejcore._cover import (
        ball,
        count_covers,
        covers,
        distance,
        multiplicity_histogram,
        overlap_histogram,
    )
    from ejcore.tasks import repair
except ModuleNotFoundError as error:
    if not (error.name or "").startswith("ejcore."):
        raise
    raise ImportError(
        f"ejcore's compiled extension {error.name} is not built for this Python. To build it, run "
        "`pip install .` (or `pip install -e .`) at the top of the source tree; this needs a C++ "
        "compiler."
    ) from error

from ejcore._support import __version__
from ejcore.errors import (
    EJError,
    InfeasibleError,
    InputError,
    InputTypeError,
    LimitError,
    MissingExtraError,
)
from ejcore.networks import Distances, Graph, Network, Placement
from ejcore.results import Cover, Placed, Plan, Risk, Rule, Service
from ejcore.results.exports import export_with as _export_with

__all__ = [
    "Change",
    "Controller",
    "Cover",
    "Distances",
    "EJError",
    "Graph",
    "InfeasibleError",
    "InputError",
    "InputTypeError",
    "LimitError",
    "MissingExtraError",
    "Network",
    "Placed",
    "Placement",
    "Plan",
    "Risk",
    "Rule",
    "Service",
    "Verdict",
    "__version__",
    "ball",
    "count_covers",
    "count_repairs",
    "covers",
    "distance",
    "least_radius",
    "min_cover",
    "multiplicity_histogram",
    "overlap_histogram",
    "place",
    "read_distances",
    "read_ethernet_chips",
    "read_graph",
    "read_links",
    "read_machine",
    "read_nodes",
    "repair",
    "repairs",
    "risks",
    "rule",
    "service",
    "set_cover",
    "verify",
]

_export_with(lambda *arguments: _tasks.export(*arguments))  # which loads on first use
_support.keep_old_pickles_loading()
for _name in __all__:  # so that pickles name no private module
    if isinstance(_kind := globals().get(_name), type) and "._" in _kind.__module__:
        _kind.__module__ = __name__

if _typing.TYPE_CHECKING:
    from ejcore import paper as paper
    from ejcore import reference as reference
    from ejcore.certificate import Verdict, verify
    from ejcore.readers import (
        read_distances,
        read_ethernet_chips,
        read_graph,
        read_links,
        read_machine,
        read_nodes,
    )
    from ejcore.tasks import (
        Change,
        Controller,
        count_repairs,
        least_radius,
        min_cover,
        place,
        repairs,
        risks,
        rule,
        service,
        set_cover,
    )
else:  # All that `repair` does not need is loaded on first use.
    _homes = {
        **{_name: "ejcore.tasks" for _name in __all__ if _name not in globals()},
        **{_name: "ejcore.readers" for _name in __all__ if _name.startswith("read_")},
        **dict.fromkeys(("Verdict", "verify"), "ejcore.certificate"),
        **{_name: f"ejcore.{_name}" for _name in ("certificate", "paper", "readers", "reference")},
    }
    __getattr__, __dir__ = _support.loaded_on_use(__name__, _homes)
