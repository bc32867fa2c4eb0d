"""Judges the lines above a list: only one that can hold no node and name no column is skipped."""

import re
from collections.abc import Iterable

from ejcore._support import checks
from ejcore.readers._columns import OFFSETS, Kind, advice
from ejcore.readers._lines import Line, Unreadable, is_comment, quoted
from ejcore.readers._numbers import is_number

_MISSING = re.compile(r"\W*+(?:(?:nan?|n/a|null|none|inf)\b\W*+)*|#.*", re.IGNORECASE)
_COMMENT_OPENING = re.compile(r"\s*(?:#+|//) *(?:\w+:\s)?")

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DATE_OR_TIME = re.compile(
    rf"""(?<![\d.])(?: \d{{1,4}}([-/.])\d{{1,2}}\1\d{{1,4}} | \d\d?(?::\d\d){{1,2}}(?:\.\d+)?
    | \b{_MONTH}\ \d\d?,?\ \d{{4}} | (?:19|20)\d\d-\d\d | \(\d+(?:-|\.\.)\d+\) )(?!\d)""",
    re.IGNORECASE | re.VERBOSE,
)
_TWO_NUMBERS = re.compile(r"(?<![\w.])\d++(?:\.\d*+)?+\W++\d")
_HALF_NODE = re.compile(r"\W*+[xyqr][\s']*+[=:]\W*+\d", re.IGNORECASE)  # as in YAML
_LABEL = re.compile(r"^\W*+\d[\W\d]*+$|\b(?:label|node)s?\W*+\d", re.IGNORECASE)
# A coordinate's name and then its value. But x0, x1 and x2 are names.
_VALUE = re.compile(
    r"""(?<![^\W_]) (?:[xyqr]|row|col|column)
    (?: [^\w,;|\t]++ (?:\d|np\.|nan\b|none\b|null\b) | [3-9] | \d\d )""",
    re.IGNORECASE | re.VERBOSE,
)

_SWAPPED = re.compile(r"\b(?:y\d?\W++x\d?|r\W++q|[xq](\d)\W++[xq](?!\1)\d)\b", re.IGNORECASE)
_LAYOUT = re.compile(
    r"(?:odd|even)[-_ ]?(?:[rq]|rows|columns)\b|offset[-_ ](?:coord|layout|grid)|layout\W++offset"
)
# Two letters, or two words with a separator between them.
_TWO_NAMES = re.compile(r"\W*+(?:([^\W\d])\W++([^\W\d])|([^\W\d]\w*+)[,;|\t] ?([^\W\d]\w*+))\W*+")


def is_title(text: str) -> bool:
    """Whether a line cannot be a node, not even a mistyped or a missing one."""
    return not any(map(str.isdigit, text)) and not is_missing(text)


def is_missing(text: str) -> bool:
    """Whether it is empty, or what programs write for an empty cell, such as NaN or #N/A."""
    return bool(_MISSING.fullmatch(text))


def uncommented(comment: Line) -> Line:
    return Line(comment.number, _COMMENT_OPENING.sub("", comment.text, count=1))


def gives_values(text: str) -> bool:
    """Whether a line says what two coordinates are, as "x=5 y=4" does."""
    return len(_VALUE.findall(_DATE_OR_TIME.sub("_", text))) > 1


def holds_value(name: str) -> bool:
    """Whether a column's name holds a value, as "y: 4" and "y 5 4" do."""
    undated = _DATE_OR_TIME.sub("_", name)
    return bool(_VALUE.search(undated) or _TWO_NUMBERS.search(undated) or "=" in name)


def may_hold_node(text: str, kind: Kind) -> bool:
    """Above a header a title may have digits, as in "Rack 7, 2026-01-02", but not like these."""
    undated = _DATE_OR_TIME.sub("_", text)
    if kind.is_labels and _LABEL.search(undated):
        return True
    return bool(_TWO_NUMBERS.search(undated) or _HALF_NODE.match(undated)) or gives_values(text)


def may_hold_list(text: str) -> bool:
    """Whether a sheet, written as CSV, is more than notes."""
    return any(
        may_hold_node(line, Kind.LABELS) or any(map(is_number, line.split(",")))
        for line in text.split("\n")
    )


def check_order(above: Iterable[Line], kind: Kind) -> None:
    """With no header x comes first, so refuse a title or comment that suggests anything else."""
    if kind.is_labels:
        return
    for line in above:
        if _SWAPPED.search(line.text):
            cause = "puts y first, or another column before its turn, but is not a table's header"
            raise line.refusal(cause)
        names = _TWO_NAMES.fullmatch((uncommented(line) if is_comment(line.text) else line).text)
        pair = [name.lower() for name in names.groups() if name] if names else []
        is_unknown = kind is Kind.NODES and pair not in ([], ["x", "y"], ["q", "r"])
        if is_unknown or OFFSETS.search(line.text):
            raise unknown_names(line, kind)


def check_layout(text: str) -> None:
    """Refuse a list that says anywhere that it is in offset coordinates, whatever its columns."""
    lowered = text.lower()
    if (found := _LAYOUT.search(lowered)) and not re.search(r"\b(?:to|now) axial", lowered):
        line = lowered.count("\n", 0, found.start()) + 1
        raise Unreadable(line, f"{found[0]!r} names an offset layout; {checks.OFFSET_ADVICE}")


def unknown_names(line: Line, kind: Kind) -> Unreadable:
    named = "no column is named" if kind is Kind.LABELS else "no columns are named"
    cause = f"{named} {kind.value}, in {quoted(line.text)}"
    return Unreadable(line.number, f"{cause}; {advice(line.text)}")
