"""Tells whether the balls that are left can still serve the witnesses that are bare."""

from ejcore.solver.containers._bits cimport bit, lowest_bit
from ejcore.solver.problem._incidence cimport Incidence, maximal_incidence
from ejcore.solver.bounds._dual_ascent cimport CAPACITY, weigh

cdef int PASSES = 30


cdef Lookahead lookahead_of(Problem problem, const vector[Point]& witnesses):
    """The witnesses should come in the order that they will be served."""
    cdef Lookahead lookahead = Lookahead.__new__(Lookahead)
    cdef Incidence matrix = maximal_incidence(problem, witnesses)
    cdef Budget budget = problem.budget
    cdef int kind, witness
    cdef Point host
    lookahead.t, lookahead.budget, lookahead.words = problem.t, budget, witnesses.size() // 64 + 1
    lookahead.index = problem.reach(witnesses)
    lookahead.kinds, lookahead.stages = Table(), Table()
    lookahead.maximal.resize(witnesses.size())
    with nogil:
        weigh(matrix, PASSES, lookahead.weights, budget)
        for host in matrix.hosts:
            kind = lookahead.kind_of(host)
            for witness in lookahead.found:
                lookahead.maximal[witness].push_back(kind)
        lookahead.stages.number_of(NULL, 0)  # takes the number HOPELESS
        lookahead.hopeful.push_back(False)
    return lookahead


cdef class Lookahead:
    """Hosts that serve the same witnesses are of one kind. A stage is how far a cover has come."""

    cdef int kind_of(self, Point host) except -1 nogil:
        cdef int witness
        self.index.within(host, self.t, self.found)
        self.key.assign(self.words, 0)
        for witness in self.found:
            self.key[witness >> 6] |= bit(witness)
        self.budget.spend(200 + 4 * self.words)
        return self.kinds.number_of(self.key.data(), self.words)

    cdef int start(self, int balls) except -1 nogil:
        cdef int witness
        self.key.assign(self.words, 0)
        for witness in range(<int>self.weights.size()):
            self.key[witness >> 6] |= bit(witness)
        self.key.push_back(balls)
        return self._judge()

    cdef int after(self, int stage, int kind) except -1 nogil:
        """The stage that follows when a ball of this kind is placed."""
        cdef int sequel
        if self.sequels.size() <= <size_t>stage:
            self.sequels.resize(self.hopeful.size())
        if self.sequels[stage].size() <= <size_t>kind:
            self.budget.hold(4 * (self.kinds.starts.size() - self.sequels[stage].size()))
            self.sequels[stage].resize(self.kinds.starts.size(), UNKNOWN)
        if self.sequels[stage][kind] == UNKNOWN:
            sequel = self._place(stage, kind)
            self.sequels[stage][kind] = sequel
        return self.sequels[stage][kind]

    cdef int _place(self, int stage, int kind) except -1 nogil:
        cdef uint64_t* bare = &self.stages.words[self.stages.starts[stage]]
        cdef uint64_t* served = &self.kinds.words[self.kinds.starts[kind]]
        cdef size_t k
        if bare[self.words] == 0:
            return HOPELESS
        self.key.resize(self.words + 1)
        for k in range(self.words):
            self.key[k] = bare[k] & ~served[k]
        self.key[self.words] = bare[self.words] - 1
        return self._judge()

    cdef int _judge(self) except -1 nogil:
        """The stage in `key`, or HOPELESS."""
        cdef int64_t spare = CAPACITY * <int64_t>self.key[self.words]
        cdef uint64_t rest
        cdef int k, witness = -1, stage, kind
        for k in range(<int>self.words - 1, -1, -1):
            rest = self.key[k]
            witness = 64 * k + lowest_bit(rest) if rest else witness
            while rest:
                spare -= self.weights[64 * k + lowest_bit(rest)]
                rest &= rest - 1
        self.budget.spend(50 + 40 * self.words)
        if spare < 0:
            return HOPELESS
        stage = self.stages.number_of(self.key.data(), self.words + 1)
        if <size_t>stage == self.hopeful.size():
            self.budget.hold(64 + 8 * self.words)
            self.hopeful.push_back(witness < 0)
            for k in range(<int>self.maximal[witness].size() if witness >= 0 else 0):
                kind = self.maximal[witness][k]
                if self._place(stage, kind) != HOPELESS:
                    self.hopeful[stage] = True
                    break
        return stage if self.hopeful[stage] else HOPELESS
