import json
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import combinations, count
from random import Random

import pandas as pd
import pytest

import ejcore
from ejcore import EJError, Placement, paper, reference
from ejcore.cli import main
from ejcore.paper._audits import _multi_fault, _rows, _run, _workers
from ejcore.paper._audits._settings import Settings
from ejcore.paper._lattices import connected_shapes, resources_at

SMALL = {"radii": [2, 3], "sizes": [3, 4], "instances": 90}


def table(name, directory, **settings):
    report = paper.audit(name, directory, jobs=1, **settings)
    return pd.read_csv(report.table), report


def test_one_fault(tmp_path):
    rows, report = table("one-fault", tmp_path)
    t = rows["t"]
    assert list(t) == list(range(1, 21))
    assert (rows["size"] == 2).all()
    assert rows["covers"].equals(3 * t * (t + 1) // 2)
    assert rows["least_overlap"].equals(t * t)
    assert rows["optimal_covers"].equals(3 * t)
    assert rows["canonical"].all()
    assert "least overlap t^2: yes at t = 1..20" in report.summary


def test_one_canonical_pair_stands_on_resources_of_the_papers_smallest_lattice(tmp_path):
    rows, report = table("one-fault", tmp_path, lattice="paper", radii=[1, 2])
    assert list(rows["optimal_covers"]) == [2, 6]
    assert "canonical pairs: no at t = 1" in report.summary


@pytest.mark.parametrize(("lattice", "sizes"), [("paper", {3: 78, 4: 754}), ("perfect", {4: 228})])
def test_two_fault(lattice, sizes, tmp_path):
    rows, report = table("two-fault", tmp_path, lattice=lattice)
    assert Counter(rows["size"]) == sizes
    assert rows["proved"].dtype == bool
    assert (rows[rows["endpoint_rigid"]]["size"] == 4).all()
    assert rows["endpoint_rigid"].all() == (lattice == "perfect")
    assert (report.rows, report.unproved) == (len(rows), 0)


@pytest.mark.parametrize("lattice", ["paper", "perfect"])
def test_multi_fault_rows_agree_with_the_reference(lattice, tmp_path):
    rows, report = table("multi-fault", tmp_path, lattice=lattice, **SMALL)
    assert list(rows["instance"]) == list(range(90))
    assert set(rows.groupby(["t", "q", "mode"]).size()) == {4, 5}
    for row in rows.itertuples():
        failed, hosts = json.loads(row.failed), json.loads(row.replacements)
        served = reference.multiplicity_histogram(row.t, failed, hosts)
        assert json.loads(row.multiplicities) == [served.get(m + 1, 0) for m in range(max(served))]
        assert (len(failed), len(hosts), row.saving) == (row.q, row.size, 2 * row.q - row.size)
        assert row.p2 - row.p3 + row.p4 == row.overlap == row.excess + row.q * row.t**2
        assert (row.uncovered, row.residual, row.p_higher) == (0, 0, "[]")
    assert "unpublished" in report.summary


@pytest.mark.exhaustive
@pytest.mark.parametrize(("lattice", "best"), [("paper", [2, 4, 5, 7]), ("perfect", [1, 2, 2, 3])])
def test_the_whole_multi_fault_audit(lattice, best, tmp_path):
    rows = pd.read_csv(paper.audit("multi-fault", tmp_path, lattice=lattice).table)
    assert len(rows) == 19_400
    assert rows["proved"].all()
    assert list(rows.groupby("q")["saving"].max()) == best


def test_the_default_design_has_19400_instances():
    settings = Settings("multi-fault", "paper", tuple(range(2, 13)), None, (3, 4, 5, 6), 19_400, 0)
    assert Counter(batch[-1] for batch in _multi_fault.batches(settings)) == {88: 180, 89: 40}


def test_modes_are_as_documented():
    def touching(cells):
        return [(p, q) for p, q in combinations(cells, 2) if reference.distance(p, q) == 1]

    for seed in range(50):
        drawn = {mode: list(draw(Random(seed), 5)) for mode, draw in _multi_fault.MODES.items()}
        assert {len(set(cells)) for cells in drawn.values()} == {5}
        assert all(touching(drawn["clustered"][:k])[k - 2 :] for k in range(2, 6))
        assert any(
            not any(a * i + b * j for i, j in drawn["line"]) for a, b in [(1, 0), (0, 1), (1, 1)]
        )
        assert touching(drawn["pair-plus"])
        assert any(len(touching(three)) == 3 for three in combinations(drawn["triangle"], 3))
        assert max(reference.distance(drawn["random-local"])) <= 2


def test_a_bad_cover_shows_in_its_row(monkeypatch):
    plan = replace(ejcore.repair(3, [(0, 0)]), replacements=((-1, 0),))
    monkeypatch.setattr(_rows, "repair", lambda *_, **__: plan)
    values = _rows.repair_row(Settings("census", "perfect", (3,), None), 3, [(0, 0)])
    row = dict(zip(_rows.REPAIR_COLUMNS, values, strict=True))
    assert (row["uncovered"], row["residual"]) == (7, 9)


def test_seeds_give_different_instances(tmp_path):
    first, second = (table("multi-fault", tmp_path / str(s), seed=s, **SMALL)[0] for s in (0, 1))
    assert (first["failed"] != second["failed"]).sum() > 45


def test_census(tmp_path):
    rows, report = table("census", tmp_path, radii=[1, 2])
    at_two = rows[rows["t"] == 2]
    assert list(at_two.groupby("q").size()) == [1, 1, 3, 10, 33, 147]
    assert Counter(at_two[at_two["q"] == 6]["size"]) == {9: 20, 10: 105, 11: 21, 12: 1}
    assert "[[0,0],[0,1],[0,2],[1,1],[2,0],[2,1]]: 10 at t = 1; 9 at t = 2" in report.summary


@pytest.mark.parametrize(("lattice", "turns"), [("perfect", range(6)), ("paper", (0, 3))])
def test_shapes_are_those_found_by_adding_cells_anywhere(lattice, turns):
    def name(cells):
        images = []
        for turn in range(6):
            i0, j0 = min(cells)
            if turn in turns:
                images.append(tuple(sorted((i - i0, j - j0) for i, j in cells)))
            cells = [(-j, i + j) for i, j in cells]
        return min(images)

    shapes = {((0, 0),)}
    for size in range(2, 7):
        shapes = {
            name([*shape, cell])
            for shape in shapes
            for member in shape
            for cell in reference.ball(1, member)
            if cell not in shape
        }
        assert sorted(connected_shapes(lattice, size)) == sorted(shapes)


@pytest.mark.parametrize("t", [2, 3, 9])
def test_neighbouring_cells_are_the_six_nearest_resources(t):
    for lattice, placement in [("paper", Placement.paper(t)), ("perfect", Placement(t))]:
        near = resources_at(lattice, t, reference.ball(1))
        others = [p for p in reference.ball(3 * t) if p in placement and p not in near]
        assert all(p in placement for p in near)
        assert max(reference.distance(near)) <= min(reference.distance(others), default=3 * t)


def test_unproved_rows_are_marked_and_left_out_of_the_summary(tmp_path):
    rows, report = table("census", tmp_path, sizes=[5], radii=[9], time_limit=0)
    assert rows["proved"].equals(rows["size"] == rows["lower_bound"])
    assert report.unproved == (~rows["proved"]).sum() > 0
    assert f"{report.unproved} unproved" in report.summary
    assert not rows["uncovered"].any()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize(("name", "settings"), [("multi-fault", SMALL), ("census", {"radii": [2]})])
def test_rows_do_not_depend_on_the_workers(name, settings, tmp_path, monkeypatch):
    monkeypatch.setattr(_workers, "BATCHES_IN_FLIGHT", 3)
    with ThreadPoolExecutor(3) as threads:
        ways = [{"jobs": 1}, {"jobs": 3}, {"executor": threads}]
        reports = [
            paper.audit(name, tmp_path / str(n), **settings, **w) for n, w in enumerate(ways)
        ]
        assert threads.submit(abs, -1).result() == 1  # it is left running
    assert len({report.table.read_bytes() for report in reports}) == 1


def test_a_worker_of_another_version_is_refused():
    with pytest.raises(EJError, match="a worker has ejcore"):
        _run._solve_batch("0.0.0", Settings("two-fault", "paper", (2,), None), 2)


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("three-fault", {}, "no audit 'three-fault'"),
        ("census", {"lattice": "square"}, "lattice must be"),
        ("census", {"seed": 1}, "takes no seed"),
        ("census", {"radii": []}, "cannot be empty"),
        ("census", {"radii": 3}, "must be a collection"),
        ("census", {"radii": count(1)}, "limit of 1,000"),
        ("census", {"sizes": [15]}, "limit of 14"),
        ("one-fault", {"radii": [10**6]}, "limit of 500"),
        ("multi-fault", {"sizes": [2]}, "at least 3"),
        ("multi-fault", {"instances": 1.5}, "must be an integer"),
        ("two-fault", {"time_limit": -1}, "at least 0 seconds"),
        ("two-fault", {"jobs": 0}, "at least 1"),
        ("two-fault", {"jobs": 10**6}, "limit"),
        ("two-fault", {"executor": "dask"}, "must be an Executor"),
        ("two-fault", {"executor": ThreadPoolExecutor(), "jobs": 2}, "cannot go with"),
    ],
)
def test_bad_settings_are_refused_before_anything_is_written(name, settings, message, tmp_path):
    with pytest.raises(EJError, match=message):
        paper.audit(name, tmp_path / "out", **settings)
    assert not (tmp_path / "out").exists()


