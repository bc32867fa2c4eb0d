"""Bounds any matrix by its relaxation, tightened first by cuts and then by branching.

Each thing that it does to the matrix is a step of the proof, which the checker repeats. So the two
must number rows and columns alike: what is left keeps its order, and cuts go at the end.
"""

cimport cython
from libc.stdint cimport int8_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from ejcore.setcover._budget cimport budget_of
from ejcore.setcover._cuts cimport add_cuts
from ejcore.setcover._knobs cimport K
from ejcore.setcover._matrix cimport empty_matrix, numbers_below
from ejcore.setcover._relaxation cimport DualBound, fix_by_reduced_costs, rounded_up
from ejcore.setcover._subproblem cimport subproblem_of
from ejcore.setcover._tree cimport tree_of
from ejcore.setcover.options cimport MOST_STORED_DUALS


cdef BranchAndCut branch_and_cut(Matrix matrix, int64_t cutoff):
    """The cutoff is the cost of some cover. A first bound takes one pass over the matrix."""
    cdef BranchAndCut self = BranchAndCut.__new__(BranchAndCut)
    self.matrix, self.best, self.root = matrix, Best.__new__(Best), subproblem_of(matrix)
    self.best.cutoff, self.root_steps, self.proof_ending = cutoff, [], [("end",)]
    self.root.is_solved(self.best)
    self.root.relaxation.share_costs()
    self._note_duals(budget_of(None), least_fixed=matrix.columns + 1)
    return self


