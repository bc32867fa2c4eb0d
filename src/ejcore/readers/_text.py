"""Gets the text out of a file, whatever its packing, encoding and line ends."""

import codecs
import os
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any, TypeAlias

from ejcore._support import checks, warn
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.readers._lines import DOUBTS, Unreadable
from ejcore.readers._packed import MAX_BYTES, MAX_LINES, unpacked

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

MAX_RESULT_BYTES = 512 * 2**20
MAX_DOUBTS = 5

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}
_NOT_TEXT = {
    (b"\xd0\xcf\x11\xe0",): "an .xls or encrypted workbook; save the sheet as .xlsx or CSV",
    (b"PAR1", b"ARROW1"): "a Parquet or Arrow file; load it as a data frame, or save it as CSV",
    (b"\x1f\x8b", b"\xfd7zXZ"): "compressed twice; unpack it first",
    (b"BZh", b"\x28\xb5\x2f\xfd"): "compressed, but not by gzip, bzip2 or xz; unpack it first",
}
# Western text has no run of three accented letters, and none of the bytes that its code page lacks.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]")
_WESTERN = {code: bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(128, 160)}
_LINE_END = re.compile("[\x85\u2028\u2029]")
_QUOTING = re.compile(r'\s*+(?:<|[\[{][^"]*+")')  # XML, or JSON with a string
_FENCE = re.compile(r"^```[a-z]*$", re.MULTILINE)  # comes along with a list copied from Markdown
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
# What ejcore itself writes, and what reads it.
_RESULT = re.compile(r'"format"\s*:\s*"ejcore-(placed|plan|cover|rule|controller)/')
_RESULTS = {
    "placed": ("a result of place", "--placement (Placed.from_json)"),
    "plan": ("a result of repair", "ejcore verify (Plan.from_json)"),
    "cover": ("a result of cover", "ejcore verify (Cover.from_json)"),
    "rule": ("a rule", "ejcore verify (Rule.from_json)"),
    "controller": ("a controller's state", "ejcore watch --state (Controller.from_json)"),
}


@contextmanager
def reading(source: Source, wanted: str, *, has_names: bool = False) -> Iterator[str]:
    """The text of the source. Whatever is found wrong with it gets the source's name."""
    text, where = read_text(source, has_names=has_names), name_of(source)
    doubts: list[tuple[int, str]] = []
    token = DOUBTS.set(doubts)
    try:
        yield text
    except (Unreadable, InputError, InputTypeError) as error:
        if found := _RESULT.search(text):
            kind, reader = _RESULTS[found[1]]
            raise InputError(f"{where} is {kind}, not {wanted}; {reader} reads it") from None
        if isinstance(error, Unreadable) and error.line:
            where += f", line {error.line}" + (f", column {error.column}" if error.column else "")
        is_limit = isinstance(error, LimitError) or isinstance(error.__cause__, LimitError)
        raise (LimitError if is_limit else InputError)(f"{where}: {error}") from None
    finally:
        DOUBTS.reset(token)
    for line, remark in (doubts := list(dict.fromkeys(doubts)))[:MAX_DOUBTS]:
        warn(f"{where}, line {line}: {remark}" if line else f"{where}: {remark}")
    if doubts[MAX_DOUBTS:]:
        warn(f"{where}: {len(doubts) - MAX_DOUBTS:,} more such warnings are left out")


