"""Whether events stay local under terms, and how far `survive` gets.

    python benchmarks/terms.py [MACHINE.json ...]

Each controller keeps `times=2` and costs at t = 2. An event is the death of one resource, far from
the others, and the figure is the median of 200 in CPU time. Each machine is then placed to survive
any one fault, beside HiGHS on the exported model, with 10 s on one thread for each.
"""

import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

import highspy

import ejcore

EVENTS, SECONDS = 200, 10


def milliseconds_per_event(network):
    rng = random.Random(0)
    costs = {node: rng.randint(1, 9) for node in network}
    placed = ejcore.place(2, network, times=2, costs=costs, time_limit=0)
    controller, spent = ejcore.Controller(placed, threads=1), []
    for resource in rng.sample(placed.resources, EVENTS):
        start = time.process_time()
        assert controller.fail(resource, dead=True).optimal
        spent.append(time.process_time() - start)
        controller.restore(resource)
    return 1000 * statistics.median(spent)


def by_highs(placed):
    solver = highspy.Highs()
    solver.silent()
    with tempfile.TemporaryDirectory() as directory:
        placed.export(path := Path(directory, "model.mps"))
        solver.readModel(str(path))
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("time_limit", SECONDS)
    solver.run()
    return solver.getObjectiveValue(), solver.getInfo().mip_dual_bound


if __name__ == "__main__":
    print("| Network | An event |\n| --- | --- |")
    grids = ejcore.Graph.grid(127, 126), ejcore.Graph.grid(400, 400)
    for network in *grids, ejcore.Network.torus(240, 240, axes=120):
        print(f"| {network} | {milliseconds_per_event(network):.2f} ms |", flush=True)
    print("\n| Machine | t | Sites and bound | Seconds | HiGHS |\n| --- | --- | --- | --- | --- |")
    for file in sys.argv[1:]:
        for t in 2, 3:
            machine, start = ejcore.read_machine(file), time.perf_counter()
            placed = ejcore.place(t, machine, survive="both", time_limit=SECONDS, threads=1)
            ours = f"{placed.size}, {placed.lower_bound} | {time.perf_counter() - start:.1f}"
            assert ejcore.verify(placed).confirmed
            print(f"| {machine} | {t} | {ours} | %.0f, %.1f |" % by_highs(placed), flush=True)
