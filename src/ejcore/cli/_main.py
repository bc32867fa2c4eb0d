"""Runs a command, and turns whatever stops it into a message and an exit code."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from ejcore.cli._commands import COMMANDS
from ejcore.errors import EJError, InfeasibleError


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="ejcore")
    commands = parser.add_subparsers(required=True)
    for name in COMMANDS:
        module = import_module(f"ejcore.cli._{name}")
        command = commands.add_parser(name, help=module.SUMMARY, epilog=module.EXAMPLE)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    try:
        args = parser.parse_args(argv)
        return int(args.run(args))
    except SystemExit as stop:
        return int(stop.code or 0)
    except (EJError, OSError, MemoryError) as error:
        print(f"ejcore: {error}", file=sys.stderr)
        return 1 if isinstance(error, InfeasibleError) else 2
