"""Keeps Ctrl-C quiet while the command is being imported, and lets SIGTERM end it anywhere.

The package imports this first. It does nothing in any other program.
"""

import os
import sys

INTERRUPTED = 130  # what a shell reports for SIGINT


def _leave(*_: object) -> None:
    os._exit(INTERRUPTED)  # nothing has been written yet, and an import may swallow an exception


def terminate(number: int, _: object) -> None:
    """A handler that does what the signal does by default.

    The system applies no default to a container's first process, which must exit by itself.
    """
    import signal

    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    os._exit(128 + number)


def _is_the_command() -> bool:
    program = sys.argv[0] if sys.argv else ""
    if program == "-m":  # until Python has imported the package of the module that it will run
        return sys.orig_argv[-len(sys.argv)] in ("ejcore", "-mejcore")
    return program.replace("\\", "/").rpartition("/")[2] in ("ejcore", "ejcore.exe")


def finish() -> None:
    """From here on, Ctrl-C raises KeyboardInterrupt as usual."""
    import signal

    if signal.getsignal(signal.SIGINT) is _leave:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _begin() -> None:
    try:
        import signal  # which itself takes some milliseconds

        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, _leave)
        if os.getpid() == 1:
            signal.signal(signal.SIGTERM, terminate)
    except KeyboardInterrupt:
        _leave()
    except ValueError:  # only the main thread may set a handler
        pass


if _is_the_command():
    _begin()
