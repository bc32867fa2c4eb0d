"""Writes mathematics for any terminal, and as LaTeX tables that need only booktabs."""

import re
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby

PREAMBLE_NOTE = r"% Needs \usepackage{booktabs}."
ROWS_ON_A_PAGE = 36

_IN_ASCII = str.maketrans({"≥": ">=", "−": "-", "²": "^2"})
_ESCAPES = str.maketrans(
    {
        **{char: f"\\{char}" for char in "#$%&_{}"},
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        # At the start of a row, LaTeX would read these two as options of the row before.
        "[": "{[}",
        "*": "{*}",
        "≥": r"$\geq$",
        "\n": " ",
    }
)


def print_mathematics(text: str) -> None:
    try:
        text.encode(getattr(sys.stdout, "encoding", None) or "utf-8")
    except UnicodeEncodeError:
        text = text.translate(_IN_ASCII)
    print(text, flush=True)


def runs(radii: Iterable[int], separator: str) -> str:
    """Rising numbers, such as 1..20,1000000."""
    found = [[t for _, t in run] for _, run in groupby(enumerate(radii), lambda at: at[1] - at[0])]
    return separator.join(f"{run[0]}..{run[-1]}" if run[1:] else str(run[0]) for run in found)


def tally(counts: Counter[int]) -> str:
    """Each value and how often it occurs, such as 5: 2; 6: 1."""
    return "; ".join(f"{value}: {count:,}" for value, count in sorted(counts.items()))


def escaped(text: object) -> str:
    """Plain text as LaTeX prints it, with t^2 raised and with minus signs for hyphens in sums."""
    safe = str(text).translate(_ESCAPES)
    safe = re.sub(r"\\textasciicircum\{\}(\d+)", r"\\textsuperscript{\1}", safe)
    return re.sub(r"(?<![a-z])-|-(?=\d)", "$-$", safe)


def table(
    caption: str,
    columns: str,
    heads: Sequence[str],
    rows: Sequence[Sequence[object]],
    page: int = ROWS_ON_A_PAGE,
) -> str:
    """The caption and heads are LaTeX, and the cells plain text. A long table is continued."""
    wraps = "p{" in columns
    start, end = (r"\raggedright ", r" \tabularnewline") if wraps else ("", r" \\")
    lines = [PREAMBLE_NOTE]
    for first in range(0, max(len(rows), 1), page):
        body = [
            " & ".join(start + escaped(cell) for cell in row) + end
            for row in rows[first : first + page]
        ]
        lines += [
            r"\begin{table}[htbp]",
            r"\centering\footnotesize" if wraps else r"\centering\small",
            rf"\caption{{{caption}{' (Continued.)' if first else ''}}}",
            r"\smallskip",
            rf"\begin{{tabular}}{{{columns}}}",
            r"\toprule",
            " & ".join(heads) + r" \\",
            r"\midrule",
            ("\n\\addlinespace\n" if wraps else "\n").join(body),
            r"\bottomrule",
            r"\end{tabular}",
            r"\end{table}",
        ]
    return "\n".join(lines)
