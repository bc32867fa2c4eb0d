"""Runs the examples in the README and the docs, and checks their links."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import ejcore

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, language)]


@pytest.mark.parametrize("page", pages_with("python"))
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sources = blocks(page, "python")
    assert all(source.startswith(">>>") for source in sources)
    examples = doctest.DocTestParser().get_doctest("\n".join(sources), {}, page.name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


@pytest.mark.skipif(not shutil.which("sh"), reason="needs a POSIX shell")
@pytest.mark.parametrize("page", pages_with("console"))
def test_console_examples(page, tmp_path):
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, *shown = example.splitlines()
        result = subprocess.run(
            ["sh", "-c", f'ejcore() {{ "$PYTHON" -m ejcore "$@"; }}; {command}'],
            cwd=tmp_path,
            env=os.environ | {"PYTHON": sys.executable, "PYTHONUTF8": "1"},
            capture_output=True,
            encoding="utf-8",
        )
        assert result.returncode == 0, result.stderr
        for line in shown:
            pattern = ".*".join(map(re.escape, line.split("...")))
            assert re.search(f"^{pattern}$", result.stdout, re.M), (command, line)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(
        r'(?:\]\(|src=")([\w./-]*)#?([\w-]*)[)"]', page.read_text("utf-8")
    ):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_pages_that_the_code_names_exist():
    sources = [
        path
        for path in Path(ejcore.__file__).parent.rglob("*.p*")
        if path.suffix in (".py", ".pyx")
    ]
    named = {
        page
        for path in sources
        for page in re.findall(r"docs/[\w/-]+\.md", path.read_text("utf-8"))
    }
    assert named
    assert named <= {page.relative_to(ROOT).as_posix() for page in PAGES}


def test_every_public_name_is_documented():
    api = (ROOT / "docs" / "api.md").read_text("utf-8")
    assert [name for name in ejcore.__all__ if f"`{name}" not in api] == ["__version__"]
