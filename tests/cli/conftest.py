import io
import shlex
from pathlib import Path
from typing import NamedTuple

import pytest

from ejcore import Plan
from ejcore.cli import main


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def plan(self):
        assert (self.code, self.err) == (0, "")
        return Plan.from_json(self.out)


@pytest.fixture
def ejcore(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(line, stdin=b"", **files):
        for name, text in files.items():
            Path(name).write_text(text)
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return Result(main(shlex.split(line)), *capsys.readouterr())

    return run
