"""Rewrites overlap/_table.py, in about a minute: python -m ejcore.paper._make_table"""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from ejcore._cover import multiplicity_histogram
from ejcore._support import allowance, write_atomically
from ejcore.domains.hexagons import relative, smallest_cover, split
from ejcore.networks import Placement, layout_of, question_of
from ejcore.overlap import options, stretch
from ejcore.paper._lattices import Cells, connected_shapes, resources_at
from ejcore.results import overlap_of
from ejcore.setcover import Crew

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


def main() -> None:
    lines = [f"{shape}:{entry_for(shape)},".replace(" ", "") for shape in shapes(MOST_FAULTS)]
    text = HEADER + "".join(f"    {line}\n" for line in lines) + "}\n"
    write_atomically(Path(__file__).parents[1] / "overlap" / "_table.py", text.encode())


if __name__ == "__main__":
    main()
