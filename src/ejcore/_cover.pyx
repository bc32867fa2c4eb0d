# cython: binding=True
"""The compiled kernels. `ejcore.reference` is their twin in plain Python."""

import numpy as np

from ejcore._kernels import kernel_checks
from ejcore._support import checks
from ejcore._kernels.arrangement import served_areas
from ejcore._support import LockedIterator

cimport cython
from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore._kernels._corners cimport CornerFilter, build_filter, latest_starts
from ejcore._geometry._hexagon cimport (
    Extent, Point, area, ball_at, centres_serving, hops, is_empty, meets, subtract,
)
from ejcore._support._interrupt cimport heed_interrupts
from ejcore._geometry._pieces cimport add_node, area_within, hull, list_nodes, nowhere
from ejcore._kernels._tally cimport Tally, add_values, finish_tally, start_tally


cdef enum:
    COUNT_BATCH = 1 << 24


cdef void* data_of(array) except? NULL:
    """Valid while the array lives. Typed memoryviews would double this module's build."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS)
    cdef void* data = view.buf
    PyBuffer_Release(&view)
    return data


def distance(p, q=(0, 0)):
    """The hops between two nodes of the plane: max(|dx|, |dy|, |dx + dy|).

    If p or q is a collection of nodes, even an empty one, the result is an int64 array: row by
    row where both are, and otherwise from each row to the one node.
    """
    p, q = node_or_array(p, "p"), node_or_array(q, "q")
    if type(p) is tuple and type(q) is tuple:
        return hops(p[0] - q[0], p[1] - q[1])
    if type(p) is not tuple and type(q) is not tuple:
        kernel_checks.check_paired(len(p), len(q))
    differences = np.subtract(p, q, dtype=np.int64, order="C")
    cdef Py_ssize_t row, count = len(differences)
    result = np.empty(count, dtype=np.int64)
    cdef Point* steps = <Point*>data_of(differences)
    cdef int64_t* lengths = <int64_t*>data_of(result)
    with nogil:
        for row in range(count):
            lengths[row] = hops(steps[row].x, steps[row].y)
    return result


def ball(t, center=(0, 0)):
    """The 3t² + 3t + 1 nodes within t ≥ 0 hops of `center`: an (n, 2) int64 array, sorted."""
    t, (x, y) = kernel_checks.listed_ball(t, center)
    result = np.empty((checks.ball_size(t), 2), dtype=np.int64)
    cdef Point* rows = <Point*>data_of(result)
    cdef Extent shape = ball_at(x, y, t)
    with nogil:
        list_nodes(shape, rows)
    return result


def covers(t, k, *, demand=None, candidates=None):
    """Each k-subset of `candidates` whose radius-t balls cover `demand`, found when asked for.

    By default `demand` is the ball of radius t at the origin, and `candidates` is the ball of
    radius 2t less the origin (none at t = 0). A node given twice counts once. A cover with a
    needless ball counts, so any k candidates cover an empty demand. With k = 0 the only subset is
    the empty one, and with k above the number of candidates there is none.

    A cover is a new (k, 2) int64 array of centres sorted by (x, y), and covers come in
    lexicographic order. Threads may share the iterator: each cover goes to one of them. Like a
    generator, it is spent once Ctrl-C has interrupted it.

    Errors come at the call, not at the first `next`. It is a LimitError if a default would list
    over 20,000,000 nodes, or if C(candidates, k − 1) is over 10**15.
    """
    return LockedIterator(_each_cover(kernel_checks.cover_problem(t, k, demand, candidates)))


def count_covers(t, k, *, demand=None, candidates=None):
    """How many covers `covers` would yield, without holding any: an int that never wraps."""
    problem = kernel_checks.cover_problem(t, k, demand, candidates)
    if has_empty_cover(problem):
        return 1
    cdef CoverSearch search = CoverSearch(problem)
    cdef int64_t batch = -1
    cdef Py_ssize_t i
    total = 0
    while batch:  # a Python int sums the batches, so that nothing wraps at 64 bits
        batch = 0
        with nogil:
            while batch < COUNT_BATCH and search.advance():
                for i in range(search.span_count):
                    batch += search.spans[i].stop - search.spans[i].start
        total += batch
    return total


def overlap_histogram(t, k=2, *, demand=None, candidates=None):
    """{overlap: covers} over all that `covers` would yield: plain ints, keys rising, no zeros.

    A node of `demand` that lies in n balls of a cover adds n − 1 to its overlap.
    """
    problem = kernel_checks.cover_problem(t, k, demand, candidates)
    if has_empty_cover(problem):
        return {0: 1}
    cdef CoverSearch search = CoverSearch(problem)
    cdef Tally tally
    cdef vector[int64_t] loads
    cdef Py_ssize_t i
    cdef int64_t overlap  # of a cover, but for the load of its last ball
    cdef CandidateSpan span
    start_tally(tally, 2 * search.demand_size)
    with nogil:
        while search.advance():
            if loads.empty():
                search.find_loads(loads)
            overlap = -search.demand_size
            for i in range(search.k - 1):
                overlap += loads[search.levels[i].chosen]
            for i in range(search.span_count):
                span = search.spans[i]
                add_values(tally, overlap, &loads[span.start], span.stop - span.start)
                heed_interrupts(&search.steps, span.stop - span.start)
    return finish_tally(tally)


def multiplicity_histogram(t, failed, replacements):
    """{times served: nodes} over the union of the radius-t balls around the `failed` nodes.

    A node is served once by each replacement within t hops, and key 0 counts those left unserved.
    A node given twice counts once. Keys rise, no count is zero, and all are exact plain ints.

    No node is listed, so the time does not grow with t. It grows with the number of balls, and of
    places where their edges cross.
    """
    return served_areas(
        checks.radius(t),
        kernel_checks.distinct_nodes(failed, "failed"),
        kernel_checks.distinct_nodes(replacements, "replacements"),
    )


cdef object node_or_array(value, str name):
    """One node as a tuple, or many as an (n, 2) int64 array."""
    if type(value) is np.ndarray and value.dtype.kind in "iu" and value.shape[1:] == (2,):
        limit = checks.MAX_COORDINATE
        if -limit <= int(value.min(initial=0)) and int(value.max(initial=0)) <= limit:
            return value.astype(np.int64, copy=False)
    value = kernel_checks.node_or_rows(value, name)
    return value if type(value) is tuple else np.array(value, dtype=np.int64).reshape(-1, 2)


cdef bint has_empty_cover(problem) except -1:
    return problem.k == 0 and problem.demand == []


def _each_cover(problem):
    if has_empty_cover(problem):
        yield np.empty((0, 2), dtype=np.int64)
        return
    cdef CoverSearch search = CoverSearch(problem)
    cdef Py_ssize_t i, last
    cdef bint found
    cover = np.empty((search.k, 2), dtype=np.int64)
    cdef Point* rows = <Point*>data_of(cover)
    while True:
        with nogil:
            found = search.advance()
        if not found:
            return
        for i in range(search.k - 1):
            rows[i] = search.candidates[search.levels[i].chosen]
        for i in range(search.span_count):
            for last in range(search.spans[i].start, search.spans[i].stop):
                rows[search.k - 1] = search.candidates[last]
                yield cover.copy()


cdef struct Level:  # the choice of one ball, given those before it
    Py_ssize_t chosen  # the index of the candidate in use
    Py_ssize_t stop  # no candidate from this index on leads to a cover
    int64_t x_max  # nor does any to the right of this column
    size_t pieces  # how many pieces there were before this ball
    int corners  # those that no earlier ball serves


cdef struct CandidateRun:  # candidates that follow one another in a column
    int64_t x
    int64_t y_min
    int64_t y_max
    Py_ssize_t start  # the index of the lowest


cdef struct CandidateSpan:  # a range of candidates, by index
    Py_ssize_t start
    Py_ssize_t stop


@cython.final
@cython.internal
cdef class CoverSearch:
    """A depth-first walk through the non-empty covers, in lexicographic order.

    The first k − 1 balls are tried in turn and cut out of the demand. The centres that reach all
    that is left form a hexagon, so the last ball needs no trial.
    """

    cdef int64_t t
    cdef Py_ssize_t k
    cdef vector[Extent] demand
    cdef int64_t demand_size
    cdef vector[Point] candidates
    cdef vector[CandidateRun] runs
    cdef CornerFilter corner_filter

    cdef vector[Level] levels
    cdef Py_ssize_t depth  # the level whose ball is being chosen; -1 when the walk is over
    # The demand, then what each ball left of the pieces it met. A piece is bare at every depth up
    # to its `cut_at`, so going back needs no undoing.
    cdef vector[Extent] pieces
    cdef vector[Py_ssize_t] cut_at
    cdef Extent bare_hull  # around the pieces that are bare at this depth
    cdef vector[CandidateSpan] spans  # the first `span_count` hold the choices for the last ball
    cdef Py_ssize_t span_count
    cdef int64_t steps  # since the last look for Ctrl-C

    def __cinit__(self, problem):
        self.t = problem.t
        self.read_demand(problem.demand)
        self.read_candidates(problem.candidates)
        self.depth = -1
        if not 0 < problem.k <= self.candidates.size():
            return
        self.k = problem.k
        with nogil:
            build_filter(self.corner_filter, self.demand, self.candidates, self.t)
            self.levels.resize(self.k)
            self.pieces.assign(self.demand.begin(), self.demand.end())
            self.descend(-1, self.corner_filter.all_corners)

    cdef int read_demand(self, list nodes) except -1:
        if nodes is None:
            self.demand.push_back(ball_at(0, 0, self.t))
            self.demand_size = area(self.demand[0])
            return 0
        for x, y in nodes:
            add_node(self.demand, x, y)
        self.demand_size = len(nodes)
        return 0

    cdef int read_candidates(self, list nodes) except -1:
        cdef Extent nearby = ball_at(0, 0, 2 * self.t)
        cdef Py_ssize_t i
        cdef Point p
        cdef bint default = nodes is None
        for x, y in nodes or ():
            self.candidates.push_back(Point(x, y))
        with nogil:
            if default:
                self.candidates.resize(area(nearby))
                list_nodes(nearby, self.candidates.data())
                self.candidates.erase(self.candidates.begin() + area(nearby) // 2)  # the origin
            for i in range(<Py_ssize_t>self.candidates.size()):
                p = self.candidates[i]
                if i and self.runs.back().x == p.x and self.runs.back().y_max == p.y - 1:
                    self.runs.back().y_max = p.y
                else:
                    self.runs.push_back(CandidateRun(p.x, p.y, p.y, i))
                heed_interrupts(&self.steps, 1)
            self.spans.resize(self.runs.size())
        return 0

    cdef int find_loads(self, vector[int64_t]& loads) except -1 nogil:
        """How many nodes of the demand each candidate serves."""
        cdef size_t i
        loads.resize(self.candidates.size())
        for i in range(loads.size()):
            loads[i] = area_within(self.demand, self.reach(i))
            heed_interrupts(&self.steps, self.demand.size())
        return 0

    cdef inline Extent reach(self, Py_ssize_t candidate) noexcept nogil:
        return ball_at(self.candidates[candidate].x, self.candidates[candidate].y, self.t)

    cdef bint advance(self) except -1 nogil:
        """Find more covers: the k − 1 chosen balls, with any one candidate from the spans."""
        while self.depth >= 0:
            if self.depth == self.k - 1:
                self.find_last_balls()
                self.depth -= 1
                if self.span_count:
                    return True
            elif not self.place_next_ball():
                self.depth -= 1
        return False

    cdef bint place_next_ball(self) except -1 nogil:
        cdef Level* level = &self.levels[self.depth]
        cdef Py_ssize_t* latest = latest_starts(self.corner_filter, self.k - 1 - self.depth)
        cdef Py_ssize_t candidate = level.chosen + 1
        while (
            candidate < level.stop
            and latest[level.corners & ~self.corner_filter.served[candidate]] <= candidate
        ):
            candidate += 1
        heed_interrupts(&self.steps, candidate - level.chosen)
        if candidate >= level.stop or self.candidates[candidate].x > level.x_max:
            return False

        level.chosen = candidate
        cdef Extent cut = self.reach(candidate)
        cdef size_t i
        self.pieces.resize(level.pieces)
        for i in range(level.pieces):
            if self.cut_at[i] < self.depth:
                continue
            self.cut_at[i] = self.k
            if meets(self.pieces[i], cut):
                self.cut_at[i] = self.depth
                subtract(self.pieces[i], cut, self.pieces)
        self.descend(candidate, level.corners & ~self.corner_filter.served[candidate])
        return True

    cdef int descend(self, Py_ssize_t previous, int corners) except -1 nogil:
        """Open the next level, and bound where its ball may stand."""
        cdef size_t i, known = self.levels[self.depth].pieces if self.depth >= 0 else 0
        self.depth += 1
        if self.cut_at.size() < self.pieces.size():
            self.cut_at.resize(self.pieces.size())
        for i in range(known, self.pieces.size()):
            self.cut_at[i] = self.k
        heed_interrupts(&self.steps, self.pieces.size())

        cdef Py_ssize_t balls = self.k - self.depth
        cdef Extent bounds = nowhere()
        cdef int64_t bare = 0
        for i in range(self.pieces.size()):
            if self.cut_at[i] >= self.depth:
                bounds = hull(bounds, self.pieces[i])
                if balls > 1:  # the last ball has an exact test of its own
                    bare += area(self.pieces[i])
        self.bare_hull = bounds

        cdef Level* level = &self.levels[self.depth]
        level.chosen, level.pieces, level.corners = previous, self.pieces.size(), corners
        level.stop = 1 + min(
            <Py_ssize_t>self.candidates.size() - balls,
            latest_starts(self.corner_filter, balls)[corners],
        )
        if bare and (bare - 1) // balls >= area(ball_at(0, 0, self.t)):
            level.stop = 0  # too many nodes for the balls that are left
        # Later balls lie no farther left than this one, and some ball must reach the leftmost node.
        level.x_max = bounds.x_min + self.t
        return 0

    cdef int find_last_balls(self) except -1 nogil:
        cdef Extent h = centres_serving(self.bare_hull, self.t)
        self.span_count = 0
        if is_empty(h):
            return 0
        cdef int64_t start, stop, earliest = self.levels[self.depth].chosen + 1
        cdef size_t i, first = self.first_run(max(h.x_min, self.candidates[earliest].x))
        cdef Py_ssize_t found = 0
        cdef CandidateRun* run
        i = first
        while i < self.runs.size() and self.runs[i].x <= h.x_max:
            run = &self.runs[i]
            start = run.start + max(run.y_min, h.y_min, h.s_min - run.x) - run.y_min
            stop = run.start + min(run.y_max, h.y_max, h.s_max - run.x) - run.y_min + 1
            start = max(start, earliest)
            if start < stop:
                self.spans[found] = CandidateSpan(start, stop)
                found += 1
            i += 1
        self.span_count = found
        return heed_interrupts(&self.steps, i - first + self.k)

    cdef size_t first_run(self, int64_t x_min) noexcept nogil:
        cdef size_t middle, low = 0, high = self.runs.size()
        while low < high:
            middle = (low + high) // 2
            if self.runs[middle].x < x_min:
                low = middle + 1
            else:
                high = middle
        return low
