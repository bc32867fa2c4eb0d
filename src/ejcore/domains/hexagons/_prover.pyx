"""Raises the lower bound of one cluster, which is the fewest hosts that serve the witnesses.

Three kinds of work take turns: weighing the witnesses, looking for other nodes that carry weight,
and sweeping for a cover as small as the bound. If there is none, the bound rises. If there is one,
it is optimal, or else nodes that it leaves bare become witnesses.
"""

cimport cython

from ejcore.domains.hexagons._relaxation cimport relaxation_of, total_of
from ejcore.domains.hexagons._outcome cimport FOUND, IMPOSSIBLE, TOO_WIDE
from ejcore.domains.hexagons._sweep cimport sweep_of
from ejcore.domains.hexagons._sweep_order cimport sweep_order
from ejcore.domains.hexagons._points cimport drop_repeats
from ejcore.domains.hexagons._weighting_search cimport weighting_search
from ejcore.domains.hexagons._incidence cimport length, maximal_incidence
from ejcore.setcover.options cimport (
    FIRST_ITERATIONS, LEAST_SWEEP_WORK, MOST_WALK_STEPS, NEW_WITNESS_GAIN, NEW_WITNESS_TRIES,
    SETTLED_SHARE, WIDEST_FRONT, WITNESS_WORK_PER_ENTRY, WORK_WORTH_RESTARTS,
)


