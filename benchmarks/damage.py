"""Times repairs of damaged networks against breadth-first search and HiGHS, in one run.

Both sides start from the same lists, and must agree on every size.
"""

import json
import random
import statistics
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import graph_peer
from instances import NEIGHBOURS, Node

import ejcore

ROWS = Path(__file__).parents[1] / "tests" / "data" / "damaged.jsonl"
BATCH = 10  # the sides take turns, so that both meet the same load on the machine


def ours(row: dict[str, Any]) -> tuple[ejcore.Plan, float]:
    t, torus, patch = row["t"], row.get("torus"), row.get("nodes")
    faults = {key: row.get(key) for key in ("failed", "dead", "dead_links", "spares")}
    started = time.perf_counter()
    network = ejcore.Network.torus(*torus) if torus else patch and ejcore.Network.of(patch)
    placement = ejcore.Placement.custom(t, row["resources"], network) if network else t
    plan = ejcore.repair(placement, partial=True, threads=1, **faults)
    return plan, time.perf_counter() - started


def theirs(row: dict[str, Any]) -> graph_peer.Answer:
    t, resources = row["t"], set(row.get("resources", ()))

    def on_lattice(p: Node) -> bool:
        return (t * p[0] - (t + 1) * p[1]) % (3 * t * (t + 1) + 1) == 0

    return graph_peer.repair(
        graph_peer.Graph(row.get("torus"), row.get("nodes"), row["dead"], row["dead_links"]),
        t,
        resources.__contains__ if resources else on_lattice,
        row["failed"],
        set(row["spares"]) if "spares" in row else None,
    )


def race(rows: list[dict[str, Any]]) -> Iterator[tuple[float, float]]:
    """The seconds that ejcore and the peer take for each."""
    for start in range(0, len(rows), BATCH):
        batch = rows[start : start + BATCH]
        for (plan, seconds), answer in zip([*map(ours, batch)], map(theirs, batch), strict=True):
            if not plan.optimal or (answer.size, answer.bound) != (plan.size, plan.size):
                raise SystemExit(f"{plan}, but the peer gives {answer}")
            yield seconds, answer.seconds


def as_tuples(value: Any) -> Any:
    return tuple(map(as_tuples, value)) if isinstance(value, list) else value


def whole_machine(resources: tuple[Node, ...], seed: int) -> dict[str, Any]:
    """1% of the chips and 0.03% of the links are dead, and 100 more resources have failed."""
    rng, chips = random.Random(seed), [(x, y) for x in range(240) for y in range(240)]
    dead = rng.sample(chips, len(chips) // 100)
    steps = [(p, rng.choice(NEIGHBOURS)) for p in rng.sample(chips, round(0.0009 * len(chips)))]
    links = [((x, y), ((x + dx) % 240, (y + dy) % 240)) for (x, y), (dx, dy) in steps]
    failed = rng.sample(sorted(set(resources) - set(dead)), 100)
    return {
        "t": 3,
        "torus": (240, 240),
        "resources": resources,
        "failed": failed,
        "dead": dead,
        "dead_links": links,
    }


def main() -> None:
    lines = map(json.loads, ROWS.read_text().splitlines())
    rows = [{key: as_tuples(value) for key, value in row.items()} for row in lines]
    resources = ejcore.place(3, ejcore.Network.torus(240, 240), time_limit=0).resources
    list(race(rows[:1]))  # imports are not counted
    print("| work | instances | ejcore, mean | peer, mean | ratio | median | least |")
    print("| --- |" + " ---: |" * 6)
    for name, cases in {
        "small damaged networks": rows,
        "240 by 240, t = 3": [whole_machine(resources, seed) for seed in range(5)],
    }.items():
        own_times, peer_times = zip(*race(cases), strict=True)
        ratios = [peer / own for peer, own in zip(peer_times, own_times, strict=True)]
        ratio = sum(peer_times) / sum(own_times)
        print(
            f"| {name} | {len(cases)} | {1e3 * statistics.mean(own_times):.2f} ms "
            f"| {1e3 * statistics.mean(peer_times):,.0f} ms | {ratio:,.0f} "
            f"| {statistics.median(ratios):,.0f} | {min(ratios):,.0f} |"
        )


if __name__ == "__main__":
    main()
