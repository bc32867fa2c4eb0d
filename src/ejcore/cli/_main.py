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
from ejcore.cli._streams import log_shown, mention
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
    except InfeasibleError as error:
        return _complain(str(error), FAILED)
    except EJError as error:
        return _complain(str(error), BAD_INPUT)
    except MemoryError:
        return _complain("out of memory", BAD_INPUT)
    except OSError as error:
        if _is_closed_pipe(error):
            return PIPE_CLOSED
        where = f"{error.filename}: " if error.filename else ""
        return _complain(f"{where}{error.strerror or error}", BAD_INPUT)


def _flush_output() -> None:
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        # Python would try again as it exits, and print the error itself.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise


def _is_closed_pipe(error: OSError) -> bool:
    on_windows = os.name == "nt" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def _complain(message: str, code: int) -> int:
    mention(message)
    return code
