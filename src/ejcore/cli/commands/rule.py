"""`ejcore rule`."""

import argparse
import json
import sys
from collections import Counter
from collections.abc import Iterable
from itertools import chain
from typing import TYPE_CHECKING

from ejcore.cli import _values
from ejcore.cli._remarks import mention_repeats
from ejcore.cli._symbols import print_mathematics
from ejcore.cli._wording import counted
from ejcore.errors import EJError, InputError
from ejcore.tasks import rule

if TYPE_CHECKING:
    from ejcore.paper import ShapeProof

SUMMARY = "repair some failed cells in closed form, with a proof for every radius"
EXAMPLE = """\
ejcore rule 0,0 1,0 0,1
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
    add("--json", action="store_true", help="print the rule as JSON; of a census, a line for each")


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
    print_mathematics(found.to_json() if args.json else str(found))


def _print_census(args: argparse.Namespace) -> None:
    from ejcore.paper import prove_shapes

    if args.time_limit is not None:
        raise InputError("--census takes no --time-limit: it proves every shape")
    largest = prove_shapes(args.census, lattice=args.lattice)  # refuses a bad Q at once
    by_faults = [*(prove_shapes(q, lattice=args.lattice) for q in range(1, args.census)), largest]
    if args.json:
        for found, plans in chain(*by_faults):
            for text in found.to_json(), *(plan.to_json() for plan in plans):
                print(json.dumps(json.loads(text)), flush=True)
    else:
        _print_theorem(by_faults)


def _print_theorem(by_faults: Iterable[Iterable["ShapeProof"]]) -> None:
    """A row for each number of faults as it is proved, and then the exceptions."""
    print("faults  shapes  repair number: shapes", flush=True)
    sinces: list[int] = []
    exceptions = []
    for faults, proofs in enumerate(by_faults, 1):
        sizes: Counter[int] = Counter()
        for found, plans in proofs:
            sizes[found.size] += 1
            sinces.append(found.since)
            exceptions += [(found, p.t, p.size) for p in plans if p.size != found.size]
        tally = "; ".join(f"{size}: {count:,}" for size, count in sorted(sizes.items()))
        print(f"{faults:>6}  {sizes.total():>6,}  {tally}", flush=True)
    settled = 1 + max((t for _, t, _ in exceptions), default=0)
    print_mathematics(f"Proved for every t ≥ {settled}: {counted(len(sinces), 'shape')}.")
    print(f"Every rule holds from t = {max(sinces)} or sooner.", end=" ")
    print(f"The radii below took {counted(sum(sinces) - len(sinces), 'plan')}.")
    if exceptions:
        print(f"Below t = {settled} the same is proved, except that:")
    for found, t, size in exceptions:
        cells = " ".join(f"{i},{j}" for i, j in found.cells)
        print(f"  at t = {t}, {cells} needs {size}, not {found.size}")
