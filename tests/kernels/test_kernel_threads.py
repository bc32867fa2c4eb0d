import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from kernel_oracles import as_nodes, run_python

# The signal comes from a second thread, which can send it only if the call lets go of the GIL.
INTERRUPTED = """
import importlib, signal, sys, threading, traceback

twin = importlib.import_module(sys.argv[1])
crowd = [(i * i % 1009, i**3 % 1013) for i in range(20_000)]
ring = [p for p in twin.ball(20) if twin.distance(p) > 17]
threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
try:
    eval(sys.argv[2])
except KeyboardInterrupt as stop:
    # A call that ignores the signal returns first, and leaves only this frame and eval's.
    print("interrupted" if len(traceback.extract_tb(stop.__traceback__)) > 2 else "ran to its end")
"""


def assert_stops_on_ctrl_c(module, call):
    result = run_python(INTERRUPTED, module, call)
    assert result.stdout.strip() == "interrupted", result.stderr


@pytest.mark.parametrize(
    "call", ["twin.count_covers(20, 5)", "twin.overlap_histogram(20, 5)", "list(twin.covers(9, 5))"]
)
def test_ctrl_c(twin, call):
    assert_stops_on_ctrl_c(twin.__name__, call)


@pytest.mark.parametrize(
    "call",
    [
        "next(twin.covers(17, 7, candidates=ring))",  # none reaches the origin, so no cover
        "twin.overlap_histogram(400, 1, demand=[(x // 4, y // 4) for x, y in crowd])",
        "twin.multiplicity_histogram(10**8, [(0, 0)], [(x * 999, y * 997) for x, y in crowd])",
    ],
)
def test_ctrl_c_in_compiled_loops(call):
    assert_stops_on_ctrl_c("ejcore._cover", call)


@pytest.fixture
def pool():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    with ThreadPoolExecutor(8) as threads:
        yield threads
    sys.setswitchinterval(interval)


def test_many_threads_at_once(twin, pool):
    def call_everything(t):
        nodes = twin.ball(t)
        return (
            list(twin.distance(nodes)),
            [as_nodes(cover) for cover in twin.covers(t, 2)],
            twin.count_covers(t, 3),
            twin.overlap_histogram(t, 3),
            twin.multiplicity_histogram(t, nodes[:3], nodes),
        )

    assert list(pool.map(call_everything, [1, 2, 3] * 4)) == [*map(call_everything, [1, 2, 3])] * 4


def test_threads_share_one_iterator(twin, pool):
    shared = twin.covers(4, 3)
    shares = pool.map(lambda _: [as_nodes(cover) for cover in shared], range(8))
    taken = sorted(cover for share in shares for cover in share)
    assert taken == [as_nodes(cover) for cover in twin.covers(4, 3)]
