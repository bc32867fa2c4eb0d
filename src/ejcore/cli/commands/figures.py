"""`ejcore figures`: draws the manual's figures and the paper's."""

import argparse
from pathlib import Path

from ejcore import plot
from ejcore._support import write_atomically
from ejcore.errors import InputError

EXAMPLE = "ejcore figures --out figures\nejcore figures --out figures --format png"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", metavar="DIR", type=Path, required=True, help="where to write; made if missing")
    add("--format", choices=("svg", "png", "pdf"), default="svg", help="the default is svg")


def run(args: argparse.Namespace) -> int:
    plot.require_matplotlib()
    from ejcore.paper.figures import FIGURES

    if args.out.exists() and not args.out.is_dir():
        raise InputError(f"cannot write figures to {args.out}: it is not a directory")
    args.out.mkdir(parents=True, exist_ok=True)
    for name, draw in FIGURES.items():
        path = args.out / f"{name}.{args.format}"
        write_atomically(path, plot.render(draw, args.format))
        print(path)
    return 0
