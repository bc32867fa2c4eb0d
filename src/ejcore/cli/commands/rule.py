"""`ejcore rule`."""

import argparse
import json
import sys
from collections import Counter
from collections.abc import Iterable
from itertools import chain
from typing import TYPE_CHECKING

from ejcore._support import counted
from ejcore.cli import _values
from ejcore.cli._latex import table
from ejcore.cli._remarks import mention_repeats
from ejcore.cli._symbols import print_mathematics, tally
from ejcore.errors import EJError, InputError
from ejcore.results import LATTICE_TITLES, Rule
from ejcore.tasks import rule

if TYPE_CHECKING:
    from ejcore.paper import ShapeProof

SUMMARY = "repair some failed cells in closed form, with a proof for every radius"
EXAMPLE = """\
ejcore rule 0,0 1,0 0,1
ejcore rule 0,0 1,0 0,1 --coq > triangle.v
ejcore rule --census 7"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("cells", nargs="*", metavar="I,J", help="the failed resource I*(t+1, t) + J*(-t, 2t+1)")
    add(
        "--census",
        type=_values.integer,
        metavar="Q",
        help="in place of cells: prove every connected shape of up to Q faults, at every radius",
    )
    add(
        "--lattice",
        choices=["perfect", "paper"],
        default="perfect",
        help="perfect (default), or the paper's lattice, where a cell is I*(t, -1) + J*(1, t+1)",
    )
    add(
        "--time-limit",
        type=float,
        metavar="S",
        help="give up on the cells after S seconds (default 30; inf for no limit)",
    )
    form = parser.add_mutually_exclusive_group().add_argument
    form("--json", action="store_true", help="print the rule as JSON; of a census, a line for each")
    form("--latex", action="store_true", help="print a LaTeX theorem; of a census, tables")
    form("--coq", action="store_true", help="print a self-contained proof for Coq to check")


def run(args: argparse.Namespace) -> int:
    if bool(args.cells) == (args.census is not None):
        raise InputError("give either failed cells, such as 0,0 1,0, or --census Q")
    try:
        (_print_rule if args.cells else _print_census)(args)
    except InputError:
        raise
    except EJError as unproved:
        print(f"ejcore: {unproved}", file=sys.stderr)
        return 1
    return 0


def _print_rule(args: argparse.Namespace) -> None:
    limit = {} if args.time_limit is None else {"time_limit": args.time_limit}
    cells = _values.typed_nodes(args.cells, None, hints=False)
    mention_repeats(cells, "cell")
    found = rule(cells, lattice=args.lattice, **limit)
    if args.coq:
        print(found.to_coq(), end="")
    elif args.latex:
        print(found.to_latex())
    else:
        print_mathematics(found.to_json() if args.json else str(found))


def _print_census(args: argparse.Namespace) -> None:
    from ejcore.paper import prove_shapes

    if args.time_limit is not None:
        raise InputError("--census takes no --time-limit: it proves every shape")
    if args.coq:
        raise InputError("--coq proves one shape, so give its cells in place of --census")
    largest = prove_shapes(args.census, lattice=args.lattice)  # refuses a bad Q at once
    by_faults = [*(prove_shapes(q, lattice=args.lattice) for q in range(1, args.census)), largest]
    if args.json:
        for found, plans in chain(*by_faults):
            for text in found.to_json(), *(plan.to_json() for plan in plans):
                print(json.dumps(json.loads(text)), flush=True)
    elif args.latex:
        _print_tables(by_faults, args.lattice)
    else:
        _print_theorem(by_faults)


class _Census:
    """What the proofs of a census add up to."""

    def __init__(self) -> None:
        self.sinces: list[int] = []
        self.exceptions: list[tuple[Rule, int, int]] = []  # a rule, a radius and the size there

    def add(self, proofs: Iterable["ShapeProof"]) -> Counter[int]:
        """Takes in these shapes, and returns how many have each repair number."""
        sizes: Counter[int] = Counter()
        for found, plans in proofs:
            sizes[found.size] += 1
            self.sinces.append(found.since)
            self.exceptions += [(found, p.t, p.size) for p in plans if p.size != found.size]
        return sizes

    @property
    def settled(self) -> int:
        """The radius from which there is no exception."""
        return 1 + max((t for _, t, _ in self.exceptions), default=0)


def _print_theorem(by_faults: Iterable[Iterable["ShapeProof"]]) -> None:
    """A row for each number of faults as it is proved, and then the exceptions."""
    print("faults  shapes  repair number: shapes", flush=True)
    census = _Census()
    for faults, sizes in enumerate(map(census.add, by_faults), 1):
        print(f"{faults:>6}  {sizes.total():>6,}  {tally(sizes)}", flush=True)
    sinces = census.sinces
    print_mathematics(f"Proved for every t ≥ {census.settled}: {counted(len(sinces), 'shape')}.")
    print(f"Every rule holds from t = {max(sinces)} or sooner.", end=" ")
    print(f"The radii below took {counted(sum(sinces) - len(sinces), 'plan')}.")
    if census.exceptions:
        print(f"Below t = {census.settled} the same is proved, except that:")
    for found, t, size in census.exceptions:
        cells = " ".join(f"{i},{j}" for i, j in found.cells)
        print(f"  at t = {t}, {cells} needs {size}, not {found.size}")


def _print_tables(by_faults: Iterable[Iterable["ShapeProof"]], lattice: str) -> None:
    census = _Census()
    rows = [
        [faults, f"{sizes.total():,}", tally(sizes)]
        for faults, sizes in enumerate(map(census.add, by_faults), 1)
    ]
    settled = rf"$t \geq {census.settled}$"
    caption = f"Connected shapes of faults on {LATTICE_TITLES[lattice]}, for every {settled}."
    print(table(caption, "rrl", ["Faults", "Shapes", "Repair number: shapes"], rows))
    if census.exceptions:
        rows = [
            [" ".join(f"({i},{j})" for i, j in found.cells), t, size, found.size]
            for found, t, size in census.exceptions
        ]
        caption = f"Below $t = {census.settled}$ the same holds, except for these shapes."
        heads = ["Cells $(i, j)$", "$t$", "Needs", f"At {settled}"]
        print(table(caption, "lrrr", heads, rows))
