"""Turns the words of a command line into a command and its arguments."""

import argparse
import re
import textwrap
from collections.abc import Callable, Sequence
from importlib import import_module
from types import ModuleType
from typing import NoReturn

from ejcore._support import __version__
from ejcore.cli._files import choose_columns
from ejcore.cli._lists import readers_of_standard_input
from ejcore.cli.commands import COMMANDS
from ejcore.errors import InputError

DESCRIPTION = "Exact placement and repair of resources, on hexagonal networks and on any graph."
EXAMPLE = "ejcore place -t 2 --torus 12,12\nejcore repair -t 4 0,0 5,4 -4,9\nejcore repair --help"

_NEGATIVE = re.compile(r"-\d[-+\d,.e() ]*")


class _Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str, example: str) -> None:
        super().__init__(
            prog,
            description=description,
            epilog="example:\n" + textwrap.indent(example.strip(), "  "),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,  # a new flag would break the scripts that abbreviate an old one
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def parse(words: Sequence[str]) -> tuple[Callable[[argparse.Namespace], int], argparse.Namespace]:
    name = words[0] if words and words[0] in COMMANDS else _overview().parse_args(words[:1]).command
    module = _module(name)
    parser = _Parser(f"ejcore {name}", COMMANDS[name], module.EXAMPLE)
    module.add_arguments(parser)
    # argparse takes -4,9 for an option, but not once it starts with a space.
    rest = [f" {word}" if _NEGATIVE.fullmatch(word) else word for word in words[1:]]
    # Subparsers would not let nodes stand both before and after options.
    args = parser.parse_intermixed_args(rest)
    if readers_of_standard_input(args) > 1:
        raise InputError("only one list can come from standard input")
    choose_columns(args)
    return module.run, args


def _overview() -> _Parser:
    listing = "".join(f"\n  {name:<9}{summary}" for name, summary in COMMANDS.items())
    parser = _Parser("ejcore", f"{DESCRIPTION}\n\ncommands:{listing}", EXAMPLE)
    parser.add_argument("command", choices=COMMANDS, metavar="COMMAND", help="one of the above")
    parser.add_argument("--version", action="version", version=f"ejcore {__version__}")
    return parser


def _module(command: str) -> ModuleType:
    return import_module(f"ejcore.cli.commands.{command}")
