# The numbers that steer the engine, each with its unit and its reason. None decides what is proved.
# Work is counted in units of about a nanosecond.

cpdef enum:
    # What things cost, in work.
    WORK_PER_ENTRY = 2     # of a matrix, read in order
    WORK_PER_WORD = 6      # of a bitset, combined with another
    WORK_PER_VISIT = 12    # to a node in a search, or to an entry that is copied
    WORK_PER_LITERAL = 40  # that is propagated, or per clause that it leads to
    WORK_PER_LOOKUP = 100  # in a hash table or an index
    WORK_PER_SWAP = 400    # of the weighting search, beside the entries that it reads

    # Time, threads and memory.
    WORK_BETWEEN_LOOKS = 4_000_000      # at the clock, since each look waits for the GIL
    WORK_WORTH_A_THREAD = 2_000_000     # smaller steps would mostly wait for the GIL too
    MILLISECONDS_ALONE = 20             # quicker calls are not worth starting threads for
    MILLISECONDS_BETWEEN_REPORTS = 200  # of progress
    MEMORY_BUDGET = 640 << 20           # bytes of tables, which keeps a search under 1 GB in all
    MEMORY_GRANT = 256 << 10            # bytes asked for at once, since asking takes the GIL

    # Rounds, and each method's share of one. Shares are percentages of the local searches' work.
    FIRST_WORK_PER_ROW = 10_000       # for row generation alone, which settles most questions
    FIRST_WORK_PER_COLUMN = 20_000    # of the cover, for a local search: about a dozen swaps
    GROWTH_DIVISOR = 2                # each round has one part in this more work than the last
    MOST_ROUND_WORK = 2_000_000_000   # of one local search, so that other parts get their turn
    WORK_WORTH_RESTARTS = 5_000_000   # shorter searches would spend it all on setting up
    SEARCHES_PER_ROUND = 4            # whatever the threads, so that threads change no result
    SWEEP_SHARE = 150                 # when one more would prove the cover; else a quarter of it
    CUT_SHARE = 30                    # on a plain matrix; a quarter of it while the sweep has all
    LEADING_CUT_SHARE = 70            # on a plain matrix, once branch and cut has the best bound
    SOLE_CUT_SHARE = 300              # on any other matrix, where it is the only bound
    CORE_SHARE = 50                   # while the cores may yet catch up; twice that once they lead
    CLOSING_CORE_SHARE = 400          # once they lead, and look like proving the cover
    AREA_SHARE = 300                  # for the neighbourhoods, which start when the cuts stall

    # Presolve.
    SCANNED_PER_LOOKUP = 32  # members of a list, in the time that one binary search takes

    # The ordered search.
    SMALL_ROWS = 256        # past this, the sweep is quicker
    SMALL_ITERATIONS = 12   # of the relaxation, at first; more mostly cost more than they save
    SMALL_STEPS = 300       # at first, which take about as long as those iterations
    SMALL_TRIES = 4         # each with twice as many iterations and steps
    DEAD_ENDS_PER_ROW = 4   # that are remembered; clearing more would slow the smallest searches
    MERIT_PER_ROW = 3_000   # is added to a row's dual, when columns are ranked for trying

    # The bitset search.
    MOST_BITSET_ROWS = 8_000   # with which each case takes milliseconds
    MOST_BITS = 64 << 20       # rows times columns
    MOST_PICKS = 64            # past this, its trees are too deep to end
    FEW_PICKS = 16             # up to this, it takes the place of the sweep
    FEW_PICKS_SHARE = 2_000    # and has this share, or an eighth if one more would prove nothing
    WINNER_RATIO = 4           # else the last to decide a size gets so many times the other's work
    FEW_PICKS_COVER_WORK = 1_000_000  # at most, for a local search before it
    RELAXING_DIVISOR = 32      # with few picks, better duals get one part in this of its work
    WEIGHT_PASSES = 30         # at most, to improve the weights of one case
    PATHS = 32                 # whatever the threads, so that threads change no result
    WORK_PER_TURN = 1_000_000  # of a path, after which idle ones take over some of its options

    # Local searches.
    COLUMNS_SCANNED = 128   # of a large cover, among which a step looks for one to drop
    DUAL_WEIGHT = 30        # is added to the first weight of a row whose dual is 1
    PARTIAL_DUAL_WEIGHT = 8  # the same where only some rows have duals, which then favour those
    ELITE_COVERS = 6        # are recombined; with more, that is as hard as the whole question
    FIRST_AREA = 200        # columns, which a neighbourhood frees at first
    WORK_PER_AREA = 100_000_000  # at most, which is enough for its cuts and a few dives
    MOVES_PER_PRICE = 100   # of the annealing, after which it adjusts the price of spending

    # The relaxation.
    FIRST_RESTART = 8       # iterations; each later restart comes after half as many again
    FIRST_BALANCING = 40    # iterations, before which the moves say little about step lengths
    OUTLYING_COST = 100     # times the median, past which a cost does not lengthen the dual steps
    SCALE_PER_ENTRY = 64    # for whole duals, so that rounding them costs under 1% of a unit

    # Row generation.
    FIRST_ITERATIONS = 30       # mostly bring the bound within a column or two of the relaxation's
    SETTLED_SHARE = 2_000       # once doubled iterations gain under one part in this, they end
    NEW_ROWS_DIVISOR = 4        # looking for new rows gets one part in this of the sweeps' work
    NEW_ROWS_GAIN = 50_000      # in duals, which pays for the wider front of more rows
    NEW_ROWS_TRIES = 4          # may fail, each with twice the iterations
    NEARLY_PROVED_PERCENT = 99  # of the cover; a bound past this earns the sweeps more work
    COVER_WORK_PER_ENTRY = 100  # for a local search, before a sweep lists every cover

    # The sweep.
    LEAST_SWEEP_WORK = 300_000      # at a time
    WORK_WORTH_A_PILOT = 3_000_000  # an easier sweep would take longer with one
    WORK_WORTH_A_BAND = 30_000_000  # which is about three times the work of finding one
    MOST_BAND_ROWS = 400            # no larger torus has been swept to its end
    BAND_TRIES = 12                 # on a square torus, about one try in three ends as a band
    BAND_SHARPENINGS = 15           # after which the border has mostly come to rest
    WIDEST_FRONT = 400              # rows, past which no sweep has come to an end
    MOST_WALK_STEPS = 10_000_000    # rows times front, so that a few dense rows may be wider
    MOST_SWEEP_BYTES = 160 << 20    # so that two sweeps fit beside a whole matrix
    FEW_CHOICES = 1 << 20           # in a sweep's trails, which are too few to be worth tidying

    # The core search.
    CORE_WORK_PER_ENTRY = 1_000      # that a round must have, before the search is worth setting up
    FEW_CORES = 3                    # are mostly found within seconds, once the others have been
    CATCHING_UP_DIVISOR = 4          # one part in this of the work so far may go on catching up
    PACKING_ITERATIONS = 100         # of the relaxation, whose duals choose the first cores
    FIRST_REACH = 32                 # columns round a seed; each later reach is half as much again
    CONFLICTS_PER_REACH = 2          # for each of those columns, after which a seed waits
    CONFLICTS_PER_TRIAL = 500        # of a core without one member, or of its next count
    CONFLICTS_PER_RESTART = 500      # times Luby's sequence
    CONFLICTS_PER_FORGETTING = 2_000  # which drops half of the learned clauses
    FORGETTING_DIVISOR = 20          # one in so many past conflicts is added, for the hard proofs
    CONFLICTS_PER_GLUE = 200         # a clause counts as so much older for each level that it joins
    DEEPEST_SHORTENING = 30          # reasons, that are followed to drop a literal from a clause
    MOST_DERIVED = 32_000_000        # numbers in all derivations, which then take 128 MB
    MOST_STORED_DERIVATIONS = 10_000_000  # numbers in a proof, which then takes some 70 MB as JSON

    # Branch and cut.
    ITERATIONS_BETWEEN_LOOKS = 20   # at the relaxation's gap, each of which costs about two
    ROOT_ITERATIONS = 100           # at a time, after which the root may be ready for cuts
    MOST_ITERATIONS_PER_CUT = 600   # after these, cuts are sought however rough the solution is
    NODE_ITERATIONS = 400           # at most; branching gains more than further ones would
    DIVE_ITERATIONS = 200           # at most, for each step of a dive
    DIVE_STEPS = 60                 # a step fixes one in so many of the fractional columns
    DIVING_DIVISOR = 6              # dives get one part in this of the work beside them
    FIXING_DIVISOR = 20             # fixing fewer than one column in this is not worth a step
    STALLED_ROUNDS = 8              # of cuts, over which their gain is judged
    MOST_CUT_TERMS = 100            # rows and columns in a sum, which keeps cuts sparse and local
    CUTS_PER_COLUMN = 2             # in one round; more are mostly dropped again in the next
    WORK_PER_NODE_ENTRY = 100       # of a node's matrix, which takes some 50 iterations
    FEW_COLUMNS = 12                # whose choices a tree can try one by one in well under a second
    WAIVER_PREFERENCE = 10          # on the score of a waiver whose row needs several columns
    MOST_STORED_DUALS = 6_000_000   # in a tree, whose proof then takes some 40 MB as JSON


