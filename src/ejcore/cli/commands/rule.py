"""`ejcore rule`."""

import argparse
import json
from collections import Counter
from functools import partial
from itertools import chain
from typing import Any

from ejcore._support import counted
from ejcore.cli._mathematics import print_mathematics, table, tally
from ejcore.cli._remarks import first_few, mention
from ejcore.cli._solving import add_time_limit
from ejcore.cli._values import integer, typed_nodes
from ejcore.errors import EJError, InputError
from ejcore.results import LATTICE_TITLES, Rule, clusters_in_coq
from ejcore.tasks import rule

Exceptions = list[tuple[Rule, int, int]]  # a rule, a small radius, and the other size there

EXAMPLE = """\
ejcore rule 0,0 1,0 0,1
ejcore rule 0,0 1,0 0,1 --coq > triangle.v
ejcore rule 0,0 --objective overlap --coq > one.v
ejcore rule --census 7
ejcore rule --census 6 --clusters
ejcore rule --clusters --coq > clusters.v"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("cells", nargs="*", metavar="I,J", help="the failed resource I*(t+1, t) + J*(-t, 2t+1)")
    census = "in place of cells: prove every connected shape of up to Q faults, at every radius"
    clusters = (
        "with --census: also take cells that do not touch, which settles every set of up to Q "
        "faults; with --coq alone: prove that every set of faults falls into clusters"
    )
    objective = "size (default), or overlap: also prove that the overlap is the least"
    lattice = "perfect (default), or the paper's lattice, where a cell is I*(t, -1) + J*(1, t+1)"
    add("--census", type=integer, metavar="Q", help=census)
    add("--clusters", action="store_true", help=clusters)
    add("--lattice", choices=LATTICE_TITLES, default="perfect", help=lattice)
    add("--objective", choices=("size", "overlap"), default="size", help=objective)
    add_time_limit(add, "give up on the cells")
    parser.set_defaults(time_limit=None)  # so that a census can refuse one
    form = parser.add_mutually_exclusive_group().add_argument
    form("--json", action="store_true", help="print the rule as JSON; of a census, a line for each")
    form("--latex", action="store_true", help="print a LaTeX theorem; of a census, tables")
    form("--coq", action="store_true", help="print a self-contained proof for Coq to check")


def run(args: argparse.Namespace) -> int:
    if args.objective == "overlap" and not args.cells:
        raise InputError("--objective overlap proves one shape, so it needs failed cells")
    if args.clusters and args.coq and not args.cells:
        _print_cluster_theorem(args)
        return 0
    if args.clusters and args.census is None:
        raise InputError("--clusters goes with --census Q, or with --coq alone")
    if bool(args.cells) == (args.census is not None):
        raise InputError("give either failed cells, such as 0,0 1,0, or --census Q")
    try:
        (_print_rule if args.cells else _print_census)(args)
    except InputError:
        raise
    except EJError as unproved:
        mention(str(unproved))
        return 1
    return 0


def _print_rule(args: argparse.Namespace) -> None:
    limit = {} if args.time_limit is None else {"time_limit": args.time_limit}
    cells = typed_nodes(args.cells, None, hints=False)
    if repeated := [cell for cell, times in Counter(cells).items() if times > 1]:
        mention(f"a cell that is given again counts once: {first_few(repeated)}")
    found = rule(cells, lattice=args.lattice, objective=args.objective, **limit)
    if args.coq:
        print(found.to_coq(), end="")
    elif args.latex:
        print(found.to_latex())
    else:
        print_mathematics(found.to_json() if args.json else str(found))


def _print_cluster_theorem(args: argparse.Namespace) -> None:
    if args.census is not None or args.time_limit is not None or args.lattice != "perfect":
        raise InputError(
            "--clusters --coq proves how any number of faults on the perfect lattice fall into "
            "clusters, so it takes no other option; for one cluster, give its cells and --coq"
        )
    print(clusters_in_coq(), end="")


def _print_census(args: argparse.Namespace) -> None:
    from ejcore.paper import prove_shapes

    if args.time_limit is not None:
        raise InputError("--census takes no --time-limit: it proves every shape")
    if args.coq:
        raise InputError("--coq proves one shape, so give its cells in place of --census")
    prove = partial(prove_shapes, lattice=args.lattice, clusters=args.clusters)
    largest = prove(args.census)  # refuses a bad Q at once
    by_faults = [*map(prove, range(1, args.census)), largest]
    noun = "cluster" if args.clusters else "shape"
    if args.json:
        for found, plans in chain(*by_faults):
            for text in found.to_json(), *(plan.to_json() for plan in plans):
                print(json.dumps(json.loads(text)), flush=True)
        return
    if not args.latex:
        print(f"faults  {noun}s  repair number: {noun}s", flush=True)
    rows, sinces, exceptions = [], [], Exceptions()
    for faults, proofs in enumerate(by_faults, 1):
        sizes: Counter[int] = Counter()
        for found, plans in proofs:
            sizes[found.size] += 1
            sinces.append(found.since)
            exceptions += [(found, plan.t, plan.size) for plan in plans if plan.size != found.size]
        rows.append([faults, f"{sizes.total():,}", tally(sizes)])
        if not args.latex:  # A row is shown as soon as it is proved.
            print("{:>6}  {:>{width}}  {}".format(*rows[-1], width=len(noun) + 1), flush=True)
    settled = 1 + max((t for _, t, _ in exceptions), default=0)
    if args.latex:
        _print_tables(rows, exceptions, settled, args.lattice, noun)
    else:
        _print_theorem(sinces, exceptions, settled, noun)
        if args.clusters:
            print(
                f"Every set of up to {counted(args.census, 'fault')} falls into these clusters, "
                "and needs the sum of their repair numbers."
            )


def _print_theorem(sinces: list[int], exceptions: Exceptions, settled: int, noun: str) -> None:
    print_mathematics(f"Proved for every t ≥ {settled}: {counted(len(sinces), noun)}.")
    print(f"Every rule holds from t = {max(sinces)} or sooner.", end=" ")
    print(f"The radii below took {counted(sum(sinces) - len(sinces), 'plan')}.")
    if exceptions:
        print(f"Below t = {settled} the same is proved, except that:")
    for found, t, size in exceptions:
        cells = " ".join(f"{i},{j}" for i, j in found.cells)
        print(f"  at t = {t}, {cells} needs {size}, not {found.size}")


def _print_tables(
    rows: list[Any], exceptions: Exceptions, settled: int, lattice: str, noun: str
) -> None:
    radii = rf"$t \geq {settled}$"
    subject = "Clusters" if noun == "cluster" else "Connected shapes"
    caption = f"{subject} of faults on {LATTICE_TITLES[lattice]}, for every {radii}."
    print(table(caption, "rrl", ["Faults", f"{noun.title()}s", f"Repair number: {noun}s"], rows))
    if exceptions:
        rows = [
            [" ".join(f"({i},{j})" for i, j in found.cells), t, size, found.size]
            for found, t, size in exceptions
        ]
        caption = f"Below $t = {settled}$ the same holds, except for these {noun}s."
        print(table(caption, "lrrr", ["Cells $(i, j)$", "$t$", "Needs", f"At {radii}"], rows))
