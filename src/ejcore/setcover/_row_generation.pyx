"""Bounds a plain question by the fewest columns that cover some of its rows, the generated ones.

Three kinds of work take turns: solving the relaxation of those rows, looking for other rows that
would have high duals, and sweeping for a cover as small as the bound. If there is no such cover,
the bound rises. If there is one, either it is optimal, or some rows that it misses are generated.
"""

cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from ejcore.setcover._matrix cimport Matrix, drop_repeated
from ejcore.setcover._meter cimport Meter
from ejcore.setcover._outcome cimport FOUND, IMPOSSIBLE, TOO_WIDE, UNDECIDED
from ejcore.setcover._relaxation cimport Relaxation, relaxation_of, total_of
from ejcore.setcover._shared_search cimport SharedSearch, shared_search, suits_bitsets
from ejcore.setcover._sweep cimport Sweep, sweep_of
from ejcore.setcover._sweep_order cimport band_order, sweep_order
from ejcore.setcover._technique cimport Round, Technique
from ejcore.setcover._weighting_search cimport weighting_search
from ejcore.setcover.options cimport (
    COVER_WORK_PER_ENTRY, FEW_PICKS, FEW_PICKS_COVER_WORK, FEW_PICKS_SHARE, FIRST_ITERATIONS,
    FIRST_WORK_PER_ROW, LEAST_SWEEP_WORK, MOST_BAND_ROWS, MOST_WALK_STEPS, NEARLY_PROVED_PERCENT,
    NEW_ROWS_DIVISOR, NEW_ROWS_GAIN, NEW_ROWS_TRIES, RELAXING_DIVISOR, SETTLED_SHARE, SWEEP_SHARE,
    WIDEST_FRONT, WINNER_RATIO, WORK_WORTH_A_BAND, WORK_WORTH_RESTARTS,
)


