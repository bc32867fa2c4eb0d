"""Has Coq check the rules of connected shapes, and measures its time and memory.

    python benchmarks/coq.py             a file for each shape of up to 6 faults, and 100 larger
    python benchmarks/coq.py --all       every shape of up to 8 faults, with many theorems in a file
    python benchmarks/coq.py --clusters  that faults fall into clusters, and 250 of the clusters
    python benchmarks/coq.py --overlap   the least overlap of each shape of up to 3 faults

It needs `coqc`, and a system that has `os.wait4`. It stops at the first file that Coq rejects.
"""

import argparse
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import ejcore
from ejcore.certificate.rules import linked_cells
from ejcore.paper._lattices import connected_shapes
from ejcore.results import clusters_in_coq
from ejcore.tasks import quick_rule

NO_AXIOMS = "Closed under the global context"
LAST_PART = "(** * Part 3."
THEOREMS_IN_A_FILE = 250
HARDEST = 5


class Run(NamedTuple):
    seconds: float  # of CPU, in user and system mode
    megabytes: float
    output: str


def coqc(text):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "rule.v").write_text(text)
        with subprocess.Popen(
            ["coqc", "-q", "rule.v"], cwd=folder, stdout=subprocess.PIPE, text=True
        ) as process:
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
    if status or output.count(NO_AXIOMS) != text.count("Print Assumptions"):
        sys.exit(f"Coq rejected a file, or found an axiom. Its output ends:\n{output[-500:]}")
    return Run(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output)


def check_each(title, rules):
    """Checks each rule's own file, exactly as `to_coq` writes it."""
    runs = [coqc(rule.to_coq()) for rule in rules]
    seconds = [run.seconds for run in runs]
    print(
        f"{title}: {len(runs)} files accepted; median {statistics.median(seconds):.2f} s, "
        f"at most {max(seconds):.2f} s and {max(run.megabytes for run in runs):.0f} MB; "
        f"{sum(seconds):.0f} s in all",
        flush=True,
    )


def check_together(rules):
    """Checks the rules after one copy of the parts that they share. Returns the time for each."""
    shared = rules[0].to_coq().partition(LAST_PART)[0]
    text = shared
    for number, rule in enumerate(rules):
        theorem = rule.to_coq().removeprefix(shared).replace("Qed.", "Time Qed.")
        theorem = theorem.replace("Print Assumptions repair_number.", "")
        text += f"Module Rule{number}.\n{theorem}End Rule{number}.\n"
    every = ", ".join(f"Rule{number}.repair_number" for number in range(len(rules)))
    run = coqc(f"{text}Definition every := ({every}).\nPrint Assumptions every.\n")
    print(f"{len(rules)} theorems accepted in {run.seconds:.1f} s", flush=True)
    return [float(seconds) for seconds in re.findall(r"\(([\d.]+)u,", run.output)]


def shapes(*faults):
    return [cells for q in faults for cells in connected_shapes("perfect", q)]


def check_sample(seed):
    check_each("Up to 6 faults", map(ejcore.rule, shapes(*range(1, 7))))
    sample = random.Random(seed).sample(sorted(shapes(7, 8)), 100)
    check_each("A sample of 7 and 8 faults", map(ejcore.rule, sample))


def check_all():
    every, timed = shapes(*range(1, 9)), []
    for start in range(0, len(every), THEOREMS_IN_A_FILE):
        batch = every[start : start + THEOREMS_IN_A_FILE]
        rules = [ejcore.rule(cells, time_limit=None) for cells in batch]
        timed += zip(check_together(rules), rules, strict=True)
    searched = sum(len(rule.witnesses) > rule.size for _, rule in timed)
    print(f"{len(timed):,} theorems; {searched:,} have more witnesses than replacements")
    hardest = sorted(timed, key=lambda pair: -pair[0])[:HARDEST]
    for seconds, rule in hardest:
        print(f"  {seconds:.2f} s to check {len(rule.witnesses)} witnesses of {rule.cells}")
    check_each("The hardest", [rule for _, rule in hardest])


def check_clusters(seed):
    """The sample is of the census's own rules, for clusters whose cells do not all touch."""
    print(f"Faults fall into clusters: accepted in {coqc(clusters_in_coq()).seconds:.1f} s")
    links, sizes = linked_cells(), range(2, 7)
    clusters = {cells for q in sizes for cells in connected_shapes("perfect", q, links=links)}
    sample = random.Random(seed).sample(sorted(clusters - set(shapes(*sizes))), THEOREMS_IN_A_FILE)
    check_together([quick_rule(cells, "perfect") for cells in sample])


def check_overlaps():
    for cells in shapes(1, 2, 3):
        rule = ejcore.rule(cells, objective="overlap", time_limit=None)
        run = coqc(text := rule.to_coq())
        print(
            f"{cells} {rule!r}: {len(text) / 1000:.0f} kB accepted in {run.seconds:.1f} s "
            f"and {run.megabytes:.0f} MB",
            flush=True,
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    choice = parser.add_mutually_exclusive_group().add_argument
    choice("--all", action="store_true", help="every shape of up to 8 faults")
    choice("--clusters", action="store_true", help="a sample of clusters, and their theorem")
    choice("--overlap", action="store_true", help="the least overlap of up to 3 faults")
    parser.add_argument("--seed", type=int, default=0, help="of the sample")
    args = parser.parse_args()
    if args.all:
        check_all()
    elif args.clusters:
        check_clusters(args.seed)
    elif args.overlap:
        check_overlaps()
    else:
        check_sample(args.seed)
