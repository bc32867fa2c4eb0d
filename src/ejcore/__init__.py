"""Exact repair of resource placements in Eisenstein–Jacobi (hexagonal) networks."""

from ejcore._version import __version__
from ejcore.errors import EJError, InfeasibleError, InputError, InputTypeError, LimitError

__all__ = [
    "EJError",
    "InfeasibleError",
    "InputError",
    "InputTypeError",
    "LimitError",
    "__version__",
]
