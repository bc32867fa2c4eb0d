"""Exact repair of resource placements in Eisenstein–Jacobi (hexagonal) networks."""

try:
    from ejcore._cover import (
        ball,
        count_covers,
        covers,
        distance,
        multiplicity_histogram,
        overlap_histogram,
    )
except ModuleNotFoundError as error:
    if not (error.name or "").startswith("ejcore."):
        raise
    raise ImportError(
        f"ejcore's compiled extension {error.name} is not built for this Python. To build it, run "
        "`pip install .` (or `pip install -e .`) at the top of the source tree; this needs a C++ "
        "compiler."
    ) from error

from ejcore._version import __version__
from ejcore.errors import EJError, InfeasibleError, InputError, InputTypeError, LimitError

__all__ = [
    "EJError",
    "InfeasibleError",
    "InputError",
    "InputTypeError",
    "LimitError",
    "__version__",
    "ball",
    "count_covers",
    "covers",
    "distance",
    "multiplicity_histogram",
    "overlap_histogram",
]
