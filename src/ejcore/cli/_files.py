"""The flags that give tables: the columns that are chosen in each, and what was read."""

import argparse
import sys
from collections.abc import Callable
from typing import Any

from ejcore.cli._remarks import mention
from ejcore.errors import InputError
from ejcore.readers import (
    ColumnChoice,
    checked_columns,
    load_distances,
    load_graph,
    load_points,
    name_of,
)

NETWORK_FILES = "graph", "distances", "points", "nodes", "h3"
TABLE_FILES = (
    *NETWORK_FILES,
    *("file", "dead", "dead-links", "unavailable", "spares", "existing", "demand", "resources"),
    *("costs", "weights", "times"),
)

_LOADERS: dict[str, Callable[..., tuple[Any, str]]] = {
    "graph": load_graph,
    "distances": load_distances,
    "points": load_points,
}


class File(str):
    """The name of a file, with the flag that gave it and the columns that were chosen for that."""

    choice = ColumnChoice()


def choice_for(file: str) -> ColumnChoice:
    return file.choice if isinstance(file, File) else ColumnChoice()


def add_columns_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--columns",
        metavar="[FLAG=]A,B",
        action="append",
        default=[],
        help="the columns to read, by name or by number from 1, in the network's file or in FLAG's",
    )


def files_in(args: argparse.Namespace, *flags: str) -> dict[str, list[str]]:
    """The files of each of these flags that gives any."""
    values = {flag: vars(args).get(flag.replace("-", "_")) for flag in flags}
    listed = {flag: [value] if isinstance(value, str) else value for flag, value in values.items()}
    return {flag: files for flag, files in listed.items() if isinstance(files, list) and files}


def choose_columns(args: argparse.Namespace) -> None:
    """Turn the name of each table in `args` into a `File`."""
    given, chosen = files_in(args, *TABLE_FILES), {}
    for words in getattr(args, "columns", ()):
        flag, _, names = words.partition("=")
        if flag not in TABLE_FILES:
            flags = [flag for flag in given if flag in NETWORK_FILES] or list(given)
            flag, names = flags[0] if len(flags) == 1 else "", words
        if flag not in given or flag in chosen or not names:
            raise InputError(
                f"--columns {words} must be for one flag that gives a table, as in "
                f"--columns {next(iter(given), 'graph')}=A,B, and come once for that flag"
            )
        chosen[flag] = checked_columns(names)
    for flag, names_given in given.items():
        files, key = list(map(File, names_given)), flag.replace("-", "_")
        for file in files:
            file.choice = ColumnChoice(chosen.get(flag, ()), flag)
        setattr(args, key, files if isinstance(getattr(args, key), list) else files[0])


def network_in(args: argparse.Namespace, flag: str) -> Any:
    """The network in the file of this flag. A line on standard error says what was read."""
    file = getattr(args, flag)
    options = {key: vars(args)[key] for key in ("length", "directed") if vars(args).get(key)}
    network, said = _LOADERS[flag](file, columns=choice_for(file).columns, **options)
    # A program that asks for JSON may take anything on standard error for a fault.
    if not getattr(args, "json", False) or (sys.stderr and sys.stderr.isatty()):
        mention(f"{name_of(file)}: read {said}")
    return network
