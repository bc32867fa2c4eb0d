"""Runs a command, and turns whatever stops it into a message and an exit code."""

import errno
import io
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import nullcontext

from ejcore._support import startup
from ejcore._support.startup import INTERRUPTED
from ejcore.cli._parsing import parse
from ejcore.cli._progress import log_shown
from ejcore.cli._remarks import mention
from ejcore.errors import EJError, InfeasibleError

FAILED = 1
BAD_INPUT = 2
PIPE_CLOSED = 141  # what a shell reports for SIGPIPE


def main(argv: Sequence[str] | None = None) -> int:
    """Run `ejcore` with these arguments, and return its exit code."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a terminal may be ASCII
    try:
        try:
            run, args = parse(sys.argv[1:] if argv is None else argv)
            startup.finish()
            with (
                log_shown() if getattr(args, "verbose", False) else nullcontext(),
                warnings.catch_warnings(),
            ):
                warnings.showwarning = lambda message, *_, **__: mention(str(message))
                return run(args)
        finally:
            _flush_output()
    except SystemExit as stop:  # from --help, or arguments that argparse has refused
        return int(stop.code or 0)
    except KeyboardInterrupt:
        return INTERRUPTED
    except EJError as error:
        mention(str(error))
        return FAILED if isinstance(error, InfeasibleError) else BAD_INPUT
    except MemoryError:
        mention("out of memory")
    except OSError as error:
        is_windows_pipe = os.name == "nt" and error.errno == errno.EINVAL and not error.filename
        if is_windows_pipe or isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        where = f"{error.filename}: " if error.filename else ""
        mention(f"{where}{error.strerror or error}")
    return BAD_INPUT


def _flush_output() -> None:
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        # Python would try again as it exits, and print the error itself.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise
