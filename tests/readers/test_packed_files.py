import bz2
import gzip
import io
import json
import lzma
import os
import sys
import threading
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from ejcore import InputError, LimitError, MissingExtraError, Network, read_nodes
from ejcore.cli import main
from ejcore.readers import read_links, read_machine, read_text
from ejcore.readers._packed import MAX_BYTES

NODES = [(0, 0), (5, 4), (-4, 9)]


def npy(array, **options):
    np.save(file := io.BytesIO(), array, **options)
    return file.getvalue()


def xlsx(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def edited(workbook, old, new):
    with zipfile.ZipFile(io.BytesIO(workbook)) as source:
        members = {name: source.read(name) for name in source.namelist()}
    assert any(old in member for member in members.values())
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for name, member in members.items():
            copy.writestr(name, member.replace(old, new))
    return file.getvalue()


def from_pandas(table):
    table.to_excel(file := io.BytesIO())
    return file.getvalue()


def read(data):
    return read_nodes(io.BytesIO(data))


FILES = {
    "gz": lambda: gzip.compress("y;x\r\n0;0\r\n4;5\r\n9;-4".encode("utf-16")),
    "joined gz": lambda: gzip.compress(b"0,0\n5,4\n") + gzip.compress(b"-4,9\n"),
    "npy": lambda: npy(NODES),
    "npy of floats, by column": lambda: npy(np.asfortranarray(NODES, ">f4")),
    "npy with names": lambda: npy(np.rec.fromrecords([p[::-1] for p in NODES], names="y,x")),
    "npy.gz": lambda: gzip.compress(npy(NODES)),
    "xlsx": lambda: xlsx(NODES),
    "xlsx from pandas": lambda: from_pandas(pd.DataFrame(NODES, columns=["x", "y"])[["y", "x"]]),
    "xlsx with a margin": lambda: xlsx([[], *([None, None, x, y] for x, y in NODES)]),
    "xlsx with a node a cell": lambda: xlsx([[f"{x},{y}"] for x, y in NODES]),
    "xlsx with notes": lambda: xlsx(
        [["Saved on 2026-01-02 by version 3"]],
        [["Rack 7"], [], ["note", "X", "Y"], ["a,\nb", 0, 0], [None, "5", 4.0], [True, -4, 9]],
    ),
    "xlsx that understates its size": lambda: edited(xlsx(NODES), b'"A1:B3"', b'"A1:B1"'),
    "xlsx with a formula": lambda: edited(
        xlsx([(0, 0), ("=2+3", 4), (-4, 9)]), b"<f>2+3</f><v", b"<f>2+3</f><v>5</v><x"
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_each_file_gives_the_same_nodes(name):
    assert read(FILES[name]()) == NODES


def test_labels_links_and_machines():
    torus, links = Network.torus(4, 4), [((0, 0), (1, 0))]
    assert read_nodes(io.BytesIO(npy([1, 6])), torus, labels=True) == [(1, 0), (2, 1)]
    assert read_links(io.BytesIO(npy(links))) == links
    assert read_links(io.BytesIO(xlsx([[0, 0, 1, 0]]))) == links
    machine = gzip.compress(b'{"width": 2, "height": 2, "chips": [[1, 0, {}]]}')
    assert read_machine(io.BytesIO(machine)) == Network.of([(1, 0)], axes=120)
    assert read(npy(np.empty((0, 2)))) == read(xlsx()) == []


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: npy([[0, 0], [5.5, 4]]), "line 2: x is '5.5'"),
        (lambda: npy([[np.nan, np.nan], [5, 4]]), "line 1: x is 'nan'"),
        (lambda: npy([[0, 5, -4], [0, 4, 9]]), "3 unnamed columns"),
        (lambda: npy(np.zeros((2, 3, 2))), r"shape \(2, 3, 2\)"),
        (lambda: npy(np.array(NODES, object)), "pickled"),
        (lambda: xlsx([["x", "y", "note"], [0, 0, "a\nb"], [], [5]]), "line 4: y is missing"),
        (lambda: xlsx([[0, 0], ["=2+3", "=2+2"]]), "cell A2: the formula has no saved result"),
        (lambda: xlsx(NODES, [["and 6,5 too"]]), "numbers on the sheets"),
        (lambda: xlsx(NODES, NODES), "numbers on the sheets"),
        (lambda: gzip.compress(gzip.compress(b"0,0")), "compressed twice"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(InputError, match=cause):
        read(make())


def test_another_archive_is_named_as_one():
    np.savez(file := io.BytesIO(), NODES)
    with pytest.raises(InputError, match=r"an archive, but no \.xlsx"):
        read(file.getvalue())


@pytest.mark.parametrize("name", ["gz", "npy", "xlsx"])
def test_a_cut_off_file_gives_no_nodes(name):
    data = FILES[name]()
    for length in range(6, len(data), 1 + len(data) // 100):
        with pytest.raises(InputError, match="damaged or cut-off"):
            read(data[:length])


@pytest.mark.parametrize(
    "make",
    [
        lambda: gzip.compress(b" " * 2**20) * (MAX_BYTES // 2**20 + 1),
        lambda: npy(NODES).replace(b"(3, 2), }" + b" " * 12, b"(3000000000000, 2), }"),
        lambda: edited(xlsx(NODES), b'<row r="3"', b" " * MAX_BYTES + b'<row r="3"'),
    ],
    ids=["gz", "npy", "xlsx"],
)
def test_the_limit_is_on_what_a_file_unpacks_to(make):
    data = make()
    assert len(data) < MAX_BYTES // 100
    for reader in read_nodes, read_machine, read_text:
        with pytest.raises(LimitError, match="unpacks past the limit of 64 MiB"):
            reader(io.BytesIO(data))


def test_a_workbook_needs_its_extra(monkeypatch):
    data = xlsx(NODES)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(MissingExtraError, match="pip install openpyxl"):
        read(data)


def test_other_compressions():
    text = b"0,0\n5,4\n-4,9\n"
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("nodes.csv", text)
    assert read(bz2.compress(text)) == read(lzma.compress(text)) == read(file.getvalue()) == NODES


def test_a_workbook_that_cannot_be_read_whole_is_not_empty():
    transitional = b"schemas.openxmlformats.org/spreadsheetml/2006/main"
    with pytest.raises(InputError, match="Strict Open XML"):
        read(edited(xlsx(NODES), transitional, b"purl.oclc.org/ooxml/spreadsheetml/main"))
    with pytest.raises(InputError, match="a sheet is missing"):
        read(edited(xlsx(NODES), b"worksheets/sheet2.xml", b"worksheets/gone.xml"))


def test_a_formula_counts_as_zero_only_if_it_was_calculated():
    book = edited(xlsx([("=1-1", 4)]), b"<f>1-1</f><v", b"<f>1-1</f><v>0</v><x")
    with pytest.raises(InputError, match=r"cell A1: .* never calculated"):
        read(book)
    assert read(edited(book, b'fullCalcOnLoad="1"', b"")) == [(0, 4)]


@pytest.mark.skipif(os.name == "nt", reason="pipes there always block")
@pytest.mark.parametrize("blocks", [True, False])
@pytest.mark.parametrize(("mode", "buffering"), [("rb", 0), ("rb", -1), ("r", -1)])
def test_a_pipe_is_read_to_its_end(mode, buffering, blocks):
    out, into = os.pipe()
    os.set_blocking(out, blocks)
    os.write(into, b"0,0\n3,4")
    rest = threading.Timer(0.05, lambda: (os.write(into, b"5\n"), os.close(into)))
    rest.start()
    with os.fdopen(out, mode, buffering) as pipe:
        assert read_nodes(pipe) == [(0, 0), (3, 45)]
        assert os.get_blocking(out) == blocks
    rest.join()


@pytest.mark.skipif(os.name == "nt", reason="pipes there always block")
def test_watch_waits_for_the_rest_of_a_line(monkeypatch, capsys, tmp_path):
    out, into = os.pipe()
    os.set_blocking(out, False)
    os.write(into, b"dead 3,4")
    rest = threading.Timer(0.3, lambda: (os.write(into, b"5\n"), os.close(into)))
    rest.start()
    with os.fdopen(out) as pipe:
        monkeypatch.setattr("sys.stdin", pipe)
        assert main(["watch", "-t", "2", "--state", str(tmp_path / "state")]) == 0
    rest.join()
    assert len(capsys.readouterr().out.splitlines()) == 1
    assert json.loads((tmp_path / "state").read_text())["dead"] == [[3, 45]]


def test_a_folder_in_an_archive_is_no_file():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.mkdir("lists")
    with pytest.raises(InputError, match="is an archive"):
        read(file.getvalue())
    with zipfile.ZipFile(file, "a") as archive:
        archive.writestr("lists/nodes.csv", "0,0\n5,4\n-4,9\n")
    assert read(file.getvalue()) == NODES
