"""`ejcore figures`: draws the manual's figures and the paper's."""

import argparse
from pathlib import Path

from ejcore import plot
from ejcore._support import write_atomically
from ejcore.errors import InputError

SUMMARY = "draw the paper's figures, the two lattices and the axes"
EXAMPLE = "ejcore figures --out figures\nejcore figures --out figures --format png"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", metavar="DIR", type=Path, required=True, help="where to write; made if missing"
    )
    parser.add_argument(
        "--format", choices=("svg", "png", "pdf"), default="svg", help="the default is svg"
    )


def run(args: argparse.Namespace) -> int:
    figures = plot.figures(args.format)
    if args.out.exists() and not args.out.is_dir():
        raise InputError(f"cannot write figures to {args.out}: it is not a directory")
    args.out.mkdir(parents=True, exist_ok=True)
    for name, picture in figures:
        path = args.out / f"{name}.{args.format}"
        write_atomically(path, picture)
        print(path)
    return 0
