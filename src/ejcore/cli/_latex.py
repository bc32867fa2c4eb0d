"""LaTeX tables, which need only the booktabs package."""

import re
from collections.abc import Sequence

PREAMBLE_NOTE = r"% Needs \usepackage{booktabs}."
ROWS_ON_A_PAGE = 36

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
