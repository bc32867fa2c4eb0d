"""Unpacks compressed files, and writes .xlsx and .npy as CSV, so that one parser reads them all."""

import csv
import importlib
import io
import math
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

import numpy as np

from ejcore._support import show
from ejcore.errors import EJError, InputError, LimitError, MissingExtraError
from ejcore.readers._titles import may_hold_list

MAX_BYTES = 64 * 2**20
MAX_LINES = 4_000_000

_COMPRESSED = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY&SY": "bz2", rb"\xfd7zXZ": "lzma"}
_TABLE = re.compile(r'^[^"\n,]*+,[^\n,].*\n[^"\n,]*+,[^\n,]', re.MULTILINE)  # two rows of two cells
_BREAK = re.compile(r"\r?\n|\r")
# XlsxWriter saves 0 for each formula, and asks the spreadsheet to calculate them on opening.
_NOT_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"|calcOnSave="(?:0|false)"')


def unpacked(contents: bytes, name: str, has_names: bool) -> bytes | str:
    """A file is known by how it starts, whatever it is called."""
    if module := next((m for start, m in _COMPRESSED.items() if re.match(start, contents)), None):
        library = importlib.import_module(module)  # only now, as some Pythons lack bz2 or lzma
        with _reading(name, "compressed file"), library.open(io.BytesIO(contents)) as file:
            contents = file.read(MAX_BYTES + 1)
        _check_size(len(contents), name)
    if contents.startswith(b"\x93NUMPY"):
        with _reading(name, "NumPy array"):
            return _csv(_array_rows(contents, name), name)
    if contents.startswith(b"PK\x03\x04"):
        import zipfile  # which takes as long to load as a hundred small repairs

        with _reading(name, "workbook"), zipfile.ZipFile(io.BytesIO(contents)) as archive:
            # A member is never unpacked past the size that it states.
            _check_size(sum(member.file_size for member in archive.infolist()), name)
            files = (each for each in archive.namelist() if not each.endswith("/"))
            members = [each for each in files if not each.startswith("__MACOSX/")]
            if "[Content_Types].xml" in members:
                book = next((each for each in members if each.endswith("workbook.xml")), None)
                if book:
                    return _one_sheet(_sheets(contents, archive.read(book), name), name, has_names)
            if len(members) != 1 or members[0].endswith(".npy"):
                raise InputError(f"{name} is an archive, but no .xlsx; unpack it, or save as CSV")
            return archive.read(members[0])
    return contents


@contextmanager
def _reading(name: str, what: str) -> Iterator[None]:
    try:
        yield
    except EJError:
        raise
    except Exception as error:  # none of these libraries says what a damaged file makes it raise
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise InputError(f"{name} is a damaged or cut-off {what}: {cause!r}") from None


def _check_size(size: int, name: str, lines: int = 0) -> None:
    if size > MAX_BYTES:
        raise LimitError(f"{name} unpacks past the limit of {MAX_BYTES // 2**20} MiB on a file")
    if lines > MAX_LINES:
        raise LimitError(f"{name} unpacks past the limit of {MAX_LINES:,} lines in a file")


def _csv(rows: Iterable[Sequence[Any]], name: str) -> str:
    """A line for each row, so that a message's line is the sheet's row."""
    text, size = io.StringIO(), 0
    writer = csv.writer(text, lineterminator="\n")
    for count, row in enumerate(rows, 1):
        cells = ["" if cell is None else _BREAK.sub(" ", str(cell)) for cell in row]
        _check_size(size := size + len(cells) + sum(map(len, cells)), name, count)
        writer.writerow(cells if any(cells) else [])
    return text.getvalue()


def _array_rows(contents: bytes, name: str) -> Iterator[Sequence[Any]]:
    # NumPy allocates what the header claims, so that is checked first.
    file, formats = io.BytesIO(contents), np.lib.format
    is_first = formats.read_magic(file) == (1, 0)
    read_header = formats.read_array_header_1_0 if is_first else formats.read_array_header_2_0
    shape, _, dtype = read_header(file)
    _check_size(math.prod(shape) * max(dtype.itemsize, 1), name, max(shape, default=0))
    if dtype.hasobject:
        raise InputError(f"{name} holds pickled objects, which are never loaded; save integers")
    if not shape or (len(shape) > 2 and shape[1:] != (2, 2)):
        raise InputError(f"{name} has shape {show(shape)}, not a row for each node or link")
    array = np.load(io.BytesIO(contents), allow_pickle=False)
    if dtype.names:
        yield dtype.names
        yield from (row.item() for row in array.ravel())
    else:
        yield from (row.tolist() for row in array.reshape(len(array), math.prod(shape[1:])))


def _sheets(contents: bytes, book: bytes, name: str) -> dict[str, str]:
    """Each sheet as CSV, by its title. `book` is the part of the workbook that lists them."""
    if b"purl.oclc.org/ooxml" in book:
        raise InputError(f"{name} is a Strict Open XML workbook; save it as a plain .xlsx or CSV")
    try:
        from openpyxl import load_workbook
    except ImportError as error:
        raise MissingExtraError(f"reading {name} needs openpyxl: pip install openpyxl") from error
    with (
        warnings.catch_warnings(action="ignore"),  # about styles and such, which are not read
        closing(load_workbook(io.BytesIO(contents), read_only=True, data_only=True)) as values,
        closing(load_workbook(io.BytesIO(contents), read_only=True)) as formulas,
    ):
        # openpyxl passes over a sheet that it cannot find.
        if len(values.sheetnames) < max(len(re.findall(rb"<(?:\w+:)?sheet\s", book)), 1):
            raise InputError(f"{name} is a damaged workbook: a sheet is missing")
        unsaved = (None, 0) if _NOT_CALCULATED.search(book) else (None,)
        texts, size = {}, 0
        for sheet in values.worksheets:
            text = _csv(_sheet_rows(sheet, formulas[sheet.title], unsaved, name), name)
            _check_size(size := size + len(text), name)
            texts[sheet.title] = text
    return texts


def _one_sheet(texts: dict[str, str], name: str, has_names: bool) -> str:
    """The text of the only sheet that is more than notes."""
    full = [title for title, text in texts.items() if may_hold_list(text)]
    if has_names:
        tables = [title for title, text in texts.items() if _TABLE.search(_without_margin(text))]
        lists = [title for title, text in texts.items() if "\n" in text.strip()]
        full = list(dict.fromkeys(full + tables)) or lists
    if len(full) > 1:
        what = "rows" if has_names else "numbers"
        raise InputError(f"{name} has {what} on the sheets {show(full)}; keep only one")
    return _without_margin(texts[full[0]] if full else next(filter(str.strip, texts.values()), ""))


def _sheet_rows(
    values: Any, formulas: Any, unsaved: tuple[int | None, ...], name: str
) -> Iterator[Sequence[Any]]:
    for sheet in values, formulas:
        sheet.reset_dimensions()  # some programs state too small a sheet
    for cells, written in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        for cell, formula in zip(cells, written, strict=True):
            # A result that is empty text has another type.
            if formula.data_type == "f" and cell.value in unsaved and cell.data_type == "n":
                raise InputError(
                    f"{name}, cell {formula.coordinate}: the formula has no saved result, as it "
                    "was never calculated; open the workbook in a spreadsheet and save it"
                )
        yield [cell.value for cell in cells]


def _without_margin(text: str) -> str:
    """A table need not start in column A."""
    lines = text.split("\n")
    margin = min((len(line) - len(line.lstrip(",")) for line in lines if line), default=0)
    return "\n".join(line[margin:] for line in lines)
