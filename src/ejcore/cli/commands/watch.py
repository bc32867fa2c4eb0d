"""`ejcore watch`."""

import argparse
import json
import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from ejcore._support import Node, startup
from ejcore.cli import _events, _lists, _sites, _solving, _state_file
from ejcore.errors import EJError, InputError
from ejcore.networks import layout_of
from ejcore.readers import read_text
from ejcore.tasks import Controller

FORMAT = "ejcore-watch/1"

SUMMARY = "keep a placement repaired: an event a line in, a line of JSON out"
EXAMPLE = """\
ejcore watch -t 2 --partial --state state.json
ejcore watch --placement placed.json --partial --state state.json"""
NUMBERED = "with axes 120 degrees apart, also SpiNNaker's cut X,Y,LINK and mend X,Y,LINK"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = f"{SUMMARY}\n\nevents: {_events.USAGE}\n{NUMBERED}"
    add = parser.add_argument
    add("--state", type=Path, required=True, metavar="F", help="where to save it, or to resume")
    add("--partial", action="store_true", help="record an event even if it leaves nodes unserved")
    _sites.add_placement_flags(parser)
    _lists.add_list_flags(parser, "--spares")
    _solving.add_search_flags(parser, threads=False)


def run(args: argparse.Namespace) -> int:
    if _lists.readers_of_standard_input(args) or str(args.state) == "-":
        raise InputError("standard input carries the events, so no file can be -")
    state = _checked(args.state)
    with _ending_on_sigterm(), _state_file.held(state, args.state):
        stored = _resumed(args) if state.exists() and state.stat().st_size else None
        controller, reader = _controller(args, stored)
        # A damaged network may need replacements before any event. The first answer names them.
        running = set(controller.active if stored else ())
        # Until then the state is not saved, or a restart would take them to be running.
        saved = _save(controller, state, None) if running == set(controller.active) else None
        for number, line in _events.lines():
            answer: dict[str, Any] = {"format": FORMAT, "line": number}
            try:
                event = _events.parse(line, reader)
                event.apply(controller)
            except EJError as error:
                answer["error"] = str(error)
            else:
                event.mention_absent(reader.network, f"line {number}")
                saved = _save(controller, state, saved)
                answer |= _outcome(event.name, controller, running)
                running = set(controller.active)
            print(json.dumps(answer), flush=True)
    return 0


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


def _resumed(args: argparse.Namespace) -> Controller:
    text = read_text(args.state)
    with _lists.naming(str(args.state)):
        return Controller.from_json(text, time_limit=args.time_limit)


def _controller(
    args: argparse.Namespace, stored: Controller | None
) -> tuple[Controller, _lists.Reader]:
    resumed = (str(args.state), stored.placement) if stored else None
    if not (stored or args.placement or args.t is not None):
        raise InputError(
            f"{args.state} holds no state to resume; a new one needs -t or --placement"
        )
    placement, reader = _sites.placement_from(args, resumed)
    spares = reader.spares(args.spares)
    if stored is None:
        new = Controller(placement, spares=spares, partial=args.partial, time_limit=args.time_limit)
        return new, reader
    if args.partial and not stored.partial:
        raise InputError(f"{args.state}: it was begun without --partial; begin a new one")
    mesh = layout_of(placement).mesh
    if spares is not None and stored.spares != mesh.shown(mesh.read(spares, "spares")):
        raise InputError(f"{args.state}: it has other spares than --spares gives")
    return stored, reader


def _save(controller: Controller, path: Path, saved: str | None) -> str:
    if (text := controller.to_json()) != saved:
        _state_file.replace(path, f"{text}\n".encode())
    return text


def _outcome(event: str, controller: Controller, running: set[Node]) -> dict[str, Any]:
    active = set(controller.active)
    outcome = {
        "event": event,
        "activate": sorted(active - running),
        "release": sorted(running - active),
    }
    keys = ["optimal", "unserved_count", "unserved"]
    if event == "status":
        keys += "active", "failed", "dead", "dead_links"
    return outcome | {key: getattr(controller, key) for key in keys}