# Those that are fractions.
cdef extern from *:
    """
    #define ROOT_TOLERANCE 0.003
    #define CUT_TOLERANCE 0.03
    #define NODE_TOLERANCE 0.1
    #define DIVE_TOLERANCE 0.02
    #define STALLED_GAIN 0.02
    #define MOST_SURPLUS 0.7
    #define LEAST_DEPTH 0.01
    #define IDLE_DUAL 1e-4
    #define FIRST_HEAT 0.06
    #define LAST_HEAT 0.1
    #define PRICE_STEP 0.0003
    #define WEIGHT_STEP 0.4
    #define WEIGHT_DECAY 0.95
    #define WEIGHT_INERTIA 0.6
    #define WEIGHT_MARGIN 0.15
    """
    # These four are the relaxation's own gap, as a share of the way to the cutoff.
    const double ROOT_TOLERANCE  # at which the root's relaxation is solved well enough
    const double CUT_TOLERANCE   # below which its solution is worth cutting off
    const double NODE_TOLERANCE  # at which a node is plainly not going to be pruned
    const double DIVE_TOLERANCE  # at which a dive can tell which columns are high
    const double STALLED_GAIN    # of the gap; if cuts gain less, branching takes over
    const double MOST_SURPLUS    # of a row in a cut; a sum of such rows is seldom violated
    const double LEAST_DEPTH     # of a cut, as the distance of the primal values beyond it
    const double IDLE_DUAL       # as a share of a usual dual; a cut with no more is dropped
    const double FIRST_HEAT      # of the annealing, as a share of what a column saves
    const double LAST_HEAT       # as a share of the first
    const double PRICE_STEP      # by which the price of spending is adjusted; more makes it swing
    # These four steer the weights of the bitset search.
    const double WEIGHT_STEP     # as a share of the step that would rule the case out
    const double WEIGHT_DECAY    # of that share, after each step that gains nothing
    const double WEIGHT_INERTIA  # the part of the last direction in the next
    const double WEIGHT_MARGIN   # in columns, by which a step aims past ruling the case out
