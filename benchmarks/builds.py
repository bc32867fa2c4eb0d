"""Times one build of ejcore against another: python benchmarks/builds.py PYTHON OTHER_PYTHON

Each interpreter must have its own build installed. They take turns at the same work.
"""

import argparse
import random
import statistics
import subprocess
import sys
import time

import instances

import ejcore

ROUNDS = 60

SMALL = instances.distinct_connected(range(3, 7), 40, random.Random(0))
SOLID = [instances.solid(count, random.Random(0)) for count in range(12, 20)]
SCATTERED = instances.scattered(10_000, 0.02, random.Random(0))


def repair_each(t: int, shapes: list[list[instances.Cell]], objective: str = "size") -> None:
    for shape in shapes:
        ejcore.repair(t, instances.resources(t, shape), objective=objective, threads=1)


WORK = {
    "fewest, 3 to 6 faults": lambda: repair_each(8, SMALL),
    "fewest, solid clusters": lambda: repair_each(3, SOLID),
    "fewest, 10,000 faults": lambda: repair_each(10, [SCATTERED]),
    "least overlap": lambda: repair_each(4, SMALL[::10], "overlap"),
    "histogram of three-covers": lambda: ejcore.overlap_histogram(12, 3),
}


def serve() -> None:
    for name in sys.stdin:
        started = time.perf_counter()
        WORK[name.strip()]()
        print(time.perf_counter() - started, flush=True)


def seconds(server: subprocess.Popen[str], name: str) -> float:
    print(name, file=server.stdin, flush=True)
    return float(server.stdout.readline())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pythons", nargs=2, metavar="PYTHON")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    servers = [
        subprocess.Popen([python, __file__, "--serve"], **pipes)
        for python in parser.parse_args().pythons
    ]
    for name in WORK:
        ratios = []
        for _ in range(ROUNDS):
            taken = {server: seconds(server, name) for server in random.sample(servers, 2)}
            ratios.append(taken[servers[0]] / taken[servers[1]])
        print(f"{name}: the first takes {statistics.median(ratios):.2f} times as long", flush=True)
    for server in servers:
        server.communicate()


if __name__ == "__main__":
    serve() if sys.argv[1:] == ["--serve"] else main()
