"""Finds the links in a data frame, by the same names of columns as in a file."""

from itertools import islice
from typing import Any, NamedTuple

from ejcore._support import checks, headings, show
from ejcore.errors import InputError

SAMPLE = 1000  # so many cells show what a column holds


class LinkColumns(NamedTuple):
    ends: tuple[Any, Any]  # the cells of two columns
    others: list[tuple[Any, Any]]  # the name and the cells of each other column


def link_columns(frame: Any, what: str, length: Any = None) -> LinkColumns:
    """The ends may be in the index, as OSMnx keeps them. They are never in the column `length`."""
    is_index = hasattr(type(frame), "levels")
    index = frame if is_index else getattr(frame, "index", None)
    names = getattr(index, "names", ())
    levels = [(name, index.get_level_values(i)) for i, name in enumerate(names)]  # type: ignore[union-attr]
    columns = [] if is_index else checks.columns_of(frame)
    free = [column for column in columns if length is None or column[0] != length]
    both = free + [level for level in levels if level[0] is not None]
    ends = _paired(free) or _paired(both)
    if not ends and len(levels) > 1 and all(map(_is_detail, free)):
        ends = levels[:2]
    if not ends and len(free) == 2 and not any(map(_is_detail, free)):
        ends = free
    if not ends and (places := headings.end_columns([str(name) for name, _ in both])):
        ends = [both[place] for place in places]
    if len(ends := ends or free) != 2:
        raise InputError(
            f"{what} must have two columns of nodes, such as source and target, not "
            f"{show([name for name, _ in columns or levels])}"
        )
    others = [column for column in columns if not any(column is end for end in ends)]
    return LinkColumns((ends[0][1], ends[1][1]), others)


def _paired(columns: list[tuple[Any, Any]]) -> list[tuple[Any, Any]]:
    pairs = headings.paired_ends([str(name) for name, _ in columns])
    return [columns[place] for pair in pairs[:1] for place in pair]


def _is_detail(column: tuple[Any, Any]) -> bool:
    """Whether its name or its fractions show that it holds no nodes."""
    is_named = headings.has_word(str(column[0]), headings.LENGTH_WORDS | headings.DETAIL_WORDS)
    return is_named or any(isinstance(cell, float | bool) for cell in islice(column[1], SAMPLE))
