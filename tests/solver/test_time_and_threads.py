import _thread
import gc
import itertools
import math
import random
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from cells import block, on_paper, on_perfect

import ejcore
from ejcore import Controller, InfeasibleError, Network, Placement, Plan, repair, verify
from ejcore._support import allowance
from ejcore.setcover import Crew, options


def disc(square):
    """The cells whose squared distance from one of them is at most this."""
    side = range(-2 * math.isqrt(square), 2 * math.isqrt(square) + 1)
    return [(i, j) for i in side for j in side if i * i + i * j + j * j <= square]


def scattered(count, side):
    return random.Random(0).sample(block(side, side), count)


def test_threads_change_no_plan(monkeypatch):
    monkeypatch.setattr(options, "MILLISECONDS_ALONE", 0)
    monkeypatch.setattr(options, "WORK_WORTH_A_THREAD", 0)
    for objective in "size", "overlap":
        failed = on_perfect(2, scattered(600, 60))
        plans = [repair(2, failed, objective=objective, threads=n) for n in (1, 2, 7)]
        assert plans[0].optimal
        assert plans[0] == plans[1] == plans[2]


@pytest.mark.parametrize("looks", [0, 30])
def test_at_the_time_limit_a_block_takes_about_one_replacement_a_cell(looks, time_ends_after):
    cells = disc(275)
    time_ends_after(looks)
    plan = repair(4, on_perfect(4, cells), time_limit=None, threads=1)
    assert 0.9 * len(cells) <= plan.lower_bound <= plan.size <= 1.1 * len(cells)
    is_open = plan.lower_bound < plan.size
    assert (plan.optimal, plan.stopped) == ((False, "time") if is_open else (True, None))
    assert is_open or looks  # without any search, it has only a tiling and a packing
    assert verify(plan).proved_lower_bound == plan.lower_bound


def test_with_no_time_every_kind_of_repair_is_still_valid():
    lone = on_perfect(4, [(0, 0), (9, 9)])
    assert repair(4, lone, time_limit=0).size == 4
    for placement, failed in [
        (Placement(4, mirrored=True), [(y, x) for x, y in on_perfect(4, block(6, 6))]),
        (Placement.paper(3), on_paper(3, block(9, 9))),
        (Placement(1, Network.torus(14, 14)), on_perfect(1, block(14, 14))),
    ]:
        plan = repair(placement, failed, objective="overlap", time_limit=0)
        assert verify(plan).proved_lower_bound == plan.lower_bound > 0
    with pytest.raises(InfeasibleError):
        repair(4, lone, spares=[(1, 0)], time_limit=0)


def test_an_unproved_overlap_is_not_called_optimal(time_ends_after):
    """The time ends as soon as the size is proved. No rule knows a line with a barred host."""
    for looks in itertools.count():
        time_ends_after(looks)
        question = {"unavailable": [(1, 0)], "objective": "overlap"}
        plan = repair(60, on_perfect(60, block(5, 1)), **question, time_limit=None, threads=1)
        if plan.lower_bound == plan.size:
            break
    assert (plan.size, plan.optimal, plan.stopped) == (10, False, "time")
    assert verify(plan).valid


class Counting:
    def __init__(self, steps_needed, log):
        self.needed, self.log, self.cost, self.done = steps_needed, log, 1, False

    def step(self, crew):
        self.log.append(self.needed)
        self.cost *= 2
        self.done = self.log.count(self.needed) == self.needed


def test_a_hard_cluster_does_not_starve_the_rest():
    log = []
    Crew(allowance(None, 1)).run([Counting(n, log) for n in (6, 1, 2)])
    assert log == [6, 1, 2, 6, 2, 6, 6, 6, 6]


def two_clusters(square):
    return on_perfect(4, disc(square) + [(i + square, j) for i, j in block(20, 20)])


def test_progress_comes_from_the_calling_thread(monkeypatch, time_ends_after):
    monkeypatch.setattr(options, "MILLISECONDS_ALONE", 0)
    monkeypatch.setattr("ejcore.setcover._crew.BETWEEN_REPORTS", 0.001)
    time_ends_after(100)
    reports = []

    def note(bound, size):
        reports.append((threading.get_ident(), bound, size))

    plan = repair(4, two_clusters(275), time_limit=None, threads=2, progress=note)
    assert {report[0] for report in reports} == {threading.get_ident()}
    for _, bound, size in reports:
        assert bound <= plan.lower_bound <= plan.size <= (size or plan.size)


@pytest.mark.parametrize(
    "search",
    [
        lambda n: repair(4, on_perfect(4, disc(275 * n)), time_limit=None),
        lambda n: repair(4, two_clusters(275 * n), time_limit=None),
        lambda n: repair(25, on_perfect(25, block(5 * n, 1)), objective="overlap", time_limit=None),
        lambda n: ejcore.min_cover(1, ejcore.ball(40 * n), time_limit=None),
    ],
    ids=["one cluster", "threads", "overlap", "min_cover"],
)
def test_ctrl_c_ends_a_search(search):
    def endless():
        """Should a question be settled in time, a larger one follows."""
        for scale in itertools.count(1):
            search(scale)

    # Python drops an interrupt that lands in a finalizer, such as that of an earlier call's thread.
    gc.collect()
    threads = set(threading.enumerate())
    ignored = threading.Event()

    def interrupt_again():
        ignored.set()
        _thread.interrupt_main()

    timers = [threading.Timer(0.3, _thread.interrupt_main), threading.Timer(30, interrupt_again)]
    for timer in timers:
        timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            endless()
    finally:
        for timer in timers:
            timer.cancel()
            timer.join()
    assert not ignored.is_set(), "the first Ctrl-C did not end the search"
    # A pool does not join a thread whose start was interrupted, but that one must end too.
    for thread in set(threading.enumerate()) - threads:
        thread.join(30)
        assert not thread.is_alive()


def test_many_threads_at_once():
    shared = Placement(2, Network(15, 10))

    def call_everything(seed):
        failed = on_perfect(2, random.Random(seed).sample(block(5, 5), 4 + 3 * seed))
        plan = repair(shared, failed)
        controller = Controller(shared)
        return (
            plan,
            verify(Plan.from_json(plan.to_json())),
            repair(2, failed, objective="overlap"),
            ejcore.min_cover(2, failed),
            [controller.fail(node) for node in failed[:5]],
        )

    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(call_everything, [0, 1, 2, 3] * 6))
    assert together == [*map(call_everything, range(4))] * 6


def test_no_job_outlives_a_failed_one():
    crew, ended, begun = Crew(allowance(None, 3)), [], threading.Barrier(3)

    def failing():
        begun.wait()
        raise MemoryError

    def slow():
        begun.wait()
        threading.Event().wait(0.1)
        ended.append(True)

    with ThreadPoolExecutor(2) as crew._pool:
        with pytest.raises(MemoryError):
            crew.together([begun.wait, failing, slow])
        assert ended


@pytest.mark.parametrize("first", ["pass", "import concurrent.futures.thread"])
def test_a_thread_that_outlives_the_main_one(first):
    script = f"""{first}
import threading, ejcore
from ejcore.setcover import options
options.MILLISECONDS_ALONE = options.WORK_WORTH_A_THREAD = 0  # so that it asks for threads at once
def work():
    threading.main_thread().join()
    print(ejcore.place(1, ejcore.Network.torus(8, 9), time_limit=None, threads=2).optimal)
threading.Thread(target=work).start()"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout.strip() == "True", result.stderr
