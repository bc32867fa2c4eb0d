import base64
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import pytest

from ejcore import InputError, InputTypeError, MissingExtraError, repair
from ejcore.cli import main
from ejcore.paper.figures import FIGURES
from ejcore.plot import check_destination, draw_plan, render, save_plan
from ejcore.results import MOST_DRAWN

PLAN = repair(2, [(0, 0), (3, 2)])
SIGNATURES = {"svg": b"<?xml", "png": b"\x89PNG", "PDF": b"%PDF"}


@pytest.mark.parametrize("suffix", SIGNATURES)
def test_a_plan_gives_the_same_file_whatever_the_date_and_style(tmp_path, monkeypatch, suffix):
    path = tmp_path / f"plan.{suffix}"
    save_plan(PLAN, path)
    first = path.read_bytes()
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000000")
    with matplotlib.rc_context({"figure.facecolor": "black", "savefig.transparent": True}):
        save_plan(PLAN, str(path))
    assert first.startswith(SIGNATURES[suffix])
    assert path.read_bytes() == first
    assert list(tmp_path.iterdir()) == [path]


def test_a_pdf_embeds_truetype_fonts_and_none_of_type_3(tmp_path):
    save_plan(PLAN, tmp_path / "plan.pdf")
    pdf = (tmp_path / "plan.pdf").read_bytes()
    assert b"/FontFile2" in pdf
    assert b"/Type3" not in pdf


def test_a_failed_drawing_keeps_the_old_file(tmp_path, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    path = tmp_path / "plan.svg"
    path.write_text("old")
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", interrupt)
    with pytest.raises(KeyboardInterrupt):
        save_plan(PLAN, path)
    assert path.read_text() == "old"


def test_matplotlib_loads_late_and_pyplot_never(tmp_path):
    script = (
        "import sys, ejcore.plot; print('matplotlib' in sys.modules)\n"
        "ejcore.plot.save_plan(ejcore.repair(1, [(0, 0)]), sys.argv[1])\n"
        "print('matplotlib.pyplot' in sys.modules)"
    )
    command = [sys.executable, "-c", script, tmp_path / "plan.png"]
    assert subprocess.check_output(command, text=True).split() == ["False", "False"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("plan.jpg", "must end in .svg, .png or .pdf"),
        ("svg", "must end in"),
        ("missing/plan.svg", "there is no directory"),
        ("folder.svg", "it is a directory"),
    ],
)
def test_bad_destinations(tmp_path, name, cause):
    (tmp_path / "folder.svg").mkdir()
    with pytest.raises(InputError, match=cause):
        check_destination(tmp_path / name)
    with pytest.raises(InputError, match=cause):
        save_plan(PLAN, tmp_path / name)


def test_arguments_of_the_wrong_type():
    with pytest.raises(InputTypeError, match="needs a path"):
        save_plan(PLAN, None)
    with pytest.raises(InputTypeError, match="expected a Plan"):
        draw_plan("plan.json")
    with pytest.raises(InputTypeError, match="matplotlib Axes"):
        PLAN.plot("plan.svg")


def test_plot_makes_a_pyplot_figure_if_given_no_axes():
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    ax = PLAN.plot()
    assert ax.figure is pyplot.gcf()
    assert ax.get_title().startswith("2 failed, 4 replacements")
    pyplot.close(ax.figure)


def test_without_matplotlib(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    for call in PLAN.plot, lambda: check_destination(tmp_path / "plan.svg"):
        with pytest.raises(MissingExtraError, match="pip install matplotlib"):
            call()
    assert "size=4" in PLAN._repr_html_()
    assert "<img" not in PLAN._repr_html_()
    assert main(["figures", "--out", str(tmp_path / "figures")]) == 2
    assert "matplotlib" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_a_notebook_shows_the_summary_and_a_small_plan():
    html = PLAN._repr_html_()
    assert "&lt;Plan for 2 failed" in html
    assert base64.b64decode(re.search('base64,(.*?)"', html)[1]).startswith(SIGNATURES["png"])
    large = repair(2, [(30 * i, 20 * i) for i in range(MOST_DRAWN + 1)])
    assert "<img" not in large._repr_html_()


def test_figures_writes_each_figure_repeatably(tmp_path, capsys):
    out = tmp_path / "new" / "figures"
    assert main(["figures", "--out", str(out)]) == 0
    written = [Path(line) for line in capsys.readouterr().out.splitlines()]
    assert sorted(written) == sorted(out.iterdir())
    assert sum(path.name.startswith("paper-") for path in written) == 8
    for path in written:
        assert ElementTree.parse(path).getroot().tag.endswith("svg")
    for name in "repair", "two-lattices", "basis":
        assert (out / f"{name}.svg").read_bytes() == render(FIGURES[name], "svg")


def test_figures_refuses_a_file_for_its_directory(tmp_path, capsys):
    (tmp_path / "taken").touch()
    assert main(["figures", "--out", str(tmp_path / "taken")]) == 2
    assert "not a directory" in capsys.readouterr().err
