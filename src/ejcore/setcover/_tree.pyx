"""Branch and bound on the relaxation, lowest bound first. Every node keeps its duals as proof."""

cimport cython

from ejcore.setcover._meter cimport lease_of
from ejcore.setcover._matrix cimport FREE, length, value_at
from ejcore.setcover._relaxation cimport DualBound, fix_by_reduced_costs, rounded_up
from ejcore.setcover.options cimport (
    DIVING_DIVISOR, FEW_COLUMNS, MOST_STORED_DUALS, NODE_ITERATIONS, NODE_TOLERANCE,
    WAIVER_PREFERENCE,
)


cdef Tree tree_of(Matrix first, Subproblem root, Best best, Meter meter):
    """The root must have nothing left to propagate, and must not change from now on."""
    cdef Tree self = Tree.__new__(Tree)
    self.first, self.root, self.best, self.lease = first, root, best, lease_of(meter.crew)
    self.nodes.resize(1)
    self.nodes[0].parent = -1
    self.waiting.push(Waiting(pair[int64_t, double](0, 0), 0))
    return self


cdef int64_t waived_need(Matrix matrix, int column) noexcept:
    """The need of the column's row, if all that it does is to meet that at a cost, or else 0."""
    cdef int k = matrix.by_column.start[column]
    if length(matrix.by_column, column) != 1 or not matrix.costs[column]:
        return 0
    cdef int64_t need = matrix.needs[matrix.by_column.items[k]]
    return need if value_at(matrix.by_column, k) >= need else 0


cdef int deciding_columns(Matrix first, Subproblem left) noexcept:
    """How many are left, apart from the waivers, which follow from the others."""
    cdef int column, count = 0
    for column in left.columns:
        count += not waived_need(first, column)
    return count


