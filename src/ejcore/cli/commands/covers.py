"""`ejcore covers`."""

import argparse

from ejcore._cover import overlap_histogram
from ejcore._support import counted
from ejcore.cli import _values
from ejcore.results import stored

FORMAT = "ejcore-covers/1"

EXAMPLE = "ejcore covers -t 20 -k 2"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-t", type=_values.integer, required=True, help="the radius of a cell")
    parser.add_argument("-k", type=_values.integer, default=2, help="replacements (default 2)")
    parser.add_argument("--json", action="store_true", help="print the counts as JSON")


def run(args: argparse.Namespace) -> int:
    histogram = overlap_histogram(args.t, args.k)
    total = sum(histogram.values())
    if args.json:
        fields = {"t": args.t, "k": args.k, "covers": total, "histogram": histogram}
        print(stored.dump({"format": FORMAT, **fields}))
        return 0
    print(f"{counted(total, 'cover')} of a cell of radius {args.t} by {counted(args.k, 'ball')}")
    if histogram:
        width = max(len("covers"), len(f"{max(histogram.values()):,}"))
        print(f"{'overlap':>9}  {'covers':>{width}}")
        for overlap, covers in histogram.items():
            print(f"{overlap:>9,}  {covers:>{width},}")
    return 0
