import sys

import numpy as np
import pytest
from kernel_oracles import as_nodes, run_python

from ejcore import InputError, InputTypeError, LimitError, _cover, reference

SEARCHES = ["covers", "count_covers", "overlap_histogram"]
NODES = [(0, 1), (2, 1), (1, 1), (3, 0)]

TAKES_NODES = {
    "distance p": lambda twin, nodes: list(twin.distance(nodes, (5, 7))),
    "distance q": lambda twin, nodes: list(twin.distance((5, 7), nodes)),
    "demand": lambda twin, nodes: twin.overlap_histogram(1, demand=nodes),
    "candidates": lambda twin, nodes: twin.count_covers(2, 2, demand=NODES, candidates=nodes),
    "failed": lambda twin, nodes: twin.multiplicity_histogram(1, nodes, [(1, 1)]),
    "replacements": lambda twin, nodes: twin.multiplicity_histogram(1, [(1, 1)], nodes),
}
TAKES_NUMBER = {
    "ball": lambda twin, t: as_nodes(twin.ball(t)),
    "covers t": lambda twin, t: twin.covers(t, 2) and None,  # no `next`: the call must raise
    "covers k": lambda twin, k: twin.covers(1, k) and None,
    "count t": lambda twin, t: twin.count_covers(t, 2),
    "histogram k": lambda twin, k: twin.overlap_histogram(1, k),
    "multiplicity": lambda twin, t: twin.multiplicity_histogram(t, NODES, NODES),
}


def read_only(array):
    array.flags.writeable = False
    return array


SPELLINGS = {
    "lists": lambda: [list(node) for node in NODES],
    "generator": lambda: (node for node in NODES),
    "dict keys": lambda: dict.fromkeys(NODES).keys(),
    "numpy scalars": lambda: [(np.int8(x), np.uint64(y)) for x, y in NODES],
    "list of arrays": lambda: list(np.array(NODES)),
    "read-only": lambda: read_only(np.array(NODES)),
    "fortran": lambda: np.asfortranarray(NODES),
    "strided": lambda: np.repeat(NODES, 2, axis=1)[:, ::2],
    "reversed": lambda: np.array(NODES[::-1])[::-1],
    **{
        dtype: lambda dtype=dtype: np.array(NODES, dtype=dtype)
        for dtype in ("int8", "uint8", "int32", "uint64", ">i8", "object")
    },
}
BAD_NODES = [
    (5, InputTypeError),
    ("01", InputTypeError),
    (["01", "23"], InputTypeError),
    ([(0, 1), None], InputTypeError),
    ([{0, 1}], InputTypeError),
    ([(0.0, 1)], InputTypeError),
    ([(True, 1)], InputTypeError),
    ([("0", "1")], InputTypeError),
    ([(0, 1, 2)], InputError),
    ([(0, 1), (2,)], InputError),
    ([(10**15 + 1, 0)], LimitError),
    ([(0, -(10**5000))], LimitError),
    (np.array(5), InputTypeError),
    (np.ones((2, 2)), InputTypeError),
    (np.ones((2, 2), dtype=bool), InputTypeError),
    (np.ones((2, 3), dtype=int), InputError),
    (np.ones((2, 2, 2), dtype=int), InputTypeError),
    (np.full((1, 2), 2**64 - 1, dtype=np.uint64), LimitError),
    (np.full((1, 2), -(2**63), dtype=np.int64), LimitError),
    (np.ma.masked_equal(NODES, 3), InputTypeError),
]
BAD_NUMBERS = [
    *((value, InputTypeError) for value in (2.0, "2", None, True, np.True_, np.float64(2), [2])),
    (-1, InputError),
    (-(10**5000), InputError),
]


def assert_refused_alike(error, call, *arguments):
    """Returns the message."""
    messages = set()
    for twin in (_cover, reference):
        with pytest.raises(error) as caught:
            call(twin, *arguments)
        assert caught.type is error
        messages.add(str(caught.value))
    (message,) = messages
    return message


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_any_spelling_of_nodes(twin, spelling):
    for call in TAKES_NODES.values():
        assert call(twin, SPELLINGS[spelling]()) == call(reference, NODES)


