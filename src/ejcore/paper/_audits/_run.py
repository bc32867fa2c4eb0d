"""Runs an audit into a directory, or finishes one that was stopped."""

import csv
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsIndex

from ejcore._support import __version__, checks, usable_cores
from ejcore.errors import EJError, InputError, InputTypeError, LimitError
from ejcore.paper._audits import _census, _multi_fault, _one_fault, _two_fault
from ejcore.paper._audits._rows import ReadRow
from ejcore.paper._audits._settings import Settings, checked_settings
from ejcore.paper._audits._store import Store
from ejcore.results import LatticeName

if TYPE_CHECKING:
    from concurrent.futures import Executor

AUDITS: dict[str, Any] = {
    "one-fault": _one_fault,
    "two-fault": _two_fault,
    "multi-fault": _multi_fault,
    "census": _census,
}
MAX_JOBS = 61 if sys.platform == "win32" else 1024  # a Windows pool can have no more


@dataclass(frozen=True)
class AuditReport:
    """A finished audit."""

    table: Path
    manifest: Path
    rows: int
    unproved: int  # rows that reached the time limit; the summary leaves them out
    summary: str


def audit(
    name: str,
    out: str | os.PathLike[str],
    *,
    lattice: LatticeName = "perfect",
    radii: Iterable[SupportsIndex] | None = None,
    sizes: Iterable[SupportsIndex] | None = None,
    instances: SupportsIndex | None = None,
    seed: SupportsIndex | None = None,
    time_limit: float | None = 30.0,
    jobs: SupportsIndex | None = None,
    executor: "Executor | None" = None,
    progress: Callable[[int, int], object] | None = None,
) -> AuditReport:
    """Run "one-fault", "two-fault", "multi-fault" or "census", and write its table into `out`.

    A stopped run resumes if called again with the same settings, and refuses any others. What is
    left as None takes the audit's default. `time_limit` is in seconds for each row.

    The work goes to `jobs` local processes (all cores by default), or else to `executor`, which is
    left running. Proved rows do not depend on either. `progress(done, total)` counts batches.
    """
    if not isinstance(name, str) or name not in AUDITS:
        raise InputError(f"there is no audit {checks.show(name)}; choose from {', '.join(AUDITS)}")
    if not isinstance(out, str | os.PathLike):
        raise InputTypeError(f"out must be the path of a directory, not {checks.show(out)}")
    if progress is not None and not callable(progress):
        raise InputTypeError(f"progress must be a function or None, not {checks.show(progress)}")
    design, processes = AUDITS[name], _process_count(jobs, executor)
    chosen = {"radii": radii, "sizes": sizes, "instances": instances, "seed": seed}
    settings = checked_settings(name, lattice, time_limit, chosen, design.DEFAULTS, design.LIMITS)
    store = Store(Path(out), settings)
    with store.claimed():
        if not store.complete:
            _fill(store, settings, processes, executor, progress or (lambda done, total: None))
        return _report(store, settings)


def _process_count(jobs: SupportsIndex | None, executor: object) -> int:
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InputTypeError(f"executor must be an Executor or None, not {checks.show(executor)}")
    if jobs is None:
        return min(usable_cores(), MAX_JOBS)
    if executor is not None:
        raise InputError("jobs counts local processes, so it cannot go with an executor")
    count = checks.at_least(jobs, 1, "jobs")
    if count > MAX_JOBS:
        raise LimitError(f"jobs is {checks.show(count)}, past the limit of {MAX_JOBS:,}")
    return count


def _fill(
    store: Store,
    settings: Settings,
    processes: int,
    executor: "Executor | None",
    progress: Callable[[int, int], object],
) -> None:
    from ejcore.paper._audits import _workers  # multiprocessing is slow to import

    design = AUDITS[settings.audit]
    total = sum(1 for _ in design.batches(settings))
    batches = islice(design.batches(settings), store.batches, None)
    solve = partial(_solve_batch, __version__, settings)
    processes = min(processes, total - store.batches)
    with ExitStack() as stack:
        stack.enter_context(store.appending(_csv([design.COLUMNS])))
        if executor is None and processes > 1 and _workers.has_threads_for_a_pool():
            executor = stack.enter_context(_workers.local_pool(processes))
        results: Iterator[bytes] = map(solve, batches)
        if executor is not None:
            results = stack.enter_context(closing(_workers.in_order(executor, solve, batches)))
        progress(store.batches, total)
        for result in results:
            store.append(result)
            progress(store.batches, total)


def _solve_batch(version: str, settings: Settings, batch: object) -> bytes:
    if version != __version__:
        raise EJError(f"a worker has ejcore {__version__}, but the audit runs {version}")
    return _csv(AUDITS[settings.audit].rows(settings, batch))


def _csv(rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def _report(store: Store, settings: Settings) -> AuditReport:
    unproved = 0

    def proved(table: Iterable[ReadRow]) -> Iterator[ReadRow]:
        nonlocal unproved
        for row in table:
            if row["proved"] == "True":
                yield row
            else:
                unproved += 1

    with store.table.open(encoding="ascii", newline="") as file:
        lines = list(AUDITS[settings.audit].summary(settings, proved(csv.DictReader(file))))
    state = f"{unproved:,} unproved and left out below" if unproved else "all proved"
    title = f"{settings.audit} on the {settings.lattice} lattice: {store.rows:,} rows, {state}"
    return AuditReport(
        store.table, store.manifest, store.rows, unproved, "\n".join([title, *lines])
    )
