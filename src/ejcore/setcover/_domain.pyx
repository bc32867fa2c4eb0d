"""All that the engine may ask about a question whose matrix it does not have.

Rows and columns go by ids, which the domain gives out. A domain keeps scratch space, so only one
thread at a time may use it.
"""


cdef class Domain:
    cdef int charge_to(self, Meter meter) except -1:
        self.meter = meter
        return 0

    cdef int first_rows(self, vector[int]& rows, vector[int]& samples) except -1:
        """The rows to begin a bound with, and more that a cover of those is likely to miss."""
        raise NotImplementedError

    cdef Matrix maximal(self, const vector[int]& rows):
        """These rows, with a column for each maximal set of them that any column covers."""
        raise NotImplementedError

    cdef Matrix entries(self, const vector[int]& rows, const vector[int]& columns):
        """The matrix of just these rows and columns."""
        raise NotImplementedError

    cdef Matrix whole(self, int64_t spent, int64_t next_work):
        """The matrix of all rows and columns, perhaps without the dominated ones.

        This is None if listing it would cost too much, beside the work spent so far and the work
        of the next round.
        """
        raise NotImplementedError

    cdef bint check(self, vector[int]& cover, vector[int]& missed) except -1:
        """If the columns cover every row, drop the needless ones. If not, add to `missed`."""
        raise NotImplementedError

    cdef int complete(self, vector[int]& cover) except -1:
        """Make any columns into a cover of every row that has no needless column."""
        raise NotImplementedError

    cdef int64_t cost_of(self, const vector[int]& cover) noexcept:
        return cover.size()

    # The rest are hints. Poor ones only make the search slower.

    cdef int positions(self, const vector[int]& rows, vector[vector[int64_t]]& found) except -1:
        """For each of a few axes, where these rows lie along it. The sweeps follow the axes."""
        raise NotImplementedError

    cdef Matrix core(self, const vector[int]& rows, const vector[int]& columns):
        """These rows, with the undominated ones among these columns and other promising ones."""
        return self.maximal(rows)

    cdef int start(self, int64_t variant, vector[int]& columns) except -1:
        """Some columns that are a good part of a cover. Each variant may give others."""
        columns.clear()
        return 0

    cdef int packing(self, vector[int]& rows) except -1:
        """Many rows of which no two share a column."""
        rows.clear()
        return 0

    cdef int add_near_rows(self, vector[int]& rows) except -1:
        """Add rows that are much like these, which makes a core larger."""
        return 0
