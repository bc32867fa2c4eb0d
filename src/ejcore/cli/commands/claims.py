"""`ejcore claims`."""

import argparse
import json
from collections import Counter
from dataclasses import asdict
from typing import TYPE_CHECKING

from ejcore.cli._mathematics import print_mathematics, runs, table
from ejcore.cli._remarks import mention

if TYPE_CHECKING:
    from ejcore.paper import Finding

FORMAT = "ejcore-claims/1"
CLAIMS_ON_A_PAGE = 11  # of LaTeX, where each takes several lines

EXAMPLE = "ejcore claims"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    form = parser.add_mutually_exclusive_group().add_argument
    form("--json", action="store_true", help="print the findings as JSON")
    form("--latex", action="store_true", help="print the findings as LaTeX tables")


def run(args: argparse.Namespace) -> int:
    from ejcore.paper import check_claims

    findings = check_claims()
    surprises = [finding for finding in findings if finding.verdict != finding.recorded]
    if args.json:
        rows = ",\n".join(f"  {json.dumps(asdict(finding))}" for finding in findings)
        as_recorded = json.dumps(not surprises)
        print(f'{{"format": "{FORMAT}", "as_recorded": {as_recorded}, "claims": [\n{rows}\n]}}')
    elif args.latex:
        print(_latex(findings))
    else:
        print_mathematics("\n".join(map(_describe, findings)))
        print(f"\n{len(findings)} claims")
        for verdict, count in Counter(finding.verdict for finding in findings).most_common():
            print(f"{count:>4} {verdict}")
        if not surprises:
            print("Every verdict is the recorded one.")
    for finding in surprises:
        mention(f"not as recorded: {finding.source}: {finding.claim}")
    return 1 if surprises else 0


def _describe(finding: "Finding") -> str:
    radii, verdict = _radii(finding, ","), " | ".join(_verdicts(finding))
    return (
        f"{finding.source}: {finding.claim}\n"
        f"    paper: {finding.paper} | computed: {_computed(finding)} | {radii} | {verdict}"
    )


def _latex(findings: list["Finding"]) -> str:
    rows = [
        [
            f"{finding.source}: {finding.claim}",
            finding.paper,
            _computed(finding),
            _radii(finding, ", "),
            "; ".join(_verdicts(finding)),
        ]
        for finding in findings
    ]
    columns = "".join(rf"p{{{width}\linewidth}}" for width in (0.27, 0.13, 0.16, 0.14, 0.15))
    heads = ["Claim", "Paper", "Computed", "Radii", "Verdict"]
    caption = "The statements of the paper, recomputed."
    return table(caption, f"@{{}}{columns}@{{}}", heads, rows, CLAIMS_ON_A_PAGE)


def _computed(finding: "Finding") -> str:
    values = {str(value) for value in finding.computed.values()}
    if len(values) == 1:
        return values.pop()
    return ", ".join(f"{value} on {name}" for name, value in finding.computed.items())


def _radii(finding: "Finding", separator: str) -> str:
    shown = f", shown at {finding.at}" if finding.at and len(finding.radii) > 1 else ""
    return f"t = {runs(finding.radii, separator)}{shown}"


def _verdicts(finding: "Finding") -> list[str]:
    verdict = finding.verdict
    if verdict != finding.recorded:
        verdict = f"{verdict.upper()}, BUT RECORDED AS: {finding.recorded}"
    if finding.proved_since:
        return [verdict, f"proved for every t ≥ {finding.proved_since}"]
    return [verdict]
