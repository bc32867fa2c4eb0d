"""Branch and bound for the cheapest cover from a fixed list of centres."""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport INT64_MAX
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from ejcore._hexagon cimport ball_at
from ejcore.solver._coverage cimport coverage_of
from ejcore.solver._points cimport index_of
from ejcore.solver._simplex cimport Snapshot, in_row, is_live

from ejcore.solver._budget import OutOfDepth

cdef int64_t SCALE = 1 << 22  # dual values are rounded down to multiples of 1 / SCALE
cdef double WHOLE = 1e-6      # a value this near an integer is taken for it
import os
cdef int TRIALS = int(os.environ.get("TRIALS", 1))
cdef int POWER = int(os.environ.get("POWER", 1))
cdef long NODES = 0
def nodes():
    global NODES
    n, NODES = NODES, 0
    return n


cdef BranchAndBound cover_problem(
    Region region, const vector[Point]& centres, const vector[int64_t]& costs, Budget budget
):
    """A problem with no rows yet. They are added as they are violated."""
    cdef BranchAndBound problem = BranchAndBound.__new__(BranchAndBound)
    cdef vector[Point] nothing
    cdef size_t j
    problem.region, problem.centres, problem.costs = region, centres, costs
    problem.least_cost = INT64_MAX
    for j in range(costs.size()):
        problem.least_cost = min(problem.least_cost, costs[j])
    problem.index = index_of(centres, region.shifts, region.t)
    problem.budget = budget
    problem.lp = Simplex.__new__(Simplex)
    problem.lp.start(costs, budget)
    problem.coverage = coverage_of(region, nothing)
    return problem