@cython.final
cdef class Prover:
    cdef int begin(self, Incumbent incumbent) except -1:
        cdef Budget budget = incumbent.problem.budget
        self.relaxation = self.sweeps = None
        with budget.crew.phase("maximal hosts", budget):
            drop_repeats(incumbent.witnesses)
            self.weights.resize(incumbent.witnesses.size())  # the old ones still hold
            matrix = maximal_incidence(incumbent.problem, incumbent.witnesses)
        return self._take(incumbent, matrix)

    cdef int _take(self, Incumbent incumbent, Incidence matrix) except -1:
        self.matrix, self.sweeps, incumbent.maximal = matrix, None, matrix.hosts
        self.relaxation = relaxation_of(matrix, self.weights)
        self.sought, self.too_wide, self.weighing, self.sweeping = -1, False, 0, 0
        return self._weigh(incumbent)

    cdef int work(self, Incumbent incumbent, Incidence whole) except -1:
        """Use up the credit. Whichever has had the least work goes next, if it can still help."""
        cdef Budget budget = incumbent.problem.budget
        cdef int64_t before
        cdef bint may_add
        if <int64_t>incumbent.witnesses.size() < incumbent.lower_bound and whole is not None:
            # A torus has no corners to start from. Where it is whole, no weights beat counting its
            # nodes, and a large one is too wide to sweep.
            is_regular = whole.by_row.items.size() == whole.rows * <size_t>length(whole.by_row, 0)
            if is_regular and whole.rows > MOST_WALK_STEPS // WIDEST_FRONT:
                return 0
            self._take_whole(incumbent, whole)
        while self.credit > 0 and not incumbent.met():
            before, may_add = budget.spent, self.settled and self.failures < NEW_WITNESS_TRIES
            if self.matrix is None:
                self.begin(incumbent)
            elif not self.settled and (self.too_wide or self.weighing <= self.sweeping):
                self._weigh(incumbent)
            elif may_add and (
                self.too_wide or 4 * self.adding + LEAST_SWEEP_WORK < self.sweeping
            ):
                self._add_witnesses(incumbent, whole)
                self.adding += budget.spent - before
            elif not self.too_wide:
                self._sweep(incumbent, whole)
                self.sweeping += budget.spent - before
            else:
                self.credit = 0
            self.credit -= budget.spent - before
        return 0

    cdef int _weigh(self, Incumbent incumbent) except -1:
        cdef Budget budget = incumbent.problem.budget
        cdef int64_t before = budget.spent, total = total_of(self.weights)
        cdef vector[int64_t] weights
        with budget.crew.phase("linear relaxation", budget), nogil:
            self.relaxation.iterate(
                max(<int64_t>FIRST_ITERATIONS, self.relaxation.iterations), budget
            )
            self.relaxation.list_weights(weights)
        self.weighing += budget.spent - before
        cdef int64_t gain = total_of(weights) - total
        self.settled = gain < total // SETTLED_SHARE
        self.settled &= self.relaxation.iterations > 8 * FIRST_ITERATIONS
        if gain > 0:
            self.weights.swap(weights)
            self.too_wide = False
        return incumbent.take_weights(incumbent.witnesses, self.weights)

    cdef int _add_witnesses(self, Incumbent incumbent, Incidence whole) except -1:
        """Make witnesses of other nodes that carry weight, if that clearly raises the total."""
        cdef Budget budget = incumbent.problem.budget
        cdef vector[Point] rows = incumbent.witnesses
        cdef vector[int64_t] weights
        cdef size_t i
        if self.larger is None or whole is not None and self.larger.matrix is not whole:
            rows.insert(rows.end(), incumbent.samples.begin(), incumbent.samples.end())
            drop_repeats(rows)
            with budget.crew.phase("maximal hosts", budget):
                matrix = maximal_incidence(incumbent.problem, rows) if whole is None else whole
            self.larger = relaxation_of(matrix, weights)
        with budget.crew.phase("larger relaxation", budget), nogil:
            self.larger.iterate(
                max(<int64_t>(2 * FIRST_ITERATIONS), self.larger.iterations), budget
            )
            self.larger.list_weights(weights)
        incumbent.take_weights(self.larger.matrix.nodes, weights)
        if total_of(weights) < total_of(self.weights) + NEW_WITNESS_GAIN:
            self.failures += 1
            return 0
        incumbent.witnesses.clear()
        self.weights.clear()
        for i in range(weights.size()):
            if weights[i]:
                incumbent.witnesses.push_back(self.larger.matrix.nodes[i])
                self.weights.push_back(weights[i])
        incumbent.witnesses.insert(
            incumbent.witnesses.end(), rows.begin(), rows.begin() + self.matrix.rows
        )
        self.matrix = None
        return 0

    cdef int _sweep(self, Incumbent incumbent, Incidence whole) except -1:
        cdef Budget budget = incumbent.problem.budget
        cdef int64_t before, work = max(<int64_t>LEAST_SWEEP_WORK, min(self.sweeping, self.credit))
        cdef vector[Point] cover
        cdef int outcome = TOO_WIDE
        if self.sought != incumbent.lower_bound and self._find_cover(incumbent, cover):
            return self._refine(incumbent, cover, whole)
        self.sought = incumbent.lower_bound
        with budget.crew.phase("sweep", budget):
            sweep = self._next_sweep(budget)
            self.too_wide, before = sweep is None, budget.spent
            if sweep is not None:
                with nogil:
                    outcome = sweep.advance(work // 2, budget)
                sweep.spent += budget.spent - before
        if outcome == FOUND:
            return self._refine(incumbent, sweep.cover, whole)
        if outcome == IMPOSSIBLE:
            incumbent.rule_out(sweep.matrix.nodes, sweep.weights)
            if 100 * incumbent.lower_bound >= 99 * <int64_t>incumbent.best.size():
                self.credit += self.sweeping  # a proof is in sight
        return 0

    cdef Sweep _next_sweep(self, Budget budget):
        """None, if all are too wide.

        The work can differ thirtyfold with the direction, and better weights can even add to it.
        So two sweeps race from opposite ends, and only the one behind takes up new weights.
        """
        cdef vector[int] order
        cdef Sweep sweep, ahead, behind
        if self.sweeps is None:
            with nogil:
                if not sweep_order(self.matrix, order, budget):
                    order.clear()
            self.sweeps = [] if order.empty() else [sweep_of(self.matrix, order, budget)]
        if not self.sweeps:
            return None
        ahead = self.sweeps[0]
        if len(self.sweeps) == 1 and (ahead.too_wide or ahead.spent > WORK_WORTH_RESTARTS):
            order.assign(ahead.order.rbegin(), ahead.order.rend())
            self.sweeps.append(sweep_of(self.matrix, order, budget))
        for sweep in self.sweeps:
            if sweep.size != self.sought:
                sweep.begin(self.sought, self.weights)
        behind = self.sweeps[len(self.sweeps) - 1]
        if behind.row > ahead.row:
            ahead, behind = behind, ahead
        for sweep in self.sweeps:
            is_outdated = total_of(self.weights) > sweep.total
            if is_outdated and (sweep is behind or sweep.too_wide):
                sweep.begin(self.sought, self.weights)
        if ahead.too_wide or not behind.too_wide and 2 * behind.spent < ahead.spent:
            return None if behind.too_wide else behind
        return ahead

    cdef bint _find_cover(self, Incumbent incumbent, vector[Point]& cover) except -1:
        """Where many covers of the witnesses meet the bound, a sweep would list them all."""
        cdef Budget budget = incumbent.problem.budget
        cdef int64_t work = WITNESS_WORK_PER_ENTRY * self.matrix.by_row.items.size()
        with budget.crew.phase("witness search", budget):
            search = weighting_search(self.matrix, vector[int](), budget.spent, budget)
            with nogil:
                search.shrink(incumbent.lower_bound, work, budget)
        for column in search.best:
            cover.push_back(self.matrix.hosts[column])
        return <int64_t>cover.size() <= incumbent.lower_bound

    cdef int _refine(
        self, Incumbent incumbent, const vector[Point]& cover, Incidence whole
    ) except -1:
        cdef Budget budget = incumbent.problem.budget
        with budget.crew.phase("refinement", budget):
            if incumbent.take_if_complete(cover, incumbent.witnesses):
                return 0
        self.matrix, self.refinements = None, self.refinements + 1
        if whole is None or self.refinements * <int64_t>incumbent.witnesses.size() < 2 * whole.rows:
            return 0
        # Covers dodge so well that it is less work to take all nodes for witnesses.
        return self._take_whole(incumbent, whole)

    cdef int _take_whole(self, Incumbent incumbent, Incidence whole) except -1:
        incumbent.witnesses = whole.nodes
        self.weights.assign(whole.rows, 0)
        return self._take(incumbent, whole)
