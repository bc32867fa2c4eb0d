"""Times the compiled kernels against the reference in one run: python benchmarks/kernels.py"""

import platform
import random
import time
from collections.abc import Callable
from typing import Any

import ejcore
from ejcore import reference

LARGEST_RADIUS = 10**8


def best_time(function: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    """The quickest of as many calls as begin within three seconds, and the result."""
    times: list[float] = []
    while sum(times) < 3:
        start = time.perf_counter()
        result = function(*arguments)
        times.append(time.perf_counter() - start)
    return min(times), result


def compare_twins() -> None:
    print(f"\n{'overlap_histogram':<20}{'covers':>12}{'compiled':>13}{'reference':>12}{'ratio':>8}")
    for t, k in [(20, 2), (9, 3), (3, 4)]:
        compiled, histogram = best_time(ejcore.overlap_histogram, t, k)
        plain, expected = best_time(reference.overlap_histogram, t, k)
        if histogram != expected:
            raise SystemExit(f"the twins disagree at t = {t}, k = {k}")
        print(
            f"{f't = {t}, k = {k}':<20}{sum(histogram.values()):>12,}"
            f"{compiled * 1000:>10.2f} ms{plain:>10.2f} s{plain / compiled:>8,.0f}"
        )


def time_large_searches() -> None:
    print(f"\n{'compiled alone':<20}{'covers':>12}{'count':>13}{'histogram':>12}")
    for t, k in [(1000, 2), (20, 3), (6, 4)]:
        counting, count = best_time(ejcore.count_covers, t, k)
        tallying, _ = best_time(ejcore.overlap_histogram, t, k)
        print(f"{f't = {t}, k = {k}':<20}{count:>12,}{counting:>11.2f} s{tallying:>10.2f} s")


def scattered(cells: int) -> list[tuple[int, int]]:
    rng = random.Random(0)
    return [(rng.randrange(10**14), rng.randrange(10**14)) for _ in range(cells)]


def solid_block(cells: int) -> list[tuple[int, int]]:
    t, side = LARGEST_RADIUS, round(cells**0.5)
    pairs = (divmod(cell, side) for cell in range(cells))
    return [(i * (t + 1) - j * t, i * t + j * (2 * t + 1)) for i, j in pairs]


def time_multiplicities() -> None:
    t, sizes = LARGEST_RADIUS, [1_000, 10_000, 100_000]
    print(f"\nmultiplicity_histogram at t = {t:,}, with two replacements a cell")
    print(f"{'failed cells':<20}" + "".join(f"{cells:>12,}" for cells in sizes))
    for layout in (scattered, solid_block):
        row = f"{layout.__name__:<20}"
        for failed in map(layout, sizes):
            replacements = [(x + step, y) for x, y in failed for step in (-1, t)]
            seconds, _ = best_time(ejcore.multiplicity_histogram, t, failed, replacements)
            row += f"{seconds:>10.3f} s"
        print(row)


if __name__ == "__main__":
    print(f"ejcore {ejcore.__version__}, Python {platform.python_version()}, {platform.machine()}")
    compare_twins()
    time_large_searches()
    time_multiplicities()