cdef class BranchAndBound:
    """Costs are positive integers. Floats steer the search; only integers cut a branch off."""

    cdef int require(self, Point witness) except -1 nogil:
        """Add the row that serves a witness. Return how many centres can."""
        cdef size_t k, live = 0
        self.index.find_ids(ball_at(witness.x, witness.y, self.region.t), self.scratch)
        # An excluded column only comes back after this row has been dropped.
        for k in range(self.scratch.size()):
            if is_live(self.lp, self.scratch[k]):
                self.scratch[live] = self.scratch[k]
                live += 1
        self.scratch.resize(live)
        self.lp.add_row(self.scratch, 1)
        return <int>live

    cdef int require_count(self, int count) except -1 nogil:
        """Add the row that says what is already proved: a cover has at least `count` balls."""
        return self.lp.add_row(self.lp.live, count)

    cdef int search(self, int64_t cutoff, int64_t good_enough) except -1 nogil:
        """Leave in `best` the cheapest cover under `cutoff`, or the first that is good enough."""
        self.cutoff, self.good_enough = cutoff, good_enough
        return self._explore()

    cdef int _explore(self) except -1 nogil:
        """Either a ball stands on the near side of a split, or none does."""
        global NODES
        cdef int first_own_row = self.lp.rows, column
        cdef vector[int] near_side
        cdef Snapshot saved
        while self._tighten(first_own_row):
            NODES += 1
            self._choose_side(near_side)
            self.lp.save(saved)
            self.lp.add_row(near_side, 1)
            self._explore()
            if self.cutoff <= self.good_enough:
                break
            self.lp.restore(saved)
            for column in near_side:
                self.lp.exclude(column)
        return 0

    cdef bint _tighten(self, int first_own_row) except -1 nogil:
        """Solve this node's relaxation. Return whether a cheaper cover may still lie below."""
        cdef int64_t room
        cdef int i, column
        cdef double enough = self.cutoff - 0.99
        while self.cutoff > self.good_enough:
            if not self.lp.optimise(enough):
                return not _has_empty_row(self.lp)
            room = (self.cutoff - 1) * SCALE - self._scaled_bound()
            if room < 0:
                return False
            if self.lp.objective > enough:
                enough = INFINITY  # the floats promised more than the integers bear out
                continue
            for i in range(self.lp.live_count - 1, -1, -1):
                column = self.lp.live[i]
                if self.margins[column] > room and self.lp.position[column] < 0:
                    self.lp.exclude(column)
            if self._require_thin_spots():
                continue
            if not self._take_if_whole():
                self.lp.drop_loose_rows(first_own_row)
                return True
        return False

    cdef int64_t _scaled_bound(self) except -1 nogil:
        """SCALE times a lower bound on any cover under the cutoff. It holds for any weights."""
        cdef int64_t total = 0, worst = 0, weight
        cdef int row, i, column
        cdef size_t work = 0
        self.margins.resize(self.costs.size())
        for i in range(self.lp.live_count):
            self.margins[self.lp.live[i]] = self.costs[self.lp.live[i]] * SCALE
        self.weights.assign(self.lp.rows, 0)
        for row in range(self.lp.rows):
            weight = <int64_t>(SCALE * min(self.lp.reduced[self.lp.columns + row], 1e8))
            if weight > 0:
                self.weights[row] = weight
                total += weight * self.lp.demand[row]
                for column in self.lp.members[row]:
                    if is_live(self.lp, column):
                        self.margins[column] -= weight
                work += self.lp.members[row].size()
        for i in range(self.lp.live_count):
            worst = min(worst, self.margins[self.lp.live[i]])
        self.budget.spend(2 * work + 4 * self.lp.live_count)
        if worst < -SCALE:
            return 0
        return max(0, total + worst * (self.cutoff // self.least_cost))

    cdef bint _require_thin_spots(self) except -1 nogil:
        """Add rows for nodes that the fractional cover serves less than once, if there are any."""
        cdef vector[pair[double, int]] heaviest_first
        cdef vector[Point] spots
        cdef Point spot
        cdef int at
        for at in range(self.lp.rows):
            if self.lp.basic[at] < self.lp.columns and self.lp.value[at] > 1e-9:
                heaviest_first.push_back(pair[double, int](-self.lp.value[at], self.lp.basic[at]))
        sort(heaviest_first.begin(), heaviest_first.end())
        self.coverage.clear()
        for share in heaviest_first:
            self.coverage.add(self.centres[share.second], -share.first)
        self.coverage.thin_spots(spots)
        self.budget.spend(500 * heaviest_first.size() + 100 * self.region.pieces.size())
        for spot in spots:
            self.require(spot)
        return not spots.empty()

    cdef bint _take_if_whole(self) except -1 nogil:
        """If the relaxation is whole, keep it as the best cover so far."""
        cdef vector[Point] cover
        cdef int64_t cost = 0
        cdef int at, column
        for at in range(self.lp.rows):
            column = self.lp.basic[at]
            if column < self.lp.columns and self.lp.value[at] > WHOLE:
                if self.lp.value[at] < 1 - WHOLE:
                    return False
                cover.push_back(self.centres[column])
                cost += self.costs[column]
        if cost >= self.cutoff:
            _give_up()
        self.best, self.cutoff = cover, cost
        return True

    cdef int _splits(self, vector[Split]& splits) except -1 nogil:
        """For each binding row, the line that parts its fractional centres best."""
        cdef vector[pair[int64_t, double]] along
        cdef vector[int] fractional
        cdef Split best
        cdef double mass, score
        cdef int64_t gap, middle
        cdef int row, axis, at
        cdef size_t k
        for at in range(self.lp.rows):
            if self.lp.basic[at] < self.lp.columns and WHOLE < self.lp.value[at] < 1 - WHOLE:
                fractional.push_back(at)
        for row in range(self.lp.rows):
            if self.lp.demand[row] > 1 or self.lp.position[self.lp.columns + row] >= 0:
                continue
            best.score = 0
            for axis in range(3):
                along.clear()
                for at in fractional:
                    if in_row(self.lp, row, self.lp.basic[at]):
                        along.push_back(pair[int64_t, double](
                            _coordinate(self.centres[self.lp.basic[at]], axis), self.lp.value[at]
                        ))
                sort(along.begin(), along.end())
                mass = 0
                for k in range(1, along.size()):
                    mass += along[k - 1].second
                    gap = along[k].first - along[k - 1].first
                    middle = along[k - 1].first + (gap - 1) // 2
                    score = mass * (1 - mass) * (gap if POWER & 1 else 1)
                    if POWER & 2:
                        score *= 1e-3 + self.lp.reduced[self.lp.columns + row]
                    if gap > 0 and score > best.score:
                        if mass >= 0.5:
                            best = Split(row, axis, middle, score)
                        else:
                            best = Split(row, axis + 3, -middle - 1, score)
            if best.score > 0:
                splits.push_back(best)
        return self.budget.spend(3 * self.lp.rows * fractional.size())

    cdef int _choose_side(self, vector[int]& near_side) except -1 nogil:
        cdef vector[Split] splits
        cdef Snapshot saved
        cdef double before = self.lp.objective, enough = self.cutoff - 0.99, score, best = -1
        cdef size_t k, chosen = 0
        cdef int column
        self._splits(splits)
        if splits.empty():
            _give_up()
        sort(splits.begin(), splits.end(), _scores_higher)
        if TRIALS == 1:
            return self._near_side(splits[0], near_side)
        self.lp.save(saved)
        for k in range(min(<size_t>TRIALS, splits.size())):
            self._near_side(splits[k], near_side)
            self.lp.add_row(near_side, 1)
            score = 1e-4 + (min(self.lp.objective, enough) if self.lp.optimise(enough) else enough) - before
            self.lp.restore(saved)
            for column in near_side:
                self.lp.exclude(column)
            score *= 1e-4 + (min(self.lp.objective, enough) if self.lp.optimise(enough) else enough) - before
            self.lp.restore(saved)
            if score > best:
                best, chosen = score, k
        return self._near_side(splits[chosen], near_side)

    cdef int _near_side(self, Split split, vector[int]& columns) except -1 nogil:
        cdef int column
        columns.clear()
        for column in self.lp.members[split.row]:
            if is_live(self.lp, column):
                if _coordinate(self.centres[column], split.axis) <= split.threshold:
                    columns.push_back(column)
        return 0


cdef inline int64_t _coordinate(Point p, int axis) noexcept nogil:
    cdef int64_t along = p.x if axis % 3 == 0 else p.y if axis % 3 == 1 else p.x + p.y
    return along if axis < 3 else -along


cdef inline bint _scores_higher(const Split& a, const Split& b) noexcept nogil:
    return a.score > b.score or (a.score == b.score and a.row < b.row)


cdef bint _has_empty_row(Simplex lp) except -1 nogil:
    """Confirm the simplex's word that no cover is left: some row has lost all its columns."""
    cdef int row, column
    for row in range(lp.rows):
        for column in lp.members[row]:
            if is_live(lp, column):
                break
        else:
            return True
    return _give_up()


cdef int _give_up() except -1 with gil:
    """Rounding has left the search no sound way on, so it ends as one that proved nothing."""
    raise OutOfDepth
