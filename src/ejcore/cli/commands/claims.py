"""`ejcore claims`."""

import argparse
import json
import sys
from collections import Counter
from dataclasses import asdict
from itertools import groupby
from typing import TYPE_CHECKING

from ejcore.cli._symbols import print_mathematics

if TYPE_CHECKING:
    from ejcore.paper import Finding

FORMAT = "ejcore-claims/1"

SUMMARY = "recompute every statement of the paper, and give each a verdict"
EXAMPLE = "ejcore claims"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the findings as JSON")


def run(args: argparse.Namespace) -> int:
    from ejcore.paper import check_claims

    findings = check_claims()
    surprises = [finding for finding in findings if finding.verdict != finding.recorded]
    if args.json:
        rows = ",\n".join(f"  {json.dumps(asdict(finding))}" for finding in findings)
        as_recorded = json.dumps(not surprises)
        print(f'{{"format": "{FORMAT}", "as_recorded": {as_recorded}, "claims": [\n{rows}\n]}}')
    else:
        print_mathematics("\n".join(map(_describe, findings)))
        print(f"\n{len(findings)} claims")
        for verdict, count in Counter(finding.verdict for finding in findings).most_common():
            print(f"{count:>4} {verdict}")
        if not surprises:
            print("Every verdict is the recorded one.")
    for finding in surprises:
        print(f"ejcore: not as recorded: {finding.source}: {finding.claim}", file=sys.stderr)
    return 1 if surprises else 0


def _describe(finding: "Finding") -> str:
    values = [str(value) for value in finding.computed.values()]
    computed = values[0]
    if len(set(values)) > 1:
        computed = ", ".join(f"{value} on {name}" for name, value in finding.computed.items())
    radii = f"t = {_runs(finding.radii)}"
    if finding.at and len(finding.radii) > 1:
        radii += f", shown at {finding.at}"
    verdict = finding.verdict
    if verdict != finding.recorded:
        verdict = f"{verdict.upper()}, BUT RECORDED AS: {finding.recorded}"
    if finding.proved_since:
        verdict += f" | proved for every t ≥ {finding.proved_since}"
    return (
        f"{finding.source}: {finding.claim}\n"
        f"    paper: {finding.paper} | computed: {computed} | {radii} | {verdict}"
    )


def _runs(radii: tuple[int, ...]) -> str:
    """Such as 1..20,1000000."""
    runs = [[t for _, t in run] for _, run in groupby(enumerate(radii), lambda at: at[1] - at[0])]
    return ",".join(f"{run[0]}..{run[-1]}" if run[1:] else str(run[0]) for run in runs)
