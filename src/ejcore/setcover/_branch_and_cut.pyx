"""Bounds any matrix by its relaxation, tightened first by cuts and then by branching.

Each thing that it does to the matrix is a step of the proof, which the checker repeats. So the two
must number rows and columns alike: what is left keeps its order, and cuts go at the end.
"""

cimport cython
from libc.math cimport fabs, ldexp
from libc.stdint cimport int8_t

from ejcore.setcover._meter cimport meter_of
from ejcore.setcover._cuts cimport add_cuts
from ejcore.setcover._knapsack_cuts cimport add_knapsack_cuts
from ejcore.setcover._matrix cimport empty_matrix, ids_of, numbers_below
from ejcore.setcover._relaxation cimport DualBound, fix_by_reduced_costs, rounded_up
from ejcore.setcover._subproblem cimport subproblem_of
from ejcore.setcover._technique cimport Round, Technique
from ejcore.setcover._tree cimport deciding_columns, tree_of
from ejcore.setcover.options cimport (
    CUT_SHARE, CUT_TOLERANCE, DIVING_DIVISOR, FIXING_DIVISOR, IDLE_DUAL, LEADING_CUT_SHARE,
    MOST_ITERATIONS_PER_CUT, ROOT_ITERATIONS, ROOT_TOLERANCE, SOLE_CUT_SHARE, STALLED_GAIN,
    STALLED_ROUNDS, WORK_PER_NODE_ENTRY,
)

from ejcore.setcover._meter import OutOfMemory


@cython.final
cdef class CuttingAndBranching(Technique):
    cdef BranchAndCut exact  # None until the whole matrix is listed
    cdef bint has_failed     # for want of memory, of which the other techniques need much less

    cdef int plan(self, Round round) except -1:
        cdef Incumbent found = self.incumbent
        cdef int64_t work = round.work * SOLE_CUT_SHARE // 100
        # The relaxation of a regular plain matrix is flat, so cuts and branches gain nothing.
        if round.whole is None or self.domain.is_plain and round.whole.is_regular():
            return 0
        if self.exact is None:
            self.exact = branch_and_cut(round.whole, found.cost)
        self.exact.best.cutoff = min(self.exact.best.cutoff, found.cost)
        round.is_cutting = self.exact.tree is None
        if not self.domain.is_plain:
            round.charged += max(self.credit + work, 0)
        elif found.proof is self.exact:
            work = round.work * LEADING_CUT_SHARE // 100
        else:
            work = round.work * CUT_SHARE // (400 if found.cost == found.lower_bound + 1 else 100)
        return 0 if self.has_failed else self.enter(round, "branch and cut", work)

    cdef int advance(self, int64_t work, Meter meter) except -1:
        # Another thread may or may not have met the bound by now. If the proof is this technique's,
        # it runs in either case, so that its steps do not depend on that timing.
        if self.incumbent.met() and self.incumbent.proof is not self.exact:
            return 0
        try:
            self.exact.advance(work, meter)
        except OutOfMemory:
            self.has_failed = True
        return 0

    cdef int collect(self, Round round) except -1:
        return 0 if self.exact is None else _hand_over(self.exact, self.incumbent)


cdef int take_first_bound(Incumbent incumbent, Matrix whole) except -1:
    """For a search that had no time for a round."""
    return 0 if whole is None else _hand_over(branch_and_cut(whole, incumbent.cost), incumbent)


cdef int _hand_over(BranchAndCut exact, Incumbent incumbent) except -1:
    if exact.best.is_new:
        incumbent.offer(ids_of(exact.matrix.column_ids, exact.best.cover))
        exact.best.is_new = False
    return incumbent.take_proof(exact.lower_bound(), exact.matrix, exact)


cdef BranchAndCut branch_and_cut(Matrix matrix, int64_t cutoff):
    """The cutoff is the cost of some cover. A first bound takes one pass over the matrix."""
    cdef BranchAndCut self = BranchAndCut.__new__(BranchAndCut)
    self.matrix, self.best, self.root = matrix, Best.__new__(Best), subproblem_of(matrix)
    self.best.cutoff, self.root_steps, self.proof_ending = cutoff, [], [("end",)]
    self.root.relaxation.share_costs()
    self._note_duals(meter_of(None), least_fixed=matrix.columns + 1)
    return self