def test_the_command_writes_a_manifest_and_prints_a_summary(tmp_path, capsys):
    words = "audit multi-fault --radii 2..3,1e6 --sizes 3 --instances 20 --seed 7 --jobs 1"
    assert main([*words.split(), "--time-limit", "inf", "--out", str(tmp_path)]) == 0
    printed = capsys.readouterr()
    assert "20 rows, all proved" in printed.out
    assert printed.err == ""
    manifest = json.loads((tmp_path / "multi-fault.manifest.json").read_text())
    expected = {"format": "ejcore-audit/1", "version": ejcore.__version__, "lattice": "perfect"}
    expected |= {"radii": [2, 3, 10**6], "seed": 7, "time_limit": None, "complete": True}
    assert expected.items() <= manifest.items()


@pytest.mark.parametrize("radii", ["3..1", "1-3", "", "1..", "1..100000000000"])
def test_the_command_refuses_bad_ranges(radii, tmp_path, capsys):
    assert main(["audit", "census", "--radii", radii, "--out", str(tmp_path)]) == 2
    assert "radii" in capsys.readouterr().err


def test_a_terminal_gets_a_progress_bar(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert (
        main(["audit", "two-fault", "--radii", "2..4", "--jobs", "1", "--out", str(tmp_path)]) == 0
    )
    assert "3/3" in capsys.readouterr().err