@pytest.mark.parametrize("empty", [(), set(), np.empty((0, 2), dtype=np.uint8), np.array([])])
def test_any_spelling_of_no_nodes(twin, empty):
    for call in TAKES_NODES.values():
        assert call(twin, empty) == call(reference, [])


def test_narrow_integers_do_not_wrap(twin):
    low, high = np.array([[-128, -128]], dtype=np.int8), np.array([[255, 255]], dtype=np.uint8)
    assert list(twin.distance(low, high)) == [twin.distance(low[0], high[0])] == [766]
    assert as_nodes(twin.ball(np.int8(100), high[0]))[-1] == (355, 255)
    assert twin.count_covers(np.uint8(3), np.uint64(2)) == 18


@pytest.mark.parametrize("argument", TAKES_NODES)
def test_bad_nodes(argument):
    for nodes, error in BAD_NODES:
        assert argument.split()[-1] in assert_refused_alike(error, TAKES_NODES[argument], nodes)


@pytest.mark.parametrize("argument", TAKES_NUMBER)
def test_bad_numbers(argument):
    for number, error in BAD_NUMBERS:
        assert " must be " in assert_refused_alike(error, TAKES_NUMBER[argument], number)


@pytest.mark.parametrize(
    ("node", "error"),
    [
        ((1, 2, 3), InputError),
        ((1.5, 2), InputTypeError),
        ({1, 2}, InputTypeError),
        (b"12", InputTypeError),
        (None, InputTypeError),
        (np.array([True, False]), InputTypeError),
        ((2**63, 0), LimitError),
    ],
)
def test_a_bad_node(node, error):
    assert "center" in assert_refused_alike(error, lambda twin: twin.ball(1, node))
    assert "q " in assert_refused_alike(error, lambda twin: twin.distance((0, 0), node))


def test_rows_must_pair_up():
    message = assert_refused_alike(InputError, lambda twin: twin.distance(NODES, NODES[:1]))
    assert "4 and 1" in message


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(
    ("t", "k", "nodes", "limit"),
    [
        (10**30, 2, {}, "100,000,000"),
        (10**6, 3, {}, "20,000,000 listed nodes"),
        (1291, 2, {}, "20,000,000 listed nodes"),
        (2582, 2, {"candidates": NODES}, "20,000,000 listed nodes"),
        (20, 6, {}, "1,000,000,000,000,000 search steps"),
        (20, 40, {}, "1,000,000,000,000,000 search steps"),
        (1000, 6_000_000, {}, "1,000,000,000,000,000 search steps"),
    ],
)
def test_past_a_limit(search, t, k, nodes, limit):
    message = assert_refused_alike(LimitError, lambda twin: getattr(twin, search)(t, k, **nodes))
    assert f"limit of {limit}" in message


@pytest.mark.parametrize(("t", "k"), [(1290, 3), (100, 4), (20, 5), (2, 19), (20, 4919)])
def test_within_the_limits(twin, t, k):
    found = twin.covers(t, k)
    assert iter(found) is found


REFUSALS = """
import importlib, resource, sys
import ejcore

twin = importlib.import_module(sys.argv[1])
with open("/proc/self/statm") as sizes:  # a sanitizer has mapped terabytes by now
    cap = int(sizes.read().split()[0]) * resource.getpagesize() + 10**9
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for call, arguments in [(twin.covers, (10**6, 3)), (twin.covers, (20, 40)), (twin.ball, (10**6,))]:
    try:
        call(*arguments)
    except ejcore.LimitError:
        print("refused")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's memory cap")
def test_refusals_need_little_memory(twin):
    result = run_python(REFUSALS, twin.__name__)
    assert result.stdout.split() == ["refused"] * 3, result.stderr
