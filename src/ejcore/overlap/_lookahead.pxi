# Tells whether the balls that are left can still serve the witnesses that are bare.

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ejcore._geometry._hexagon cimport Point
from ejcore.domains.hexagons._relaxation cimport CAPACITY, total_of, weigh
from ejcore.setcover._bit_table cimport BitTable, key_of, number_key
from ejcore.setcover._bits cimport bit, is_subset, lowest_bit
from ejcore.setcover._budget cimport Budget
from ejcore.domains.hexagons._incidence cimport incidence_of
from ejcore.domains.hexagons._problem cimport Problem
from ejcore.setcover.options cimport (
    BITSET_ITERATIONS, WORK_PER_LOOKUP, WORK_PER_VISIT, WORK_PER_WORD,
)
from ejcore.overlap.options cimport BYTES_PER_STAGE

cdef enum:
    HOPELESS = 0  # the stage from which the balls that are left cannot serve the witnesses
    UNKNOWN = -1


cdef struct Stage:
    int64_t spare   # how much of the capacity of the balls that are left may go to waste
    int hopeful     # true, false or UNKNOWN
    int64_t listed  # where its sequels start, or UNKNOWN


cdef struct Split:  # a set of witnesses, as a smaller one and one more
    int parent
    int witness
    int size
    int child  # the last set to be split off this one


