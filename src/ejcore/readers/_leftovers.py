"""Accounts for the columns beside the nodes, which may say that a row is not meant."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ejcore._support import counted, headings, show
from ejcore._support.headings import FLAG_WORDS, LIST_WORDS, denials, has_word, words_of
from ejcore.errors import InputError, InputTypeError
from ejcore.readers._lines import Entry, Unreadable, doubt
from ejcore.readers._table import Table


class ColumnChoice(NamedTuple):
    """What the caller has said about a list."""

    columns: tuple[str, ...] = ()
    role: str = ""  # such as "existing": a column of flags of this name picks the rows


NO_CHOICE = ColumnChoice()


def checked_columns(columns: Any) -> tuple[str, ...]:
    """The argument `columns`: names or numbers, in a sequence or as "A,B"."""
    names = columns.split(",") if isinstance(columns, str) else () if columns is None else columns
    if not isinstance(names, Iterable) or isinstance(names, set | bytes):
        raise InputTypeError(f"columns must be a sequence of names, not {show(columns)}")
    return tuple(str(name).strip() for name in names)


def checked_length(length: Any) -> Any:
    """The argument `length`: a column's name or number, as text, or else None or False."""
    if length is None or length is False:
        return length
    if type(length) is not int and not isinstance(length, str):
        raise InputTypeError(f"length must name a column or an attribute, not {show(length)}")
    return str(length)


def check_count(columns: Sequence[str], counts: Collection[int], wanted: str) -> None:
    if columns and len(columns) not in counts:
        raise InputError(f"columns (--columns) must name {wanted}, not {show(list(columns))}")


def are_flags(table: Table, place: int) -> bool:
    """Whether a column is no list of the nodes 0 and 1, since it repeats them or is named so."""
    name, cells = table.names[place], table.column(place)
    return bool(denials(name, cells)) and (len(cells) > 2 or has_word(name, FLAG_WORDS))


def listed_entries(table: Table, choice: ColumnChoice, width: int) -> Iterable[Entry]:
    """The rows that a list means. A column that is chosen after the first `width` picks them."""
    names, picking = table.names, list(table.columns[width:])
    table.columns = table.columns[:width]
    others = [i for i in range(len(names)) if i not in table.columns and (names[i] or i)]
    is_alone = len(others) == 1
    others = [i for i in others if denials("", table.column(i), is_flag=True) is not None]
    others = picking if choice.columns else others
    cells: dict[int, set[str]] = {place: set() for place in others}
    for _, columns in table.blocks(others) if others else ():
        for seen, column in zip(cells.values(), columns, strict=True):
            seen.update(column)
    picking = picking or [i for i in others if _stems(names[i]) == _stems(choice.role) != set()]
    for place in picking:
        if (denied := denials(names[place], cells[place], is_flag=True)) is not None:
            if choice.columns or cells[place] - {""}:
                return _picked(table, place, denied)
        elif choice.columns:
            raise table.head.refusal(f"has more than flags in {table.called([place])}")
    for place in others:
        if cells[place] - {""} and denials(names[place], cells[place]):
            _question_flags(table, place, is_alone, choice.role)
    return table.entries()


def _stems(name: str) -> set[str]:
    """The same for is_spare, "Spare site" and --spares."""
    stems = {word.removesuffix("s") for word in words_of(name) if word != "is"}
    return {"failed"} if stems == {"file"} else stems - headings.NODE_WORDS - {"link"}


def _picked(table: Table, flags: int, denied: set[str]) -> Iterator[Entry]:
    for numbers, (marks, *columns) in table.blocks([flags, *table.columns]):
        for number, mark, *cells in zip(numbers, marks, *columns, strict=True):
            if mark not in denied:
                yield number, cells, table.axes


def _question_flags(table: Table, place: int, is_alone: bool, role: str) -> None:
    def option(*places: int) -> str:
        keys = ",".join(map(table.key, places))
        return f"--columns {role}={keys}" if role else f"columns={keys!r}"

    cause = f"{table.called([place])} holds flags"
    fix = f"{option(*table.columns, place)} reads those marked, and {option(*table.columns)} all"
    name = table.names[place]
    if is_alone and (has_word(name, LIST_WORDS) or name in ("", "0", "x")):  # or a saved mask
        raise Unreadable(table.head.number, f"{cause}, so not every row is meant; {fix}")
    doubt(table.head.number, f"{cause}, but every row is read; {fix}")


def check_not_mask(nodes: list[Any], order: int) -> None:
    """A column of 0 and 1 alone would name those two nodes again and again."""
    if len(nodes) > 2 and set(nodes) <= {0, 1}:
        cause = f"its {counted(len(nodes), 'row')} hold only 0 and 1, as flags do"
        if len(nodes) == order:
            raise InputError(f"{cause}; list the nodes themselves, or put them in another column")
        doubt(0, f"{cause}, but are read as nodes")
