"""Has Coq check the rules of connected shapes, and measures its time and memory.

    python benchmarks/coq.py          a file for each shape of up to 6 faults, and 100 larger ones
    python benchmarks/coq.py --all    every shape of up to 8 faults, with many theorems in a file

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
from ejcore.paper._lattices import connected_shapes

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
    if status or NO_AXIOMS not in output:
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


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--all", action="store_true", help="every shape of up to 8 faults")
    parser.add_argument("--seed", type=int, default=0, help="of the sample")
    args = parser.parse_args()
    check_all() if args.all else check_sample(args.seed)
