"""An audit's table and manifest, kept so that a run can be killed at any moment.

Batches are appended in order to NAME.csv.part. The manifest, replaced atomically, vouches for the
bytes up to some batch, and a resumed run cuts off the rest. The finished file becomes NAME.csv.
"""

import hashlib
import json
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path

from ejcore._support import __version__, checks, errors_naming, exclusively, write_atomically
from ejcore.errors import InputError
from ejcore.paper._audits._settings import Settings
from ejcore.results import stored

FORMAT = "ejcore-audit/1"
EARLIER_VERSIONS = "0.1.0", "0.2.0"  # they cut every audit into the same batches as this one
SECONDS_BETWEEN_CHECKPOINTS = 0.5
ADVICE = "Choose another directory, or delete that audit's files to start again."


class Store:
    def __init__(self, directory: Path, settings: Settings) -> None:
        self.table = directory / f"{settings.audit}.csv"
        self.manifest = directory / f"{settings.audit}.manifest.json"
        self._draft = directory / f"{settings.audit}.csv.part"
        self._lock = directory / f".{settings.audit}.lock"
        self._settings = asdict(settings)
        self._first_version: object = __version__
        self.batches = self.rows = self._bytes = 0
        self.complete = False
        self._digest = hashlib.sha256()
        self._next_checkpoint = 0.0

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Keep other threads and processes out, and take up whatever an earlier run left."""
        directory = self.table.parent
        if directory.exists() and not directory.is_dir():
            raise InputError(f"{directory} is not a directory")
        directory.mkdir(parents=True, exist_ok=True)
        with exclusively(self._lock, self.table):
            if self.manifest.exists():
                self._take_up()
            elif strays := [path for path in (self.table, self._draft) if path.exists()]:
                raise InputError(f"{strays[0]} exists, but has no manifest. {ADVICE}")
            else:
                self._write_manifest()
            yield

    @contextmanager
    def appending(self, header: bytes) -> Iterator[None]:
        """Allow `append`. The table is complete if the block ends without an error."""
        self._file = self._draft.open("ab")
        try:
            self._file.truncate(self._bytes)
            if not self._bytes:
                self._write(header)
            yield
            self.complete = True
            self._checkpoint()
        finally:
            with errors_naming(self._draft):
                self._file.close()
        self._draft.replace(self.table)  # if a power cut undoes this, the next run does it again

    def append(self, batch: bytes) -> None:
        self._write(batch)
        self.batches += 1
        self.rows += batch.count(b"\n")
        if time.monotonic() >= self._next_checkpoint:
            self._checkpoint()

    def _write(self, data: bytes) -> None:
        with errors_naming(self._draft):
            self._file.write(data)
        self._digest.update(data)
        self._bytes += len(data)

    def _checkpoint(self) -> None:
        with errors_naming(self._draft):
            self._file.flush()
            os.fsync(self._file.fileno())
        self._write_manifest()
        self._next_checkpoint = time.monotonic() + SECONDS_BETWEEN_CHECKPOINTS

    def _write_manifest(self) -> None:
        fields = {
            "format": FORMAT,
            "version": __version__,
            **({} if self._first_version == __version__ else {"begun_by": self._first_version}),
            **self._settings,
            "complete": self.complete,
            "rows": self.rows,
            "batches": self.batches,
            "bytes": self._bytes,
            "sha256": self._digest.hexdigest(),
        }
        write_atomically(self.manifest, f"{stored.dump(fields)}\n".encode())

    def _take_up(self) -> None:
        try:
            with stored.reading(self.manifest.read_bytes(), [FORMAT], "a manifest") as fields:
                self.complete = stored.field(fields, "complete", bool)
                self.rows, self.batches, self._bytes = (
                    checks.at_least(stored.field(fields, key, int), 0, key)
                    for key in ("rows", "batches", "bytes")
                )
        except InputError as error:
            raise InputError(f"{self.manifest} is {error}. {ADVICE}") from None
        version = fields.get("version")
        self._first_version = fields.get("begun_by", version)
        expected = {"version": version if version in EARLIER_VERSIONS else __version__}
        for key, value in (expected | json.loads(json.dumps(self._settings))).items():
            if fields.get(key) != value:
                raise InputError(
                    f"{self.manifest} is of a run with {key} {checks.show(fields.get(key))}, "
                    f"not {checks.show(value)}. {ADVICE}"
                )
        path = self.table if self.complete and not self._draft.exists() else self._draft
        self._hash_start_of(path)
        if self._digest.hexdigest() != fields.get("sha256") or (
            self.complete and path.stat().st_size != self._bytes
        ):
            raise InputError(f"{path} is missing, or has changed since it was written. {ADVICE}")
        if self.complete:
            path.replace(self.table)

    def _hash_start_of(self, path: Path) -> None:
        if path.exists():
            with path.open("rb") as file:
                while chunk := file.read(min(self._bytes - file.tell(), 1 << 20)):
                    self._digest.update(chunk)
