"""What goes to standard error: messages, and the solver's log."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager


def mention(message: str) -> None:
    # A file's name may hold line ends or a terminal's control codes.
    line = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in message)
    if sys.stderr:
        print(f"ejcore: {line}", file=sys.stderr)


@contextmanager
def log_shown() -> Iterator[None]:
    import logging

    logger, handler = logging.getLogger("ejcore"), logging.StreamHandler(sys.stderr)
    handler.setFormatter(logging.Formatter("%(name)s: %(message)s"))
    level = logger.level
    logger.setLevel(logging.DEBUG)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
