"""`ejcore watch`."""

import argparse
import json
import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from ejcore._support import StateFile, exclusively, startup
from ejcore.cli import _events, _lists, _sites, _solving, _terms
from ejcore.cli._lists import Reader
from ejcore.cli._remarks import mention
from ejcore.errors import EJError, InputError
from ejcore.tasks import Change, Controller, differing_terms, state_in_parts, unserved_as_json

FORMAT = "ejcore-watch/1"
WHOLE_STATE = "active", "failed", "dead", "dead_links"

EXAMPLE = """\
ejcore watch -t 2 --partial --state state.json
ejcore watch --placement placed.json --partial --state state.json"""
EVENTS = f"""\
events: {_events.USAGE}
on a graph, a node's name stands in place of X,Y
with axes 120 degrees apart, also SpiNNaker's cut X,Y,LINK and mend X,Y,LINK
many as one: {{"event": "apply", "id": 7, "dead": [[0, 0], [0, 1]], "restore": [[5, 5]]}}"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = f"{parser.description}\n\n{EVENTS}"
    add = parser.add_argument
    add("--state", type=Path, required=True, metavar="F", help="where to save it, or to resume")
    _sites.add_placement_flags(parser)
    parser.set_defaults(json=True)  # its answers always are
    _terms.add_repair_term_flags(parser, partial="record an event even if it leaves nodes unserved")
    _solving.add_search_flags(parser)


def run(args: argparse.Namespace) -> int:
    if _lists.readers_of_standard_input(args) or str(args.state) == "-":
        raise InputError("standard input carries the events, so no file can be -")
    state = _checked(args.state)
    lock = state.with_name(f".{state.name}.lock")
    with _ending_on_sigterm(), exclusively(lock, args.state), StateFile(state) as file:
        is_new = not (state.exists() and state.stat().st_size)
        controller, reader = _begun(args) if is_new else _resumed(args)
        _answer_events(controller, reader, file, is_new=is_new)
    return 0


def _answer_events(
    controller: Controller, reader: Reader, file: StateFile, *, is_new: bool
) -> None:
    # A damaged network may need replacements before any event. The first answer names them.
    # Until then the state is not saved, or a restart would take them to be running.
    unannounced = is_new and bool(controller.active)
    if not unannounced:
        _save(controller, file)
    for number, line in _events.lines():
        answer: dict[str, Any] = {"format": FORMAT, "line": number}
        try:
            name, lists = _events.parse(line, reader, answer)
            change = controller.apply(**lists)
        except EJError as error:
            print(json.dumps(answer | {"error": str(error)}), flush=True)
            continue
        _events.mention_absent(lists, reader, f"line {number}")
        _save(controller, file)
        if unannounced:
            change, unannounced = Change(controller.active, (), change.optimal), False
        print(_answer_line(answer | {"event": name}, change, controller), flush=True)


@contextmanager
def _ending_on_sigterm() -> Iterator[None]:
    """The state file is whole at every moment, so there is nothing to finish first."""
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            before = signal.signal(signal.SIGTERM, startup.terminate)
            stack.callback(signal.signal, signal.SIGTERM, before or signal.SIG_DFL)
        yield


def _checked(path: Path) -> Path:
    state = path.resolve()  # so that two names of one file take the same lock
    if path.exists() and not path.is_file():
        raise InputError(f"cannot keep the state in {path}: it is not a regular file")
    if not state.parent.is_dir():
        raise InputError(f"cannot keep the state in {path}: there is no directory {state.parent}")
    return state


def _begun(args: argparse.Namespace) -> tuple[Controller, Reader]:
    if not args.placement and args.t is None:
        raise InputError(
            f"{args.state} holds no state to resume; a new one needs -t or --placement"
        )
    given, _, reader = _sites.resources_from(args)
    terms = _terms.repair_terms_from(args, reader)
    return Controller(given, **terms, **_solving.limits_from(args)), reader


def _resumed(args: argparse.Namespace) -> tuple[Controller, Reader]:
    """A state keeps the terms that it was begun with."""
    file, limits = str(args.state), _solving.limits_from(args)
    stored = _sites.load(file, lambda text: Controller.from_json(text, **limits))
    given, _, reader = _sites.resources_from(args, (file, stored.placement))
    flagged = _terms.repair_terms_from(args, reader)
    for term in differing_terms(stored, stored.placement, flagged):
        if term == "partial":
            raise InputError(f"{file}: it was begun without --partial; begin a new one")
        noun = {"unavailable": "unavailable nodes", "demand": "nodes in demand"}.get(term, term)
        raise InputError(f"{file}: it has other {noun} than --{term} gives")
    if args.placement and (ignored := differing_terms(stored, given, flagged)):
        mention(
            f"{file} keeps its own {' and '.join(ignored)}; begin a new state to follow "
            f"{args.placement}"
        )
    return stored, reader


def _save(controller: Controller, file: StateFile) -> None:
    head, tail = state_in_parts(controller)
    file.save(head, tail + b"\n")


def _answer_line(answer: dict[str, Any], change: Change, controller: Controller) -> str:
    answer |= {"activate": change.activate, "release": change.release, "optimal": change.optimal}
    if answer["event"] == "status":
        answer |= {key: getattr(controller, key) for key in WHOLE_STATE}
    if controller.left_out_count is not None:
        answer["left_out_count"] = controller.left_out_count
    answer["unserved_count"] = controller.unserved_count
    return f'{json.dumps(answer)[:-1]}, "unserved": {unserved_as_json(controller)}}}'