@cython.final
cdef class Tree:
    cdef int64_t lower_bound(self) noexcept:
        if self.waiting.empty():
            return self.best.cutoff
        return min(self.best.cutoff, -self.waiting.top().first.first)

    cdef bint is_full(self) noexcept:
        return self.stored > MOST_STORED_DUALS

    cdef int solve_next(self, Meter meter) except -1:
        """If this is interrupted, the node is still waiting."""
        cdef int number = self.waiting.top().second, column
        cdef int64_t before = meter.spent, cutoff = self.best.cutoff
        cdef vector[int8_t] fixed, more
        cdef DualBound bound
        cdef Subproblem left = None, solved = self._subproblem(number, fixed, meter)
        cdef TreeNode* node = &self.nodes[number]
        if solved is not None and not solved.is_solved(self.best):
            with nogil:
                solved.converge(cutoff, NODE_TOLERANCE, NODE_ITERATIONS, meter)
                solved.relaxation.exact_bound(bound)
            if rounded_up(bound) < cutoff:
                fix_by_reduced_costs(bound, cutoff, more)
                left = solved.restricted(more, meter)
                self.solving += meter.spent - before
                if left is not None and self.diving * DIVING_DIVISOR < self.solving:
                    before = meter.spent
                    left.dive(self.best, meter)
                    self.diving += meter.spent - before
            self.stored += bound.duals.size()
            self.lease.resize(16 * self.stored)
            node.scale, node.duals = bound.scale, bound.duals
            node.cutoff = cutoff if rounded_up(bound) < cutoff else 0
            node.bound = max(node.bound, rounded_up(bound))
            node.estimate = max(node.estimate, <double>bound.total / bound.scale)

        self.waiting.pop()
        if node.parent >= 0:
            _release(&self.nodes[node.parent])
        if left is not None and not left.is_solved(self.best):
            for column in range(solved.matrix.columns):
                fixed[solved.matrix.column_ids[column]] = more[column]
            node.fixed.swap(fixed)
            self._branch(number, solved, left)
        return 0

    cdef Subproblem _subproblem(self, int number, vector[int8_t]& fixed, Meter meter):
        """The node's matrix, with a relaxation that starts from its parent's solution."""
        cdef vector[double] primal, dual
        cdef Subproblem found
        if number == 0:
            fixed.assign(self.root.matrix.columns, FREE)
            return self.root.restricted(fixed, meter)
        cdef TreeNode* parent = &self.nodes[self.nodes[number].parent]
        fixed.assign(parent.fixed.begin(), parent.fixed.end())
        fixed[parent.column] = number == parent.children
        found = self.root.restricted(fixed, meter)
        if found is not None:
            primal.assign(parent.primal.begin(), parent.primal.end())
            dual.assign(parent.dual.begin(), parent.dual.end())
            found.relaxation.start_from(primal.data(), dual.data())
        return found

    cdef int _branch(self, int number, Subproblem solved, Subproblem left) except -1:
        """Branch on a column that is far from whole, and whose rows have high duals.

        To waive a row that needs several columns, or to insist on it, takes away the part of its
        penalty that fewer columns earn in the relaxation. But among few columns no waiver is
        branched on, so that the tree has no more leaves than there are choices.
        """
        cdef bint has_few = deciding_columns(self.first, left) <= FEW_COLUMNS
        cdef int64_t waived
        cdef TreeNode* node = &self.nodes[number]
        cdef int i, column
        cdef double value, score, best = -1
        for i in range(left.matrix.columns):
            column = solved.matrix.column_ids[left.matrix.column_ids[i]]
            value = solved.relaxation.primal.estimate[left.matrix.column_ids[i]]
            value = min(max(value, 1e-4), 1 - 1e-4)
            score = value * (1 - value) * _load(self.root, column) ** 2
            waived = waived_need(self.first, self.root.columns[column])
            if waived:
                score *= 0 if has_few else 1 if waived == 1 else WAIVER_PREFERENCE
            if score > best:
                best, node.place, node.column = score, i, column
        node.primal.resize(self.root.matrix.columns)
        node.dual.resize(self.root.matrix.rows)
        for i in range(solved.matrix.columns):
            node.primal[solved.matrix.column_ids[i]] = solved.relaxation.primal.estimate[i]
        for i in range(solved.matrix.rows):
            node.dual[solved.matrix.row_ids[i]] = solved.relaxation.dual.estimate[i]
        node.children, node.unsolved = <int>self.nodes.size(), 2
        self.nodes.resize(self.nodes.size() + 2)
        node = &self.nodes[number]
        for i in range(node.children, node.children + 2):
            self.nodes[i].parent = number
            self.nodes[i].bound, self.nodes[i].estimate = node.bound, node.estimate
            self.waiting.push(Waiting(pair[int64_t, double](-node.bound, -node.estimate), i))
        return 0

    cdef list steps(self, int64_t claim):
        """The proof of a bound up to `lower_bound`, in the order that the checker walks it."""
        cdef vector[int] pending
        cdef TreeNode* node
        cdef list steps = []
        pending.push_back(0)
        while not pending.empty():
            node = &self.nodes[pending.back()]
            pending.pop_back()
            is_leaf = node.bound >= claim or not node.children
            if node.scale:
                cutoff = 0 if node.bound >= claim else node.cutoff
                steps.append(("duals", (node.scale, cutoff), tuple(node.duals)))
            steps.append(("end",) if is_leaf else ("branch", (node.place,)))
            if not is_leaf:
                pending.push_back(node.children + 1)
                pending.push_back(node.children)
        return steps


cdef double _load(Subproblem root, int column) noexcept:
    """The sum of the root's duals in the column, apart from a budget's."""
    cdef int k, row
    cdef double load = 1e-3
    for k in range(root.matrix.by_column.start[column], root.matrix.by_column.start[column + 1]):
        row = root.matrix.by_column.items[k]
        if root.matrix.needs[row] > 0:
            load += root.relaxation.dual.estimate[row]
    return load


cdef void _release(TreeNode* parent) noexcept:
    """Once both its children are solved, free what the parent held for them."""
    cdef TreeNode empty
    parent.unsolved -= 1
    if not parent.unsolved:
        parent.fixed.swap(empty.fixed)
        parent.primal.swap(empty.primal)
        parent.dual.swap(empty.dual)
