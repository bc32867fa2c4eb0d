"""What every form of list is reduced to: the cells of each node or link, with their line."""

import re
from enum import Enum
from typing import NamedTuple

from ejcore._support import show

# Excel's #N/A and #REF! are cells that went wrong, and no comments.
COMMENT = r"(?:#(?!N/A|[A-Z/0]+[!?])|//)"
_COMMENT_LINE = re.compile(rf"^[^\S\n]*+{COMMENT}.*", re.MULTILINE)
_COMMENT = re.compile(rf"{COMMENT}.*")

USE_LABELS = "for labels, give a network and --labels (labels=True)"
PAIRS_FOR_LABELS = "labels were asked for, but this is a list of (x, y) pairs"

# The roles that an entry's cells can have.
XY, QR, LABEL = ("x", "y"), ("q", "r"), ("the label",)
CHIP_LINK = ("x", "y", "link")
ENDS = ("one end", "the other end")  # a whole node in each cell


class Kind(Enum):
    """What a list is expected to hold, and the names that a header gives it."""

    NODES = "x and y, or q and r"
    LABELS = "label"
    LINKS = "x1, y1, x2 and y2, or x, y and link"
    LABEL_LINKS = "source and target"

    @property
    def is_links(self) -> bool:
        return self in (Kind.LINKS, Kind.LABEL_LINKS)


class Line(NamedTuple):
    number: int
    text: str


class Entry(NamedTuple):
    line: int
    cells: tuple[str, ...]
    roles: tuple[str, ...] = XY


class Unreadable(Exception):
    """Something is wrong or ambiguous on one line."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


def is_comment(text: str) -> bool:
    return bool(_COMMENT_LINE.match(text))


def without_comments(text: str) -> str:
    return _COMMENT.sub("", text)


def without_comment_lines(text: str) -> str:
    return _COMMENT_LINE.sub("", text)


def quoted(text: str) -> str:
    """A user's text as a message shows it: short, on one line, with no control characters."""
    return show(text.strip())
