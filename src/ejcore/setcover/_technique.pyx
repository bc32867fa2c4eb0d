"""What the search asks of each of its techniques.

A new technique is a subclass, and a line in `_search.TECHNIQUES`. Its methods are called in the
order below. Only `advance` runs beside other threads, and all the others may use the domain and
change the incumbent.
"""

cimport cython

from ejcore.setcover._meter cimport meter_of


@cython.final
cdef class Round:
    """What the techniques of one round are told, and the jobs that they ask for."""


cdef class Technique:
    cdef bint applies(self) except -1:
        """Whether it suits this kind of question at all."""
        return True

    cdef int begin(self) except -1:
        """Make a quick first try, before any round. Later techniques begin only if it fails."""
        return 0

    cdef int plan(self, Round round) except -1:
        """Copy what `advance` needs from the incumbent, and `enter` the round or sit it out."""
        return 0

    cdef int advance(self, int64_t work, Meter meter) except -1:
        """Do about so much work.

        Another job may change the incumbent meanwhile. So this reads only whether the bounds have
        met, to end early, and the result of the search must not depend on when it saw that.
        """
        return 0

    cdef int collect(self, Round round) except -1:
        """Give the incumbent any better cover, or any better bound with its proof."""
        return 0

    cdef int salvage(self, Round round) except -1:
        """The same, when the time or the memory has run out in the round."""
        return self.collect(round)

    cdef int enter(self, Round round, str name, int64_t work) except -1:
        """Ask for `advance` as a job of the round. Work that it overdraws comes off the next."""
        self.name, self.credit = name, self.credit + work
        round.jobs.append(self._run)
        return 0

    def _run(self):
        cdef Meter meter = meter_of(self.domain.meter.crew)
        with meter.crew.phase(self.name, meter):
            self.advance(self.credit, meter)
        self.credit = min(self.credit - meter.spent, 0)
