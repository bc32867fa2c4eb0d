"""Exact repair of resource placements in Eisenstein–Jacobi (hexagonal) networks."""

from ejcore import _startup  # noqa: F401  # isort: skip  (first, so that Ctrl-C finds it)

import importlib as _importlib
import typing as _typing

try:
    from ejcore._cover import (
        ball,
        count_covers,
        covers,
        distance,
        multiplicity_histogram,
        overlap_histogram,
    )
    from ejcore.solver import Cover, min_cover, place, repair, rule
except ModuleNotFoundError as error:
    if not (error.name or "").startswith("ejcore."):
        raise
    raise ImportError(
        f"ejcore's compiled extension {error.name} is not built for this Python. To build it, run "
        "`pip install .` (or `pip install -e .`) at the top of the source tree; this needs a C++ "
        "compiler."
    ) from error

from ejcore._legacy import keep_old_pickles_loading as _keep_old_pickles_loading
from ejcore._version import __version__
from ejcore.certificate import Verdict, verify
from ejcore.controller import Change, Controller
from ejcore.errors import (
    EJError,
    InfeasibleError,
    InputError,
    InputTypeError,
    LimitError,
    MissingExtraError,
)
from ejcore.network import Network
from ejcore.placed import Placed
from ejcore.placement import Placement
from ejcore.plan import Plan
from ejcore.readers import read_links, read_machine, read_nodes
from ejcore.rules import Rule

__all__ = [
    "Change",
    "Controller",
    "Cover",
    "EJError",
    "InfeasibleError",
    "InputError",
    "InputTypeError",
    "LimitError",
    "MissingExtraError",
    "Network",
    "Placed",
    "Placement",
    "Plan",
    "Rule",
    "Verdict",
    "__version__",
    "ball",
    "count_covers",
    "covers",
    "distance",
    "min_cover",
    "multiplicity_histogram",
    "overlap_histogram",
    "place",
    "read_links",
    "read_machine",
    "read_nodes",
    "repair",
    "rule",
    "verify",
]

_keep_old_pickles_loading()
Cover.__module__ = Verdict.__module__ = __name__  # so that pickles name no private module

if _typing.TYPE_CHECKING:
    from ejcore import paper as paper
    from ejcore import reference as reference
else:

    def __getattr__(name):
        if name in ("paper", "reference"):  # loaded on first use, since most programs need neither
            return _importlib.import_module(f"ejcore.{name}")
        raise AttributeError(f"module 'ejcore' has no attribute {name!r}")