@cython.final
cdef class Lookahead:
    """Hosts that serve the same witnesses are of one kind. A stage is how far a cover has come."""

    cdef Budget budget
    cdef size_t words                   # in a set of witnesses
    cdef size_t kind_count
    cdef vector[int] kinds              # by host
    cdef vector[uint64_t] served        # by kind: its witnesses
    cdef vector[vector[int]] maximal    # by witness: the maximal kinds that hold it
    cdef vector[int64_t] weights        # by witness
    cdef BitTable keys                  # by stage: the bare witnesses, and then the balls left
    cdef vector[Stage] stages
    cdef vector[int] sequels            # a list for each stage, by kind: what `after` has answered
    cdef vector[pair[int64_t, int]] options  # a stack of lists of (waste, kind)
    cdef vector[uint64_t] key           # scratch

    cdef int load(
        self, Problem problem, const vector[Point]& witnesses, const vector[Point]& hosts
    ) except -1:
        """The witnesses should come in the order that they will be served."""
        cdef vector[Split] splits
        cdef vector[Point] examples
        self.budget, self.words = problem.budget, witnesses.size() // 64 + 1
        number_key(self.keys, NULL, 0)  # takes the number HOPELESS
        self.stages.push_back(Stage(0, False, UNKNOWN))
        self.maximal.resize(witnesses.size())
        self.kinds.resize(hosts.size())
        cdef Service service = service_of(problem, witnesses, hosts)
        with nogil:
            self._refine(service, splits)
            self._number_kinds(splits, hosts, examples)
        for witness in range(witnesses.size()):
            if self.maximal[witness].empty():
                return 0
        matrix = incidence_of(problem, witnesses, examples)
        return weigh(matrix, BITSET_ITERATIONS, self.weights, self.budget)

    cdef int _refine(self, Service service, vector[Split]& splits) except -1 nogil:
        """Partition refinement: leave in `kinds` each host's place in `splits`."""
        cdef vector[int] found
        cdef int witness, host, old
        cdef size_t before
        splits.assign(1, Split(0, UNKNOWN, 0, 0))
        for witness in range(<int>service.rows.size()):
            service.hosts_of(witness, found)
            before = splits.size()
            for host in found:
                old = self.kinds[host]
                if <size_t>splits[old].child < before:
                    splits[old].child = <int>splits.size()
                    splits.push_back(Split(old, witness, splits[old].size + 1, 0))
                self.kinds[host] = splits[old].child
            self.budget.hold(sizeof(Split) * (splits.size() - before))
        return 0

    cdef int _number_kinds(
        self, const vector[Split]& splits, const vector[Point]& hosts, vector[Point]& examples
    ) except -1 nogil:
        """Number the sets that hosts serve, largest first. List a host for each maximal one."""
        cdef vector[pair[int, int]] by_size
        cdef vector[int] numbers, members
        cdef uint64_t* own
        cdef int host, kind, at, other
        numbers.assign(splits.size(), UNKNOWN)
        for host in range(<int>hosts.size()):
            if numbers[self.kinds[host]] == UNKNOWN:
                numbers[self.kinds[host]] = 0
                by_size.push_back(pair[int, int](-splits[self.kinds[host]].size, host))
        sort(by_size.begin(), by_size.end())
        self.kind_count = by_size.size()
        self.budget.hold(sizeof(uint64_t) * self.words * self.kind_count)
        self.served.resize(self.words * self.kind_count)
        for kind in range(<int>self.kind_count):
            at, own = self.kinds[by_size[kind].second], &self.served[self.words * kind]
            numbers[at] = kind
            members.clear()
            while at:
                members.push_back(splits[at].witness)
                own[members.back() >> 6] |= bit(members.back())
                at = splits[at].parent
            if members.empty():
                continue
            self.budget.spend(WORK_PER_LOOKUP + self.words * self.maximal[members[0]].size())
            for other in self.maximal[members[0]]:
                if is_subset(own, &self.served[self.words * other], self.words):
                    break
            else:
                examples.push_back(hosts[by_size[kind].second])
                for at in members:
                    self.maximal[at].push_back(kind)
        for host in range(<int>hosts.size()):
            self.kinds[host] = numbers[self.kinds[host]]
        return 0

    cdef int start(self, int balls) except -1 nogil:
        cdef int witness
        if self.weights.size() < self.maximal.size():  # no host serves some witness
            return HOPELESS
        self.key.assign(self.words, 0)
        for witness in range(<int>self.weights.size()):
            self.key[witness >> 6] |= bit(witness)
        self.key.push_back(balls)
        return self._stage(CAPACITY * <int64_t>balls - total_of(self.weights))

    cdef int after(self, int stage, int kind) except -1 nogil:
        """The stage that follows a ball of this kind. Only `is_hopeful` says all about it."""
        if self.stages[stage].listed == UNKNOWN:
            self.budget.hold(2 * sizeof(int) * self.kind_count)  # with room to grow
            self.stages[stage].listed = self.sequels.size()
            self.sequels.resize(self.sequels.size() + self.kind_count, UNKNOWN)
        cdef int sequel = self.sequels[self.stages[stage].listed + kind]
        if sequel == UNKNOWN:
            sequel = self._place(stage, kind, self._waste(stage, kind))
            self.sequels[self.stages[stage].listed + kind] = sequel
        return sequel if self.stages[sequel].hopeful else HOPELESS

    cdef inline bint is_hopeful(self, int stage) except -1 nogil:
        if self.stages[stage].hopeful == UNKNOWN:
            self._search(stage)
        return self.stages[stage].hopeful

    cdef int _search(self, int stage) except -1 nogil:
        """Try each maximal kind for the first bare witness, the least wasteful first."""
        cdef uint64_t* bare = key_of(self.keys, stage)
        cdef size_t i, k = 0, start = self.options.size()
        cdef bint hopeful = False
        cdef int64_t waste
        cdef int kind
        while k < self.words and not bare[k]:
            k += 1
        if k == self.words:
            self.stages[stage].hopeful = True
            return 0
        for kind in self.maximal[64 * k + lowest_bit(bare[k])]:
            waste = self._waste(stage, kind)
            if waste <= self.stages[stage].spare:
                self.options.push_back(pair[int64_t, int](waste, kind))
        sort(self.options.begin() + start, self.options.end())
        for i in range(start, self.options.size()):
            hopeful = self.is_hopeful(
                self._place(stage, self.options[i].second, self.options[i].first)
            )
            if hopeful:
                break
        self.options.resize(start)
        self.stages[stage].hopeful = hopeful
        return 0

    cdef int64_t _waste(self, int stage, int kind) except -1 nogil:
        cdef uint64_t* bare = key_of(self.keys, stage)
        cdef int64_t waste = CAPACITY
        cdef uint64_t fresh
        cdef size_t k
        for k in range(self.words):
            fresh = bare[k] & self.served[self.words * kind + k]
            while fresh:
                waste -= self.weights[64 * k + lowest_bit(fresh)]
                fresh &= fresh - 1
        self.budget.spent += WORK_PER_VISIT + self.words
        return waste

    cdef int _place(self, int stage, int kind, int64_t waste) except -1 nogil:
        cdef uint64_t* bare = key_of(self.keys, stage)
        cdef size_t k
        if bare[self.words] == 0 or waste > self.stages[stage].spare:
            return HOPELESS
        for k in range(self.words):
            self.key[k] = bare[k] & ~self.served[self.words * kind + k]
        self.key[self.words] = bare[self.words] - 1
        return self._stage(self.stages[stage].spare - waste)

    cdef int _stage(self, int64_t spare) except -1 nogil:
        """The number of the stage in `key`."""
        cdef int stage = number_key(self.keys, self.key.data(), self.words + 1)
        if <size_t>stage == self.stages.size():
            self.budget.hold(BYTES_PER_STAGE + sizeof(uint64_t) * self.words)
            self.stages.push_back(Stage(spare, UNKNOWN, UNKNOWN))
        self.budget.spend(WORK_PER_LOOKUP + WORK_PER_WORD * self.words)
        return stage
