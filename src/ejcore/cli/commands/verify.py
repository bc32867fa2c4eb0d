"""`ejcore verify`."""

import argparse

from ejcore.certificate import verify
from ejcore.cli._lists import naming
from ejcore.readers import read_result
from ejcore.results import KINDS, stored

SUMMARY = "recheck a saved plan, placement, cover or rule, independently of the solver"
EXAMPLE = """\
ejcore repair -t 4 0,0 5,4 --json > plan.json
ejcore verify --strict plan.json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "result",
        metavar="F",
        help="a result that --json printed; - is standard input",
    )
    add("--strict", action="store_true", help="exit with 1 unless every claim is confirmed")
    add(
        "--time-limit",
        type=float,
        default=60.0,
        metavar="S",
        help="leave what is open after S seconds unconfirmed (default 60; inf for no limit)",
    )


def run(args: argparse.Namespace) -> int:
    text = read_result(args.result)
    with naming(args.result):
        with stored.reading(text, list(KINDS), "a plan, placement, cover or rule") as fields:
            kind = KINDS[fields["format"]]
        result = kind.from_json(text)
    verdict = verify(result, time_limit=args.time_limit)
    outcome = "Valid" if verdict.confirmed else "Unconfirmed" if verdict.valid else "Wrong"
    print(f"{outcome}: {verdict.reason}")
    return 0 if verdict.confirmed or (verdict.valid and not args.strict) else 1
