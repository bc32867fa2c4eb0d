"""What each site serves, where no graph says so: the input of `set_cover`."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from numbers import Number
from typing import Any

import numpy as np

from ejcore._searches.paths import MAX_ENTRIES
from ejcore._support import checks, show
from ejcore.errors import InputError, InputTypeError, LimitError
from ejcore.networks._listing import Array, check_size, distinct, labelled
from ejcore.networks._names import Name, checked_names


class Sets(Mapping[Name, tuple[Name, ...]]):
    """Site j serves the elements `members[starts[j]:starts[j + 1]]`. All three are sorted."""

    def __init__(
        self, sites: Sequence[Name], elements: Sequence[Name], owners: Array, members: Array
    ) -> None:
        """Site `owners[k]` serves element `members[k]`, in any order and perhaps repeatedly."""
        _check_entries(len(members))
        width = max(len(elements), 1)
        keys = distinct(owners.astype(np.int64) * width + members)
        self.sites, self.elements = sites, elements
        self.starts = np.searchsorted(keys, np.arange(len(sites) + 1, dtype=np.int64) * width)
        self.members = (keys % width).astype(np.int32)

    @cached_property
    def site_numbers(self) -> dict[Name, int]:
        return {site: number for number, site in enumerate(self.sites)}

    def __getitem__(self, site: Name) -> tuple[Name, ...]:
        number = self.site_numbers[site]
        members = self.members[self.starts[number] : self.starts[number + 1]]
        return tuple(map(self.elements.__getitem__, members.tolist()))

    def __iter__(self) -> Iterator[Name]:
        return iter(self.sites)

    def __len__(self) -> int:
        return len(self.sites)

    def __str__(self) -> str:
        return f"the {len(self):,} sets"

    def __repr__(self) -> str:
        return f"<{len(self):,} sets of {len(self.elements):,} elements>"

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)  # so that a pickle names nothing private


def as_sets(sets: Any) -> Sets:
    """From a mapping, or from a matrix or data frame that has a row for each element."""
    if isinstance(sets, Sets):
        return sets
    if isinstance(sets, np.ndarray) or hasattr(sets, "tocoo"):
        rows, columns = _true_places(sets)
        return Sets(range(sets.shape[1]), range(sets.shape[0]), columns, rows)
    if checks.is_table(sets) and hasattr(sets, "index"):
        rows, columns = _true_places(sets.to_numpy())
        sites, owners = _labelled_once(checked_names(sets.columns, "the columns"), "column")
        elements, members = _labelled_once(checked_names(sets.index, "the index"), "row")
        return Sets(sites, elements, owners[columns], members[rows])
    if hasattr(sets, "items"):
        return _from_mapping(sets)
    hint = "; for a list of sets, pass dict(enumerate(sets))" * isinstance(sets, list | tuple)
    raise InputTypeError(
        "sets must be a mapping from each site to what it serves, or a SciPy sparse or NumPy "
        f"boolean matrix, not {show(sets)}{hint}"
    )


def _from_mapping(sets: Any) -> Sets:
    sites, owners = _labelled_once(checked_names(sets.keys(), "the sites"), "site")
    served: list[Name] = []
    sizes = []
    for site, members in sets.items():
        names = checked_names(members, f"the set of {show(site)}")
        served += names
        sizes.append(len(names))
        _check_entries(len(served))
    elements, members = labelled(served)
    return Sets(sites, tuple(elements), np.repeat(owners, sizes), members)


def _true_places(matrix: Any) -> tuple[Array, ...]:
    """The rows and columns of the entries that are set, in a sparse or a dense matrix."""
    if len(matrix.shape) != 2:
        raise InputError(f"a matrix must have rows and columns, not the shape {matrix.shape}")
    check_size(max(matrix.shape))
    if not hasattr(matrix, "tocoo"):
        return _nonzero(np.asarray(np.ma.filled(matrix, 0)))  # a masked entry is not set
    _check_entries(matrix.nnz)
    entries = matrix.tocoo()
    kept = _nonzero(entries.data)
    return entries.row[kept], entries.col[kept]


def _nonzero(values: Array) -> tuple[Array, ...]:
    """Distances would pass for a matrix in which every site serves nearly everything."""
    for value in values.flat if values.dtype == object else ():
        if not isinstance(value, Number | np.bool_):  # pandas.NA cannot even be compared
            fix = "fill its gaps first, as with fillna(False)"
            raise InputError(f"a matrix must hold only True and False, not {show(value)}; {fix}")
    if values.dtype != bool and len(others := values[(values != 0) & (values != 1)]):
        raise InputError(
            f"a matrix must hold only True and False, or 1 and 0, not {show(others.tolist()[0])}; "
            "compare it first, as in distances <= 5000 or counts > 0"
        )
    _check_entries(int(np.count_nonzero(values)))
    return np.nonzero(values)


def _labelled_once(names: list[Name], noun: str) -> tuple[tuple[Name, ...], Array]:
    ordered, places = labelled(names)
    if len(ordered) < len(names):
        twice = ordered[int((np.bincount(places) > 1).argmax())]
        raise InputError(f"the {noun} {show(twice)} is given twice")
    return tuple(ordered), places


def _check_entries(count: int) -> None:
    if count > MAX_ENTRIES:
        raise LimitError(f"the sets have {count:,} members, past the limit of {MAX_ENTRIES:,}")
