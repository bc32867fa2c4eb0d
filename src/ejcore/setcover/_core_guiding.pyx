"""The core search as a technique: when it runs, and with how much work."""

cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._core_search cimport CoreSearch, core_search
from ejcore.setcover._derivations cimport Derivations
from ejcore.setcover._incumbent cimport Incumbent, BoundProof
from ejcore.setcover._matrix cimport Matrix, ids_of
from ejcore.setcover._meter cimport Meter
from ejcore.setcover._multistart cimport columns_for
from ejcore.setcover._technique cimport Round, Technique
from ejcore.setcover.options cimport (
    CATCHING_UP_DIVISOR, CLOSING_CORE_SHARE, CORE_SHARE, CORE_WORK_PER_ENTRY, FEW_CORES, FEW_PICKS,
    WORK_BETWEEN_LOOKS,
)

from ejcore.setcover._meter import OutOfMemory


@cython.final
cdef class CoreProof(BoundProof):
    cdef Derivations derivations
    cdef int cores

    cdef list steps(self):
        return [self.derivations.step(self.cores)]


@cython.final
cdef class CoreGuiding(Technique):
    cdef Matrix matrix
    cdef bint is_unfit      # for the matrix, or for want of memory
    cdef vector[int] cover  # the best, by its places in the matrix
    cdef int64_t cost       # of that cover
    cdef CoreSearch search  # None until it begins, or begins anew
    cdef int64_t spent      # by that search
    cdef int64_t price      # the work for each core, in the last round that it had

    cdef int plan(self, Round round) except -1:
        if round.whole is not None and self.matrix is None:
            self.matrix, self.is_unfit = round.whole, not _counts_columns(round.whole)
        cdef int share = self._share(round)
        cdef int64_t work = round.work * share // 100
        if share == CLOSING_CORE_SHARE:  # The techniques that plan later stand back.
            round.work //= 4
        if work and self.cost != self.incumbent.cost:
            self.cost = self.incumbent.cost
            self.cover = columns_for(self.domain, self.matrix, self.incumbent.cover)
            if self.spent < work:  # Cores that a poorer cover led to make the later ones harder.
                self.search, self.spent = None, 0
            else:
                self.search.guide_by(self.cover)
        return self.enter(round, "cores", work) if work else 0

    cdef int _share(self, Round round) except -1:
        cdef Incumbent found = self.incumbent
        if self.matrix is None or self.is_unfit:
            return 0
        if self.domain.is_plain and found.cost <= FEW_PICKS + 1:  # The bitset search is quicker.
            return 0
        if self.search is None:
            entries = <int64_t>self.matrix.by_row.items.size()
            return CORE_SHARE if round.work > CORE_WORK_PER_ENTRY * entries else 0
        if self.search.is_done():
            return 0
        if isinstance(found.proof, CoreProof):
            gap = found.cost - found.lower_bound
            is_closing = gap <= FEW_CORES or <double>self.price * gap < round.spent
            return CLOSING_CORE_SHARE if is_closing else 2 * CORE_SHARE
        cdef double to_lead = <double>self.price * (found.lower_bound + 1 - self.search.lower_bound)
        return CORE_SHARE if CATCHING_UP_DIVISOR * to_lead < round.spent else 0

    cdef int advance(self, int64_t work, Meter meter) except -1:
        if work <= 0 or self.incumbent.met():
            return 0
        try:
            if self.search is None:
                self.search = core_search(self.matrix, self.cover, meter)
            before, started = self.search.lower_bound, meter.spent
            with nogil:
                while meter.spent < work and not (self.search.is_done() or self.incumbent.met()):
                    self.search.advance(min(work - meter.spent, 50 * WORK_BETWEEN_LOOKS), meter)
        except OutOfMemory:  # The other techniques need much less.
            self.is_unfit = True
            return 0
        self.spent += meter.spent
        self.price = (meter.spent - started) // max(self.search.lower_bound - before, 1)
        return 0

    cdef int collect(self, Round round) except -1:
        if self.search is None:
            return 0
        cdef CoreProof proof = CoreProof.__new__(CoreProof)
        proof.derivations, proof.cores = self.search.derivations, self.search.lower_bound
        self.incumbent.take_proof(proof.cores, self.matrix, proof)
        if not self.search.cover.empty():
            self.incumbent.offer(ids_of(self.matrix.column_ids, self.search.cover))
        if self.is_unfit:
            self.search = None
        return 0


cdef bint _counts_columns(Matrix matrix) noexcept:
    """Whether every column costs 1 and no entry is negative, as those of a budget are."""
    for cost in matrix.costs:
        if cost != 1:
            return False
    for value in matrix.by_row.values:
        if value < 1:
            return False
    return True
