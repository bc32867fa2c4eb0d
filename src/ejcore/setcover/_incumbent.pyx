"""What a search knows: its best cover, its proved bound, and the rows that it has generated."""

cimport cython
from libc.stdint cimport INT64_MAX

from ejcore.setcover._relaxation cimport CAPACITY, total_of


cdef class BoundProof:
    """The steps behind a bound. A subclass writes them only when asked, which may take long."""

    cdef list steps(self):
        return self.written


cdef BoundProof _written(list steps):
    cdef BoundProof proof = BoundProof.__new__(BoundProof)
    proof.written = steps
    return proof


cdef BoundProof NO_STEPS = _written([])


@cython.final
cdef class Incumbent:
    """A cover is kept only once the domain has seen that it covers every row."""

    def __init__(self, Domain domain):
        self.domain, self.cost, self.proof = domain, INT64_MAX, NO_STEPS

    cdef bint met(self) noexcept nogil:
        return self.cost <= self.lower_bound

    cdef int offer(self, vector[int] columns) except -1:
        """Complete the columns, and keep that cover if it is the best so far."""
        self.domain.complete(columns)
        return self.keep(columns)

    cdef bint offer_if_complete(self, vector[int] cover, vector[int]& missed) except -1:
        """Return whether the columns cover every row. If not, add some that they miss."""
        if not self.domain.check(cover, missed):
            return False
        self.keep(cover)
        return True

    cdef int keep(self, const vector[int]& cover) except -1:
        """Keep a cover if it is the best so far. The domain must have checked it already."""
        cdef int64_t cost = self.domain.cost_of(cover)
        if cost < self.cost:
            self.cover, self.cost = cover, cost
        return 0

    cdef int replace(self, const vector[int]& cover) except -1:
        """Keep a cover whatever it costs. The caller has seen that it covers every row."""
        self.cover, self.cost = cover, self.domain.cost_of(cover)
        return 0

    cdef int estimate(self) except -1:
        """A cover from the domain's start and a bound from its packing, in about linear time."""
        cdef vector[int] found
        cdef vector[int64_t] duals
        if self.is_estimated or self.met():
            return 0
        self.domain.start(0, found)
        self.offer(found)
        self.domain.packing(found)
        duals.assign(found.size(), CAPACITY)
        self.is_estimated = True
        return self.take_duals(found, duals)

    cdef int take_duals(self, const vector[int]& rows, const vector[int64_t]& duals) except -1:
        """Raise the bound to what these feasible duals prove."""
        cdef int64_t total = total_of(duals)
        cdef size_t i
        if total <= self.lower_bound * CAPACITY:
            return 0
        self.lower_bound, self.proof = (total + CAPACITY - 1) // CAPACITY, NO_STEPS
        self.proof_rows.clear()
        self.proof_duals.clear()
        self.proof_rows.reserve(rows.size())
        self.proof_duals.reserve(rows.size())
        for i in range(duals.size()):
            if duals[i]:
                self.proof_rows.push_back(rows[i])
                self.proof_duals.push_back(duals[i])
        return 0

    cdef int rule_out(self, const vector[int]& rows, const vector[int64_t]& duals) except -1:
        """Record that an exhaustive search found no `lower_bound` columns to cover these rows."""
        self.proof_rows, self.proof_duals, self.proof = rows, duals, NO_STEPS
        self.lower_bound += 1
        return 0

    cdef int take_proof(self, int64_t bound, Matrix whole, BoundProof proof) except -1:
        """Raise the bound to one that steps prove on the whole matrix, if that is higher."""
        if bound > self.lower_bound:
            self.lower_bound, self.proof, self.proof_rows = bound, proof, whole.row_ids
            self.proof_duals.assign(whole.rows, 0)
        return 0

    cdef int take_evident_bound(self, int64_t bound) except -1:
        """Start from a bound that the checker sees with no evidence."""
        self.lower_bound = bound
        return 0

    cdef int write_proof(self) except -1:
        """Write the steps out, so that the technique behind them can be freed."""
        if self.proof.written is None:
            self.proof = _written(self.proof.steps())
        return 0


@cython.final
cdef class Pool:
    """The part of the domain's matrix that has turned out to matter."""
