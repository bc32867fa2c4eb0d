"""Rewrites the table: python -m ejcore.paper._make_table --help"""

import argparse
import gzip
import json
import time
from collections.abc import Iterator, Mapping
from itertools import chain
from pathlib import Path

from ejcore._cover import multiplicity_histogram
from ejcore._support import allowance, write_atomically
from ejcore.certificate.rules import known_rule, known_rule_path
from ejcore.domains.hexagons import relative, smallest_cover, split
from ejcore.errors import EJError
from ejcore.networks import Placement, layout_of, question_of
from ejcore.overlap import COVERS, options, stretch
from ejcore.paper._lattices import Cells, connected_shapes, resources_at
from ejcore.results import Rule, overlap_of
from ejcore.setcover import Crew
from ejcore.tasks import least_overlap_rule

MOST_FAULTS = options.MOST_TABLED_CELLS
LARGE = 1_000_000  # a radius at which a·t + b can be read off a coordinate
MODEL_RADII = 3, 4, 5, 6, 8
SMALL_RADII = range(2, 9)  # These break ties between entries that are equally good at LARGE.
WORK = 10**10  # for each search, in units of about a nanosecond

HEADER = '''"""Covers of the connected shapes of up to six faults, with the least overlap found.

Made by `python -m ejcore.paper._make_table`. A key is the cells of a shape, turned and moved to
sort first. Its value has four numbers a, b, c, d for each host (a·t + b, c·t + d).
"""

# fmt: off
COVERS: dict[tuple[tuple[int, int], ...], tuple[int, ...]] = {
'''
LEAST_HEADER = """
# For each shape that has a known rule: its since, its size, and the factors of t², t and 1.
LEAST_OVERLAPS: dict[tuple[tuple[int, int], ...], tuple[int, int, int, int, int]] = {
"""

Entry = tuple[int, ...]


def shapes(most: int) -> Iterator[Cells]:
    for size in range(1, most + 1):
        yield from sorted(connected_shapes("perfect", size))


def entry_for(shape: Cells) -> Entry:
    crew, layout = Crew(allowance(None, 1)), layout_of(Placement(LARGE))
    entries = set()
    for radius in MODEL_RADII:
        [part], _ = split(layout, question_of(failed=resources_at("perfect", LARGE, shape)))
        search = smallest_cover(part.problem, crew, WORK)
        stretch(search, layout, radius, crew, WORK)
        [(x, y)] = part.origins
        hosts = sorted(relative(search.cover(), (-x, -y)))
        entries.add(tuple(chain.from_iterable(map(_terms, chain.from_iterable(hosts)))))

    def merit(entry: Entry) -> tuple[int | None, int, int]:
        small = [overlap_at(shape, entry, t) for t in SMALL_RADII]
        return overlap_at(shape, entry, LARGE), small.count(None), sum(filter(None, small))

    return min(sorted(entries), key=merit)


def overlap_at(shape: Cells, entry: Entry, t: int) -> int | None:
    """None if the entry is no repair at this radius."""
    coordinates = [a * t + b for a, b in zip(entry[::2], entry[1::2], strict=True)]
    hosts = set(zip(coordinates[::2], coordinates[1::2], strict=True))
    served = multiplicity_histogram(t, resources_at("perfect", t, shape), hosts)
    return None if served.get(0) or any(p in Placement(t) for p in hosts) else overlap_of(served)


def _terms(coordinate: int) -> tuple[int, int]:
    slope = round(coordinate / LARGE)
    return slope, coordinate - slope * LARGE


def prove_anew(shape: Cells, seconds: float) -> str:
    """Store the shape's rule if its least overlap is proved in time. Return a line of report."""
    start, deadline = time.process_time(), time.monotonic() + seconds
    try:
        rule = least_overlap_rule("perfect", shape, deadline, use_table=False)
    except EJError as error:
        return f"{shape}: {error}, after {time.process_time() - start:.1f} s"
    text = json.dumps(json.loads(rule.to_json()), separators=(",", ":"))
    write_atomically(known_rule_path(shape), gzip.compress(text.encode(), mtime=0))
    steps = sum(len(tree.steps) for tree in rule.overlap_proof.trees) if rule.overlap_proof else 0
    return f"{shape}: {rule!r}, {steps:,} steps, {time.process_time() - start:.1f} s"


def write_table(covers: Mapping[Cells, Entry]) -> None:
    least = {s: _summary(Rule.from_json(rule)) for s in covers if (rule := known_rule(s))}
    text = HEADER + _lines(covers) + LEAST_HEADER + _lines(least)
    write_atomically(Path(__file__).parents[1] / "overlap" / "_table.py", text.encode())


def _summary(rule: Rule) -> Entry:
    assert all(factor.denominator == 1 for factor in rule.overlap)
    return rule.since, rule.size, *map(int, rule.overlap)


def _lines(table: Mapping[Cells, Entry]) -> str:
    lines = [f"{shape}:{entry},".replace(" ", "") for shape, entry in table.items()]
    return "".join(f"    {line}\n" for line in lines) + "}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description="Makes the covers anew, or else the proofs.")
    parser.add_argument("--prove", type=int, metavar="Q", help="the shapes of up to Q faults")
    parser.add_argument("--missing", action="store_true", help="only those that have no proof")
    parser.add_argument("--time-limit", type=float, default=3600, metavar="S", help="for each")
    asked = parser.parse_args()
    if asked.prove is None:
        write_table({shape: entry_for(shape) for shape in shapes(MOST_FAULTS)})
        return
    for shape in shapes(asked.prove):
        if not (asked.missing and known_rule_path(shape).exists()):
            print(prove_anew(shape, asked.time_limit), flush=True)
    write_table(COVERS)


if __name__ == "__main__":
    main()