def name_of(source: Source) -> str:
    """What a message calls the source."""
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fspath(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "the file"


def read_text(source: Source, *, has_names: bool = False) -> str:
    """The whole text, with plain line ends. The string "-" stands for standard input.

    With `has_names`, a workbook's sheet may hold the data although it has no numbers.
    """
    name = name_of(source)
    try:
        contents = _contents(source)
        if len(contents) > MAX_BYTES:
            raise LimitError(f"{name} is past the limit of {MAX_BYTES // 2**20} MiB on a file")
        if isinstance(contents, bytes):
            contents = unpacked(contents, name, has_names)
        text = contents if isinstance(contents, str) else _decode(contents, name, has_names)
    except UnicodeDecodeError as error:
        raise InputError(f"{name} is not valid {error.encoding}: {error.reason}") from None
    if "\0" in text:
        raise InputError(f"{name} is not text: it holds a zero byte")
    for line_end in "\n\r":  # counted first, since replacing them takes much longer
        if text.count(line_end) > MAX_LINES:
            raise LimitError(f"{name} is past the limit of {MAX_LINES:,} lines in a file")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = _INVISIBLE.sub("", text)
        # Unicode's other line ends are characters like any other, unless the text has only them.
        if "\n" not in text.strip() and not _QUOTING.match(text):
            text = _LINE_END.sub("\n", text)
    if "```" in text:
        text = _FENCE.sub("", text)
    return text.removesuffix("\x1a")  # Ctrl-Z ends a file that DOS tools have joined


def read_result(source: str | os.PathLike[str]) -> str:
    """The text of a stored result, which holds its whole graph and so may be longer than a list."""
    if source != "-" and (path := Path(source)).is_file() and path.stat().st_size > MAX_BYTES:
        with path.open("rb") as file:
            if b'"format": "ejcore-' in file.peek(64)[:64]:
                if len(contents := file.read(MAX_RESULT_BYTES + 1)) > MAX_RESULT_BYTES:
                    limit = f"{MAX_RESULT_BYTES // 2**20} MiB on a stored result"
                    raise LimitError(f"{name_of(source)} is past the limit of {limit}")
                return contents.decode(errors="replace")
    return read_text(source)


@contextmanager
def blocking(stream: Any) -> Iterator[None]:
    """Make reads wait for what is still to come, where a parent left its pipe non-blocking."""
    with ExitStack() as stack:
        with suppress(AttributeError, OSError, ValueError):  # not every stream has a descriptor
            if not os.get_blocking(descriptor := stream.fileno()):
                os.set_blocking(descriptor, True)
                stack.callback(os.set_blocking, descriptor, False)
        yield


def _contents(source: Source) -> bytes | str:
    if isinstance(source, str) and source == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        source = getattr(sys.stdin, "buffer", sys.stdin)
    if isinstance(source, str | os.PathLike):
        if not os.fspath(source) or "\0" in str(source):
            raise InputError(f"{checks.show(source)} cannot be the name of a file")
        with Path(source).open("rb") as file:
            return _to_the_end(file)
    if not hasattr(source, "read"):
        raise InputTypeError(f"expected a path or an open file, not {checks.show(source)}")
    return _to_the_end(source)


def _to_the_end(file: Any) -> bytes | str:
    """One read of an unbuffered pipe gives only what has come so far."""
    is_terminal = hasattr(file, "isatty") and file.isatty()  # which would want a second Ctrl-D
    with blocking(file):
        parts = [file.read(MAX_BYTES + 1)]
        size = len(parts[0])
        while parts[-1] and size <= MAX_BYTES and not is_terminal:
            parts.append(file.read(MAX_BYTES + 1 - size))
            size += len(parts[-1])
    return ("" if isinstance(parts[0], str) else b"").join(parts)


def _decode(contents: bytes, name: str, has_names: bool) -> str:
    for starts, kind in _NOT_TEXT.items():
        if contents.startswith(starts):
            raise InputError(f"{name} is not text: it is {kind}")
    for marks, encoding in _MARKS.items():
        if contents.startswith(marks):
            return contents.decode(encoding)
    even, odd = contents[0::2].count(0), contents[1::2].count(0)
    if max(even, odd) > len(contents) // 4:  # UTF-16 with no mark
        return contents.decode("utf-16-be" if even > odd else "utf-16-le")
    try:
        return contents.decode("utf-8")
    except UnicodeDecodeError:
        contents = contents.removeprefix(codecs.BOM_UTF8)
    # The Windows code pages agree on digits, separators and dashes, but not on letters.
    if has_names and _NOT_WESTERN.search(contents):
        warn(f"{name} is read as Windows-1252, which may garble its names; save it as UTF-8")
    # Bytes that the code page lacks stay distinct, or two names could become one.
    return contents.decode("latin-1").translate(_WESTERN)
