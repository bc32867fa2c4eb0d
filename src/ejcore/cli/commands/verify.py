"""`ejcore verify`."""

import argparse
from functools import partial

from ejcore.certificate import verify
from ejcore.cli import _sites, _solving
from ejcore.results import KINDS, stored

EXAMPLE = """\
ejcore repair -t 4 0,0 5,4 --json > plan.json
ejcore verify --strict plan.json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("result", metavar="F", help="a result that --json printed; - is standard input")
    add("--strict", action="store_true", help="exit with 1 unless every claim is confirmed")
    _solving.add_time_limit(add, "leave what is open unconfirmed", 60.0)


def run(args: argparse.Namespace) -> int:
    read = partial(stored.read_any, kinds=KINDS, what="a plan, placement, cover or rule")
    verdict = verify(_sites.load(args.result, read), time_limit=args.time_limit)
    outcome = "Valid" if verdict.confirmed else "Unconfirmed" if verdict.valid else "Wrong"
    print(f"{outcome}: {verdict.reason}")
    return 0 if verdict.confirmed or (verdict.valid and not args.strict) else 1
