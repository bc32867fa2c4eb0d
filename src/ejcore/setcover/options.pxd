# The numbers that steer the engine, each with its unit and its reason.
# None decides what is proved. Work is counted in units of about a nanosecond.

cpdef enum:
    # What things cost, in work.
    WORK_PER_ENTRY = 2    # of a matrix, read in order
    WORK_PER_WORD = 6     # of a bitset, combined with another
    WORK_PER_VISIT = 12   # to a node in a search, or to an entry that is copied
    WORK_PER_LOOKUP = 100  # in a hash table or an index
    WORK_PER_SWAP = 400   # of the weighting search, beside its entries

    # Time, threads and memory.
    WORK_BETWEEN_LOOKS = 4_000_000      # at the clock, each of which queues for the GIL
    WORK_WORTH_A_THREAD = 2_000_000     # smaller steps would mostly queue for the GIL too
    MILLISECONDS_ALONE = 20             # quicker calls are not worth starting threads for
    MILLISECONDS_BETWEEN_REPORTS = 200  # of progress
    MEMORY_BUDGET = 640 << 20           # bytes of tables, which keeps a search under 1 GB in all
    MEMORY_GRANT = 256 << 10            # bytes asked for at once, since asking takes the GIL

    # The bitset search of a small cluster.
    BITSET_ROWS = 256       # past which the sweep is quicker
    BITSET_ITERATIONS = 12  # of the relaxation, at first; more cost more than they mostly save
    BITSET_STEPS = 300      # at first, which take about as long as those iterations
    BITSET_TRIES = 4        # each with twice as many of both
    DEAD_ENDS_PER_ROW = 4   # that are remembered; clearing more would slow the smallest searches
    MERIT_PER_ROW = 3_000   # weight that a row counts for, in the order of trying hosts

    # Rounds.
    FIRST_WORK_PER_ROW = 10_000          # of a first round, which is the prover's alone
    FIRST_WORK_PER_COLUMN = 20_000      # of a weighting search: a dozen swaps
    AMPLE_WORK_PER_COLUMN = 200_000     # past which restarts gain more than length does
    MOST_ROUND_WORK = 2_000_000_000   # of one search, so that other clusters get their turn
    WORK_WORTH_RESTARTS = 5_000_000   # shorter searches would spend it all on setting up
    SEARCHES_PER_ROUND = 4            # whatever the threads, so that they change no result

    # Covers.
    SEATS_SCANNED = 128   # columns of a large cover, among which a swap looks for the cheapest
    DUAL_WEIGHT = 30      # what a full ball of the bound's weight adds to a row's first weight
    ELITE_COVERS = 6      # that are recombined; more make that as hard as the cluster

    # Bounds.
    FIRST_RESTART = 8            # iterations of the relaxation
    FIRST_ITERATIONS = 30        # which weigh a solid cluster to within a ball or two
    SETTLED_SHARE = 2_000        # doubled iterations that gain under one part in this end them
    NEW_ROWS_GAIN = 50_000    # weight that pays for the wider front of more witnesses
    NEW_ROWS_TRIES = 4        # that may fail, each with twice the iterations
    COVER_WORK_PER_ENTRY = 100  # for a cover of the witnesses, before a sweep lists them all
    LEAST_SWEEP_WORK = 300_000   # at a time
    WIDEST_FRONT = 400           # witnesses, past which no sweep has come to an end
    MOST_WALK_STEPS = 10_000_000  # witnesses times front, so that a dense few may have a wider one
    MOST_SWEEP_BYTES = 160 << 20  # so that two fit beside a whole matrix
    FEW_CHOICES = 1 << 20        # in a sweep's trails, too few to be worth tidying

    FIRST_BALANCING = 40
    SCALE_PER_ENTRY = 64
    CUTS_PER_COLUMN = 2
    LEAST_VIOLATION = 30
    MOST_CUT_TERMS = 100
    MOST_STORED_DUALS = 4_000_000
    BAND_TRIES = 12
    BAND_SHARPENINGS = 15