@cython.final
cdef class BranchAndCut(BoundProof):
    cdef int64_t lower_bound(self) noexcept:
        cdef int64_t bound = 0 if self.tree is None else self.tree.lower_bound()
        return min(max(self.proved, bound), self.best.cutoff)

    cdef bint is_done(self) noexcept:
        """Whether there is nothing more that it can do."""
        if self.tree is not None and self.tree.is_full():
            return True
        return self.lower_bound() == self.best.cutoff

    cdef int advance(self, int64_t work, Meter meter) except -1:
        cdef int64_t before, stop = meter.spent + work
        while meter.spent < stop and not self.is_done():
            before = meter.spent
            if self.tree is not None:
                self.tree.solve_next(meter)
            elif 2 * self.bounds.size() > STALLED_ROUNDS and (
                self.diving * DIVING_DIVISOR < self.cutting
            ):
                self.root.dive(self.best, meter)
                self.diving += meter.spent - before
            elif self._has_stalled():
                self._note_duals(meter, least_fixed=0)
                if not self.is_done():
                    self.tree = tree_of(self.matrix, self.root, self.best, meter)
            else:
                self._solve_root(meter)
                self.cutting += meter.spent - before
        return 0

    cdef int _solve_root(self, Meter meter) except -1:
        """Add cuts if the relaxation is near enough to solved, and then solve it further."""
        relaxation = self.root.relaxation
        cdef double lower = relaxation.lower()
        cdef double gap = fabs(relaxation.upper_estimate() - lower) / (self.best.cutoff - lower)
        if relaxation.iterations > (0 if gap < CUT_TOLERANCE else MOST_ITERATIONS_PER_CUT):
            self._cut(meter)
        with nogil:
            self.root.converge(self.best.cutoff, ROOT_TOLERANCE, ROOT_ITERATIONS, meter)
        return self._note_duals(meter, 1 + self.root.matrix.columns // FIXING_DIVISOR)

    cdef int _note_duals(self, Meter meter, int least_fixed) except -1:
        """Take the root's bound, and fix columns by their reduced costs if that is worth a step."""
        cdef DualBound bound
        cdef vector[int8_t] fixed
        cdef int64_t cutoff = self.best.cutoff
        self.root.relaxation.exact_bound(bound)
        if rounded_up(bound) > self.proved:
            self._note(
                rounded_up(bound), [("duals", (bound.scale, 0), tuple(bound.duals)), ("end",)]
            )
        if self.proved >= cutoff:
            return 0
        if fix_by_reduced_costs(bound, cutoff, fixed) >= least_fixed:
            self.root = self.root.restricted(fixed, meter)
            self.root_steps.append(("duals", (bound.scale, cutoff), tuple(bound.duals)))
            if self.root is None or self.root.is_solved(self.best):
                self._note(self.best.cutoff, [("end",)])
        return 0

    cdef int _cut(self, Meter meter) except -1:
        """Add new cuts, and drop the old ones that no longer bind."""
        cdef Subproblem root = self.root
        cdef Matrix extended = empty_matrix(meter)
        cdef vector[int] dropped, log
        cdef int row
        extended.column_ids, extended.costs = numbers_below(root.matrix.columns), root.matrix.costs
        extended.offset = root.matrix.offset
        for row in range(root.matrix.rows):
            if row < root.model_rows or (
                root.relaxation.dual.estimate[row] > IDLE_DUAL * root.relaxation.balance
            ):
                extended.copy_row(root.matrix, row, row, True)
            else:
                dropped.push_back(row)
        cdef vector[double]* primal = &root.relaxation.primal.estimate
        add_knapsack_cuts(root.matrix, root.model_rows, primal[0], extended, log, meter)
        add_cuts(root.matrix, primal[0], self.cutting, extended, log, meter)
        self.bounds.push_back(root.relaxation.lower())
        if not log.empty():
            extended.finish()
            self.root = root.succeeded_by(extended)
            self.root_steps.append(("cuts", tuple(log), tuple(dropped)))
        return 0

    cdef bint _has_stalled(self) noexcept:
        """Whether the last rounds of cuts have closed too little of the gap.

        With large numbers, the bound may creep for long, or pass the cutoff by less than whole
        duals lose. So cuts also end once they have cost as much as trying every choice would.
        """
        cdef size_t count = self.bounds.size(), span = STALLED_ROUNDS
        cdef double per_node = <double>WORK_PER_NODE_ENTRY * self.root.matrix.by_row.items.size()
        if self.cutting > ldexp(per_node, min(deciding_columns(self.matrix, self.root), 64)):
            return True
        if count <= span:
            return False
        cdef double lately = max(self.bounds[count - 1], self.bounds[count - 2])
        cdef double gained = lately - max(self.bounds[count - span - 1], self.bounds[count - span])
        return gained < STALLED_GAIN * max(self.best.cutoff - 1 - lately, 0.0) + 1e-3

    cdef int _note(self, int64_t bound, list ending) except -1:
        """Record that the root's steps so far, followed by this ending, prove the bound."""
        if bound > self.proved:
            self.proved, self.proof_length = bound, len(self.root_steps)
            self.proof_ending = ending
        return 0

    cdef list steps(self):
        """The proof of `lower_bound`."""
        if self.proved >= self.lower_bound():
            return self.root_steps[:self.proof_length] + self.proof_ending
        return self.root_steps + self.tree.steps(self.lower_bound())
