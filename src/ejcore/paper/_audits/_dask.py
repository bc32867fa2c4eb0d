"""Connects to a Dask cluster."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from ejcore.errors import InputError, MissingExtraError

if TYPE_CHECKING:
    from concurrent.futures import Executor


@contextmanager
def dask_executor(address: str, if_no_workers: Callable[[], object]) -> Iterator["Executor"]:
    """An executor for `audit`. `if_no_workers` is called if it will have to wait for one."""
    try:
        from distributed import Client
    except ImportError as error:
        raise MissingExtraError("--scheduler needs Dask: pip install distributed") from error
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("the scheduler's address is empty")
    connect: Any = Client  # Dask's client has no annotations
    try:
        client = connect(address, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from error
    with client:
        if not client.nthreads():
            if_no_workers()
        yield client.get_executor(pure=False)
