"""What a search knows: its best cover, its proved bound, and the rows that it has generated."""

cimport cython
from libc.stdint cimport INT64_MAX

from ejcore.setcover._relaxation cimport CAPACITY, total_of


@cython.final
cdef class Incumbent:
    """A cover is kept only once the domain has seen that it covers every row."""

    def __init__(self, Domain domain):
        self.domain, self.cost = domain, INT64_MAX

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

    cdef int take_duals(self, const vector[int]& rows, const vector[int64_t]& duals) except -1:
        """Raise the bound to what these feasible duals prove."""
        cdef int64_t total = total_of(duals)
        cdef size_t i
        if total <= self.lower_bound * CAPACITY:
            return 0
        self.lower_bound, self.proof_steps = (total + CAPACITY - 1) // CAPACITY, None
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
        self.proof_rows, self.proof_duals, self.proof_steps = rows, duals, None
        self.lower_bound += 1
        return 0


@cython.final
cdef class Pool:
    """The part of the domain's matrix that has turned out to matter."""
