"""The ways to exchange a cluster's cover for one as small: with less overlap, or fewer moves.

They share one branch and bound, and differ in its rows, its hosts and its work. The files that are
included here would each add seconds to the build as extensions of their own.
"""

from libc.stdint cimport int64_t

from ejcore._geometry._hexagon cimport Point
from ejcore.setcover._budget cimport budget_of
from ejcore.domains.hexagons._points cimport to_points
from ejcore.domains.hexagons._incumbent cimport Incumbent
from ejcore.overlap.options cimport (
    FEW_HOSTS, MOST_BALLS, MOST_HOSTS, MOST_LISTED_RADIUS, MOST_QUICK_CELLS, MOST_QUICK_NODES,
    MOST_SAMPLED_BALLS, QUICK_WORK_PER_BALL, WORK_TO_KEEP_RUNNING,
)

from ejcore.setcover import Exhausted

include "_cell_order.pxi"
include "_service.pxi"
include "_lookahead.pxi"
include "_branch_and_bound.pxi"
include "_window.pxi"
include "_descent.pxi"
include "_first_cover.pxi"


def suits_quick_search(Incumbent search):
    """Whether the cluster is a few undamaged cells, but more than the table has."""
    problem = search.problem
    return (
        problem.is_its_cells and problem.node_count <= MOST_QUICK_NODES
        and MOST_TABLED_CELLS < problem.cells.size() <= <size_t>MOST_QUICK_CELLS
    )


def quick_search(Incumbent search, crew):
    """Lower the overlap among a few likely hosts, in about the time that the cover took to find."""
    cdef Window window = whole_cover(search, LESS_OVERLAP, thorough=False)
    window.listed, window.hosts = True, search.best
    search.problem.list_nodes(window.rows)
    extend(window.hosts, search.problem.likely_hosts)
    window.exchange("quick", crew, QUICK_WORK_PER_BALL * search.best.size())


def suits_stretching(Incumbent search):
    return not search.problem.cells.empty() and search.best.size() <= MOST_SAMPLED_BALLS


def choose_among(Incumbent search, hosts, crew, int64_t work):
    """Take the best cover by these hosts, if one has no more overlap. Return whether one has."""
    cdef Window window = whole_cover(search, NO_MORE_OVERLAP, thorough=True)
    window.rows, window.hosts = search.samples, to_points(hosts)
    window.exchange("stretch", crew, work + work_of_queries(search))
    return window.improved


def is_provable(Incumbent search):
    """Whether `prove` takes this cluster."""
    if search.problem.t <= MOST_LISTED_RADIUS:
        return search.best.size() <= MOST_BALLS and search.problem.host_count <= MOST_HOSTS
    return search.best.size() <= MOST_SAMPLED_BALLS and search.problem.host_count <= FEW_HOSTS


def prove(Incumbent search, crew, int64_t work):
    """Try every host. Return None if the overlap is now the least, and else "time" or "memory"."""
    cdef Window window = whole_cover(search, LESS_OVERLAP, thorough=True)
    window.listed = search.problem.t <= MOST_LISTED_RADIUS
    search.problem.budget = budget_of(crew)
    try:
        search.problem.list_hosts(window.hosts)
        if window.listed:
            search.problem.list_nodes(window.rows)
    except Exhausted:
        return "time"
    finally:
        search.problem.budget = budget_of(None)
    return window.exchange("nodes", crew, work)


def keep_running(Incumbent search, crew):
    """Swap a smallest cover for one with more of the running hosts, as far as some work allows."""
    cdef int64_t new = 0, running = search.problem.running.size()
    if not running:
        return
    for p in search.best:
        new += search.pinned.number_of(p) < 0
    if new <= max(0, search.size - running) or search.size > MOST_BALLS:
        return
    cdef Window window = whole_cover(search, FEWER_MOVES, thorough=True)
    window.rows, window.hosts = search.samples, search.problem.running
    add_likely_hosts(search, window.hosts)
    if search.problem.host_count <= FEW_HOSTS:
        search.problem.list_hosts(window.hosts)
    window.exchange("moves", crew, WORK_TO_KEEP_RUNNING)
