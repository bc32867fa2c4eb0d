"""What every form of list is reduced to: the cells of each node, with their line."""

import re
from typing import NamedTuple

from ejcore._support import show

# Excel's #N/A and #REF! are cells that went wrong, and no comments.
COMMENT = r"(?:#(?!N/A|[A-Z/0]+[!?])|//)"
_COMMENT_LINE = re.compile(rf"\s*{COMMENT}")
_COMMENT = re.compile(rf"{COMMENT}.*")

USE_LABELS = "for labels, give a network and --labels (labels=True)"
PAIRS_FOR_LABELS = "labels were asked for, but this is a list of (x, y) pairs"


class Line(NamedTuple):
    number: int
    text: str


class Entry(NamedTuple):
    line: int
    cells: tuple[str, ...]  # x and y, or a label


class Unreadable(Exception):
    """Something is wrong or ambiguous on one line."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(line, cause)
        self.line, self.cause = line, cause


def is_comment(text: str) -> bool:
    return bool(_COMMENT_LINE.match(text))


def without_comments(text: str) -> str:
    return _COMMENT.sub("", text)


def quoted(text: str) -> str:
    """A user's text as a message shows it: short, on one line, with no control characters."""
    return show(text.strip())