@cython.final
cdef class RowGeneration(Technique):
    cdef Matrix matrix          # of the generated rows; None once they change
    cdef Relaxation relaxation  # of the matrix
    cdef Relaxation larger      # of more rows
    cdef list sweeps            # of the matrix, or None until it is ordered
    cdef int64_t sought         # the size of cover that they look for
    cdef bint has_band          # `band_order` has been tried on this matrix
    cdef bint too_wide          # with these duals, every sweep has too many states
    cdef bint settled           # the last iterations hardly raised the duals' total
    cdef int64_t relaxing, adding, sweeping  # the work that each has had
    cdef SharedSearch descent   # the bitset search, for the same size
    cdef double lead            # how far its work is ahead of its share
    cdef double odds            # the sweeps get so many times its work
    cdef int failures           # how often more rows have not raised that total
    cdef int refinements        # how often a cover of the generated rows has missed others
    cdef Matrix whole

    cdef bint applies(self) except -1:
        return self.domain.is_plain

    cdef int begin(self) except -1:
        self.odds = WINNER_RATIO
        self.pool.duals.clear()
        self.credit = FIRST_WORK_PER_ROW * self.pool.rows.size()
        return self.work(None)

    cdef int plan(self, Round round) except -1:
        # Raising the bound by one gets more work when that would prove the cover.
        cdef bint would_prove = self.incumbent.cost == self.incumbent.lower_bound + 1
        cdef int64_t share = SWEEP_SHARE if would_prove else SWEEP_SHARE // 4
        if self.descent is not None and self.incumbent.cost <= FEW_PICKS + 1:
            share = FEW_PICKS_SHARE // (1 if would_prove else 8)
        self.credit += round.work * share // 100
        self.whole = round.whole
        if round.searches > 1:
            round.jobs.insert(0, self._generate_rows)
        return 0

    def _generate_rows(self):
        """The one job of a round that uses the domain, or changes the incumbent."""
        self.work(self.whole)

    cdef int collect(self, Round round) except -1:
        """In a short round it goes last, since the other techniques often leave nothing to do."""
        return self.work(round.whole) if round.searches == 1 else 0

    cdef int salvage(self, Round round) except -1:
        return 0

    cdef int work(self, Matrix whole) except -1:
        """Use up the credit. Whichever kind of work has had the least goes next, if it can help."""
        cdef Meter meter = self.domain.meter
        cdef int64_t before
        cdef bint may_add
        if <int64_t>self.pool.rows.size() < self.incumbent.lower_bound and whole is not None:
            # So few rows cannot show the bound, which came from counting all of them. If all rows
            # are alike, no duals beat that count, and a large matrix is too wide to sweep.
            if whole.is_regular() and whole.rows > MOST_WALK_STEPS // WIDEST_FRONT:
                return 0
            self._take_whole(whole)
        while self.credit > 0 and not self.incumbent.met():
            before, may_add = meter.spent, self.settled and self.failures < NEW_ROWS_TRIES
            if self.matrix is None:
                self.relaxation = self.sweeps = self.descent = None
                with meter.crew.phase("maximal columns", meter):
                    drop_repeated(self.pool.rows)
                    self.pool.duals.resize(self.pool.rows.size())  # The old ones still hold.
                    matrix = self.domain.maximal(self.pool.rows)
                self._take(matrix)
            elif not self.settled and self._is_time_to_relax():
                self._relax()
            elif may_add and self.matrix is not whole and (
                self.too_wide or NEW_ROWS_DIVISOR * self.adding + LEAST_SWEEP_WORK < self.sweeping
            ):
                self._add_priced_rows(whole)
                self.adding += meter.spent - before
            elif not self.too_wide or suits_bitsets(self.matrix, self.incumbent.lower_bound):
                self._search(whole)
                self.sweeping += meter.spent - before
            else:
                self.credit = 0
            self.credit -= meter.spent - before
        return 0

    cdef bint _is_time_to_relax(self) noexcept:
        """The bitset search improves its own weights, so it has less use for better duals."""
        if self.sought <= FEW_PICKS and self.descent is not None:
            return RELAXING_DIVISOR * self.relaxing <= self.sweeping
        return self.too_wide or self.relaxing <= self.sweeping

    cdef int _take(self, Matrix matrix) except -1:
        self.matrix, self.sweeps, self.pool.columns = matrix, None, matrix.column_ids
        self.has_band, self.descent = False, None
        self.relaxation = relaxation_of(matrix, self.pool.duals)
        self.sought, self.too_wide, self.relaxing, self.sweeping = -1, False, 0, 0
        return self._relax()

    cdef int _take_whole(self, Matrix whole) except -1:
        self.pool.rows = whole.row_ids
        self.pool.duals.assign(whole.rows, 0)
        return self._take(whole)

    cdef int _relax(self) except -1:
        cdef Meter meter = self.domain.meter
        cdef int64_t before = meter.spent, total = total_of(self.pool.duals)
        cdef vector[int64_t] duals
        with meter.crew.phase("linear relaxation", meter), nogil:
            self.relaxation.iterate(
                max(<int64_t>FIRST_ITERATIONS, self.relaxation.iterations), meter
            )
            self.relaxation.feasible_duals(duals)
        self.relaxing += meter.spent - before
        cdef int64_t gain = total_of(duals) - total
        self.settled = gain < total // SETTLED_SHARE
        if gain > 0:
            self.pool.duals.swap(duals)
            self.too_wide = False
        return self.incumbent.take_duals(self.pool.rows, self.pool.duals)

    cdef int _add_priced_rows(self, Matrix whole) except -1:
        """Generate the rows that have duals in a larger matrix, if their total is much higher."""
        cdef Meter meter = self.domain.meter
        cdef vector[int] rows = self.pool.rows
        cdef vector[int64_t] duals
        cdef size_t i
        if self.larger is None or whole is not None and self.larger.matrix is not whole:
            rows.insert(rows.end(), self.pool.samples.begin(), self.pool.samples.end())
            drop_repeated(rows)
            with meter.crew.phase("maximal columns", meter):
                matrix = self.domain.maximal(rows) if whole is None else whole
            self.larger = relaxation_of(matrix, duals)
        with meter.crew.phase("larger relaxation", meter), nogil:
            self.larger.iterate(
                max(<int64_t>(2 * FIRST_ITERATIONS), self.larger.iterations), meter
            )
            self.larger.feasible_duals(duals)
        self.incumbent.take_duals(self.larger.matrix.row_ids, duals)
        if total_of(duals) < total_of(self.pool.duals) + NEW_ROWS_GAIN:
            self.failures += 1
            return 0
        self.pool.rows.clear()
        self.pool.duals.clear()
        for i in range(duals.size()):
            if duals[i]:
                self.pool.rows.push_back(self.larger.matrix.row_ids[i])
                self.pool.duals.push_back(duals[i])
        self.pool.rows.insert(
            self.pool.rows.end(), rows.begin(), rows.begin() + self.matrix.rows
        )
        self.matrix = None
        return 0

    cdef int _search(self, Matrix whole) except -1:
        """Go on looking for a cover of the generated rows that is as small as the bound."""
        cdef Meter meter = self.domain.meter
        cdef int64_t work = max(<int64_t>LEAST_SWEEP_WORK, min(self.sweeping, self.credit))
        cdef vector[int] cover
        if self.sought != self.incumbent.lower_bound and self._find_cover(cover):
            return self._refine(cover, whole)
        self.sought = self.incumbent.lower_bound
        cdef int64_t before = meter.spent
        if not suits_bitsets(self.matrix, self.sought):
            return self._sweep(work, whole)
        if self.sought <= FEW_PICKS or self.too_wide:
            return self._descend(work, whole)
        cdef double share = 1 / (1 + self.odds)  # of the bitset search
        if self.lead < 0:
            self._descend(<int64_t>(work * share / 2), whole)
            self.lead += (meter.spent - before) / share
        else:
            self._sweep(<int64_t>(work * (1 - share)), whole)
            self.lead -= (meter.spent - before) / (1 - share)
        return 0

    cdef int _descend(self, int64_t work, Matrix whole) except -1:
        cdef Meter meter = self.domain.meter
        cdef vector[int64_t] no_duals  # which tells the checker to go depth first too
        cdef SharedSearch descent = self.descent
        self.descent = None  # An error would spoil it.
        with meter.crew.phase("bitset search", meter):
            if descent is None or descent.size != self.sought:
                descent = shared_search(self.matrix, <int>self.sought, self.pool.duals, meter)
            descent.advance(work, meter)
        self.descent = descent
        if descent.outcome != UNDECIDED:
            self.odds, self.lead = 1.0 / WINNER_RATIO, 0
        if descent.outcome == FOUND:
            return self._refine(descent.cover, whole)
        if descent.outcome == IMPOSSIBLE:
            no_duals.resize(self.matrix.rows)
            self.incumbent.rule_out(self.matrix.row_ids, no_duals)
        return 0

    cdef int _sweep(self, int64_t work, Matrix whole) except -1:
        cdef Meter meter = self.domain.meter
        cdef int64_t before
        cdef int outcome = TOO_WIDE
        with meter.crew.phase("sweep", meter):
            sweep = self._next_sweep(meter)
            self.too_wide, before = sweep is None, meter.spent
            if sweep is not None:
                outcome = sweep.advance(work // 2, meter)
                sweep.spent += meter.spent - before
        if outcome == FOUND or outcome == IMPOSSIBLE:
            # A long race says more than a short one about which will win the next.
            self.odds = WINNER_RATIO * (WINNER_RATIO if sweep.spent > WORK_WORTH_RESTARTS else 1)
            self.lead = 0
        if outcome == FOUND:
            return self._refine(sweep.cover, whole)
        if outcome == IMPOSSIBLE:
            self.incumbent.rule_out(sweep.matrix.row_ids, sweep.duals)
            if 100 * self.incumbent.lower_bound >= NEARLY_PROVED_PERCENT * self.incumbent.cost:
                self.credit += self.sweeping  # a proof is in sight
        return 0

    cdef Sweep _next_sweep(self, Meter meter):
        """The sweep to advance, or None if all are too wide.

        The work can differ thirtyfold with the direction, and better duals can even add to it.
        So two sweeps race from opposite ends, and only the one behind takes up new duals. If both
        are slow, a sweep in bands takes the place of the one behind.
        """
        cdef vector[int] order
        cdef vector[vector[int64_t]] positions
        cdef Sweep sweep, ahead, behind
        if self.sweeps is None:
            self.domain.positions(self.matrix.row_ids, positions)
            with nogil:
                if not sweep_order(self.matrix, positions, order, meter):
                    order.clear()
            self.sweeps = [] if order.empty() else [sweep_of(self.matrix, order, meter)]
        if not self.sweeps:
            return None
        ahead = self.sweeps[0]
        if len(self.sweeps) == 1 and (ahead.too_wide or ahead.spent > WORK_WORTH_RESTARTS):
            order.assign(ahead.order.rbegin(), ahead.order.rend())
            self.sweeps.append(sweep_of(self.matrix, order, meter))
        for sweep in self.sweeps:
            if sweep.size != self.sought:
                sweep.begin(self.sought, self.pool.duals)
        behind = self.sweeps[len(self.sweeps) - 1]
        if behind.promise() > ahead.promise():
            ahead, behind = behind, ahead
        cdef bint may_band = not self.has_band and self.matrix.rows <= MOST_BAND_ROWS
        if ahead.spent > WORK_WORTH_A_BAND and may_band:
            band_order(self.matrix, ahead.order, order, meter)
            behind, self.has_band = sweep_of(self.matrix, order, meter), True
            behind.begin(self.sought, self.pool.duals)
            self.sweeps = [ahead, behind]
        for sweep in self.sweeps:
            is_outdated = total_of(self.pool.duals) > sweep.total
            if is_outdated and (sweep is behind or sweep.too_wide):
                sweep.begin(self.sought, self.pool.duals)
        if ahead.too_wide or not behind.too_wide and 2 * behind.spent < ahead.spent:
            return None if behind.too_wide else behind
        return ahead

    cdef bint _find_cover(self, vector[int]& cover) except -1:
        """Where many covers meet the bound, a local search finds one sooner than a sweep."""
        cdef Meter meter = self.domain.meter
        cdef int64_t work = COVER_WORK_PER_ENTRY * self.matrix.by_row.items.size()
        if self.incumbent.lower_bound <= FEW_PICKS:
            work = min(work, <int64_t>FEW_PICKS_COVER_WORK)
        with meter.crew.phase("quick cover", meter):
            search = weighting_search(self.matrix, vector[int](), meter.spent, meter)
            with nogil:
                search.shrink(self.incumbent.lower_bound, work, meter)
        for column in search.best:
            cover.push_back(self.matrix.column_ids[column])
        return <int64_t>cover.size() <= self.incumbent.lower_bound

    cdef int _refine(self, const vector[int]& cover, Matrix whole) except -1:
        """Keep a cover of the generated rows if it is complete. Else generate rows it misses."""
        cdef Meter meter = self.domain.meter
        with meter.crew.phase("refinement", meter):
            if self.incumbent.offer_if_complete(cover, self.pool.rows):
                return 0
        self.matrix, self.refinements = None, self.refinements + 1
        if whole is None or self.refinements * <int64_t>self.pool.rows.size() < 2 * whole.rows:
            return 0
        # Covers dodge the new rows so well that it is less work to generate all rows.
        return self._take_whole(whole)