@cython.final
cdef class BranchAndCut:
    cdef int64_t lower_bound(self) noexcept:
        cdef int64_t bound = 0 if self.tree is None else self.tree.lower_bound()
        return min(max(self.proved, bound), self.best.cutoff)

    cdef bint is_done(self) noexcept:
        """Whether there is nothing more that it can do, short of a lower cutoff."""
        if self.lower_bound() == self.best.cutoff:
            return True
        return self.tree is not None and self.tree.is_full() and self.best.cutoff == self.tree_cutoff

    cdef bint is_promising(self) noexcept:
        """Whether more work is likely to raise the bound."""
        if self.tree is None:
            return not self._has_stalled()
        cdef double nodes = self.tree.nodes.size()
        return nodes < K(20, 40) or (
            self.tree.expected_nodes() * self.tree.stored / nodes < K(21, 30) * MOST_STORED_DUALS
        )

    cdef int advance(self, int64_t work, Budget budget) except -1:
        cdef int64_t before, stop = budget.spent + work
        while budget.spent < stop and not self.is_done():
            if self.tree is not None and self.best.cutoff < self.tree_cutoff:
                # A much better cover fixes many more columns, so that cuts gain anew.
                gap = self.tree_cutoff - self.bounds.back()
                if self.tree.is_full() or self.tree_cutoff - self.best.cutoff > K(22, 0.3) * gap:
                    self._note(self.tree.lower_bound(), self.tree.steps(self.tree.lower_bound()))
                    self.tree = None
                    self.bounds.clear()
            if self.tree is not None:
                self.tree.solve_next(budget)
            elif not self.bounds.empty() and self.diving * K(23, 4) < self.cutting - K(30, 0) and self.rounds > 3:
                before = budget.spent
                self.root.succeeded_by(_same(self.root.matrix, budget)).dive(self.best, budget)
                self.diving += budget.spent - before
            elif self._has_stalled() and self.root.matrix.rows < K(24, 4000):
                self._note_duals(budget, least_fixed=0)
                if not self.is_done():
                    self.tree = tree_of(self.root, self.best, self.proved, budget)
                    self.tree_cutoff = self.best.cutoff
            else:
                before = budget.spent
                self._solve_root(budget)
                self.cutting += budget.spent - before
            if K(99, 0) and (self.tree is None or self.tree.nodes.size() % 200 == 1) and self.root is not None:
                print("bc", self.rounds, self.root.matrix.rows, self.root.matrix.columns, self.root.matrix.by_row.items.size(), "it", self.root.relaxation.iterations, "L", round(self.bounds.back(), 2) if self.bounds.size() else 0, self.best.cutoff, self.cutting // 10**6, self.diving // 10**6, "" if self.tree is None else (self.tree.nodes.size(), round(-self.tree.waiting.top().first.second, 2), self.tree.solving // 10**6, self.tree.expected_nodes()))
        return 0

    cdef int _solve_root(self, Budget budget) except -1:
        """One round: add cuts if the relaxation is near enough to solved, and solve it further."""
        cdef double lower = self.root.relaxation.lower()
        cdef double gap = self.root.relaxation.upper_estimate() - lower
        if self.root.relaxation.iterations + self.rounds and (
            max(gap, -gap) < K(25, 0.03) * (self.best.cutoff - lower) or self.root.relaxation.iterations > K(26, 600)
        ):
            self._cut(budget)
        with nogil:
            self.root.converge(self.best.cutoff, K(8, 0.003), <int>K(7, 100), budget)
        return self._note_duals(budget, least_fixed=1 + self.root.matrix.columns // <int>K(27, 20))

    cdef int _note_duals(self, Budget budget, int least_fixed) except -1:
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
            self.root = self.root.restricted(fixed, budget)
            self.root_steps.append(("duals", (bound.scale, cutoff), tuple(bound.duals)))
            if self.root is None or self.root.is_solved(self.best):
                self._note(self.best.cutoff, [("end",)])
        return 0

    cdef int _cut(self, Budget budget) except -1:
        """Add new cuts, and drop the old ones that no longer bind."""
        cdef Subproblem root = self.root
        cdef Matrix extended = empty_matrix(budget)
        cdef vector[int] dropped, log
        cdef int row
        extended.column_ids, extended.costs = numbers_below(root.matrix.columns), root.matrix.costs
        extended.offset = root.matrix.offset
        for row in range(root.matrix.rows):
            if row < root.model_rows or root.relaxation.dual.estimate[row] > K(28, 1e-4) * root.relaxation.balance:
                extended.copy_row(root.matrix, row, row, True)
            else:
                dropped.push_back(row)
        divisor = 2
        add_cuts(
            root.matrix, root.relaxation.primal.estimate, divisor, self.rounds, extended, log, budget
        )
        extended.finish()
        self.bounds.push_back(root.relaxation.lower())
        self.root, self.rounds = root.succeeded_by(extended), self.rounds + 1
        self.root_steps.append(("cuts", tuple(log), tuple(dropped)))
        return 0

    cdef bint _has_stalled(self) noexcept:
        """Whether the last rounds of cuts have closed too little of the gap."""
        cdef size_t count = self.bounds.size(), span = <size_t>K(31, 8)
        if count <= span:
            return False
        cdef double lately = max(self.bounds[count - 1], self.bounds[count - 2])
        cdef double gained = lately - max(self.bounds[count - span - 1], self.bounds[count - span])
        return gained < K(32, 0.03) * (self.best.cutoff - 1 - lately) + 1e-3

    cdef int _note(self, int64_t bound, list ending) except -1:
        """The root's steps so far, and then these, prove the bound."""
        if bound > self.proved:
            self.proved, self.proof_length = bound, len(self.root_steps)
            self.proof_ending = ending
        return 0

    cdef vector[int] rounded(self) except *:
        """The columns with high primal values at the root, the highest first."""
        cdef vector[pair[double, int]] high
        cdef vector[int] columns
        cdef int column
        if self.root is None:
            return columns
        for column in range(self.root.matrix.columns):
            if self.root.relaxation.primal.estimate[column] > 0.4:
                high.push_back(pair[double, int](-self.root.relaxation.primal.estimate[column], column))
        sort(high.begin(), high.end())
        columns = self.root.taken
        for entry in high:
            columns.push_back(self.root.columns[entry.second])
        return columns

    cdef list steps(self):
        """The proof of `lower_bound`."""
        if self.proved >= self.lower_bound():
            return self.root_steps[:self.proof_length] + self.proof_ending
        return self.root_steps + self.tree.steps(self.lower_bound())


cdef Matrix _same(Matrix matrix, Budget budget):
    cdef Matrix copy = matrix.part(numbers_below(matrix.rows), numbers_below(matrix.columns), budget)
    copy.row_ids, copy.column_ids = numbers_below(matrix.rows), numbers_below(matrix.columns)
    return copy
