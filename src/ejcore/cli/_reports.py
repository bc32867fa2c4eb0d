"""What `ejcore service` and `ejcore risks` share: the result that they read, and their output."""

import argparse
import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

from ejcore._support import check_writable, write_atomically
from ejcore.cli import _lists, _sites
from ejcore.errors import InputError
from ejcore.results import Cover, Placed, Plan, placement_of
from ejcore.tasks import Controller, Deployed

# By the name of a stored format, less its version.
READERS: dict[str, Callable[[str], Placed | Cover | Plan | Controller]] = {
    "ejcore-placed": Placed.from_json,
    "ejcore-cover": Cover.from_json,
    "ejcore-plan": Plan.from_json,
    "ejcore-controller": Controller.from_json,
}
OTHER_KINDS = ".xlsx", ".xls", ".ods", ".parquet", ".geojson", ".svg", ".png", ".pdf"


def add_input_flags(parser: argparse.ArgumentParser) -> None:
    meaning = "the --json of place, cover or repair, or the --state of watch; - is standard input"
    parser.add_argument("result", nargs="?", metavar="F", help=meaning)
    _sites.add_placement_flags(parser)


def add_output_flags(parser: argparse.ArgumentParser) -> Callable[..., object]:
    """Returns the function that adds more flags to the group."""
    group = parser.add_argument_group("the result")
    form, add = group.add_mutually_exclusive_group().add_argument, group.add_argument
    form("--csv", action="store_true", help="give it as CSV, which is the default")
    form("--json", action="store_true", help="give it as JSON")
    add("--out", type=Path, metavar="F", help="write it to a file; a .json file implies --json")
    return add


def deployed_from(args: argparse.Namespace) -> tuple[Deployed, _lists.Reader]:
    """The stored result, or else the placement that the flags give, and a reader of its nodes."""
    if args.out:
        check_writable(args.out)
        if args.out.suffix.lower() in OTHER_KINDS:
            raise InputError(f"cannot write {args.out}: --out writes only CSV or JSON")
    if args.result is not None and args.placement is not None:
        raise InputError("give the stored result once, with --placement or without")
    file = args.placement if args.result is None else args.result
    if file is None:
        if args.t is None:
            raise InputError("give a stored result, or -t with a network and its resources")
        return _sites.placement_from(args)
    if args.result == "-" and _lists.readers_of_standard_input(args):
        raise InputError("only one file can come from standard input")
    result = _sites.load(file, _read_result)
    flags = argparse.Namespace(**{**vars(args), "placement": None})
    with _lists.naming(file):
        placement = placement_of(result) if isinstance(result, Cover) else result.placement
    return result, _sites.placement_from(flags, (file, placement))[1]


def _read_result(text: str) -> Placed | Cover | Plan | Controller:
    what = "a result of place, a plan or a controller's state"
    found = re.search(r'"format"\s*:\s*"([\w-]+)/', text)
    if not found or found[1] not in READERS:
        raise InputError(f"not {what}; a list of resources goes with --resources")
    return READERS[found[1]](text)


def wants_json(args: argparse.Namespace) -> bool:
    return bool(args.json or (not args.csv and args.out and args.out.suffix.lower() == ".json"))


def deliver(pieces: Iterable[str], out: Path | None) -> None:
    """In UTF-8 whatever the locale, since a name with escapes in it would be another name."""
    contents = (piece.encode(errors="backslashreplace") for piece in pieces)
    if out:
        write_atomically(out, contents)
    elif hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        sys.stdout.buffer.writelines(contents)
    else:
        sys.stdout.writelines(piece.decode() for piece in contents)
