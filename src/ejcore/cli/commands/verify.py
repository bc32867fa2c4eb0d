"""`ejcore verify`."""

import argparse

from ejcore.certificate import verify
from ejcore.errors import InputError
from ejcore.plan import Plan
from ejcore.readers import name_of, read_text

SUMMARY = "recheck a saved plan, independently of the solver"
EXAMPLE = """\
ejcore repair -t 4 0,0 5,4 --json > plan.json
ejcore verify plan.json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("plan", metavar="PLAN", help="a plan's JSON file; - is standard input")


def run(args: argparse.Namespace) -> int:
    text = read_text(args.plan)
    try:
        verdict = verify(Plan.from_json(text))
    except InputError as error:
        raise type(error)(f"{name_of(args.plan)}: {error}") from None
    print(f"{'Valid' if verdict.valid else 'Wrong'}: {verdict.reason}")
    return 0 if verdict.valid else 1
