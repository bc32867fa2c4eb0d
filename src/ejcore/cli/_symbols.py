"""Prints mathematics on any terminal."""

import sys

_IN_ASCII = str.maketrans({"≥": ">=", "−": "-", "²": "^2"})


def print_mathematics(text: str) -> None:
    try:
        text.encode(getattr(sys.stdout, "encoding", None) or "utf-8")
    except UnicodeEncodeError:
        text = text.translate(_IN_ASCII)
    print(text, flush=True)
