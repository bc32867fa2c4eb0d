"""The definitions, taken literally, and the inputs that the kernel tests draw."""

import subprocess
import sys
from collections import Counter
from itertools import combinations

from hypothesis import strategies as st

FAR = 10**15 - 10**10  # leaves room for the nodes around it


def hops(p, q=(0, 0)):
    dx, dy = p[0] - q[0], p[1] - q[1]
    return (abs(dx) + abs(dy) + abs(dx + dy)) // 2


def literal_ball(t, center=(0, 0)):
    span = range(-t, t + 1)
    return [(center[0] + x, center[1] + y) for x in span for y in span if hops((x, y)) <= t]


def literal_covers(t, k, demand, candidates):
    """{cover: overlap}, in lexicographic order."""
    demand = set(demand)
    reach = {c: {node for node in demand if hops(node, c) <= t} for c in candidates}
    return {
        subset: sum(len(reach[c]) for c in subset) - len(demand)
        for subset in combinations(sorted(reach), k)
        if set().union(*(reach[c] for c in subset)) == demand
    }


def histogram(values):
    return dict(sorted(Counter(values).items()))


def as_nodes(rows):
    """An array or a list of nodes, as a tuple of tuples."""
    return tuple(map(tuple, rows.tolist() if hasattr(rows, "tolist") else rows))


def moved(nodes, shift=(0, 0), symmetry=0):
    """Symmetries 0 to 5 are the turns, and 6 to 11 the turns of the mirror image."""
    images = []
    for x, y in nodes:
        if symmetry >= 6:
            x, y = y, x
        for _ in range(symmetry % 6):
            x, y = -y, x + y
        images.append((x + shift[0], y + shift[1]))
    return images


def nodes_within(span):
    return st.tuples(st.integers(-span, span), st.integers(-span, span))


shifts = st.one_of(nodes_within(5), nodes_within(FAR), st.sampled_from([(FAR, FAR), (-FAR, FAR)]))


def run_python(script, *arguments):
    return subprocess.run(
        [sys.executable, "-c", script, *arguments],
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
