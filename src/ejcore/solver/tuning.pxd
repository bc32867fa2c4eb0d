# Every number that steers the solver, with its unit and its reason. None decides what is proved.
# Work is counted in units of about a nanosecond.

cpdef enum:
    # What things cost, in work.
    WORK_PER_ENTRY = 2    # of a matrix, read in order
    WORK_PER_WORD = 6     # of a bitset, combined with another
    WORK_PER_VISIT = 12   # to a node in a search, or to an entry that is copied
    WORK_PER_HEXAGON = 30  # that is found in an index, or cut
    WORK_PER_LOOKUP = 100  # in a hash table or an index
    WORK_PER_SWAP = 400   # of the weighting search, beside its entries

    # Time, threads and memory.
    WORK_BETWEEN_LOOKS = 4_000_000      # at the clock, each of which queues for the GIL
    WORK_WORTH_A_THREAD = 2_000_000     # smaller steps would mostly queue for the GIL too
    MILLISECONDS_ALONE = 20             # quicker calls are not worth starting threads for
    MILLISECONDS_BETWEEN_REPORTS = 200  # of progress
    MEMORY_BUDGET = 640 << 20           # bytes of tables, which keeps a search under 1 GB in all
    MEMORY_GRANT = 256 << 10            # bytes asked for at once, since asking takes the GIL

    # Describing a cluster.
    FEW_NODES = 20_000           # near the failures: listing beats sorting out the undamaged ones
    FEW_WRAPPED_NODES = 100_000  # listing these beats following balls round a small network
    MANY_CORNERS = 64            # in one ball; a lattice has at most 21, and more must be thinned
    SQUARES_PER_RADIUS = 3       # of the grid that thins them, which leaves some 30 to a ball
    MOST_OPTIONS = 100           # hosts that a greedy step tries, as thousands can be in reach
    MANY_SHIFTS = 12             # of a thin network, past which sliding a ball costs too much
    INSIDE_EVERY = 3             # checks of a cover, of which one adds witnesses off the rim

    # The bitset search of a small cluster.
    BITSET_ITERATIONS = 12  # of the relaxation; more cost more than the search that they save
    BITSET_STEPS = 1_000    # past which the sweep is quicker
    MERIT_PER_ROW = 3_000   # weight that a row counts for, in the order of trying hosts

    # Rounds.
    WORK_PER_CORNER = 10_000          # of a first round, which is the prover's alone
    FIRST_WORK_PER_BALL = 20_000      # of a weighting search: a dozen swaps
    AMPLE_WORK_PER_BALL = 200_000     # past which restarts gain more than length does
    MOST_ROUND_WORK = 2_000_000_000   # of one search, so that other clusters get their turn
    WORK_WORTH_RESTARTS = 5_000_000   # shorter searches would spend it all on setting up
    SEARCHES_PER_ROUND = 4            # whatever the threads, so that they change no result
    MOST_LISTED_ENTRIES = 8_000_000   # of a whole matrix, which then takes some 200 MB to reduce
    WORK_TO_LIST_ENTRY = 300          # a matrix is listed once the search has cost as much

    # Covers.
    SEATS_SCANNED = 128   # columns of a large cover, among which a swap looks for the cheapest
    DUAL_WEIGHT = 30      # what a full ball of the bound's weight adds to a row's first weight
    ELITE_COVERS = 6      # that are recombined; more make that as hard as the cluster
    CORNER_RINGS = 2      # hops from a corner to the rows of a core that has missed nodes
    LEAST_LATTICE_FILL = 75           # percent of a ball, below which tilings with seams do better
    MOST_LATTICE_NODES = 30_000_000   # of balls, to look at in all, in about half a second

    # Bounds.
    PACKINGS = 32                # tilings to try; on average every other one is good enough
    FIRST_RESTART = 8            # iterations of the relaxation
    FIRST_ITERATIONS = 30        # which weigh a solid cluster to within a ball or two
    SETTLED_GAIN = 2_000         # weight, from doubled iterations, that is not worth more of them
    SETTLED_SHARE = 2_000        # and this part of the total, which a large cluster can spare
    RESWEEPING_GAIN = 10_000     # weight that prunes enough to start a sweep afresh
    WIDENING_GAIN = 50_000       # weight that pays for the wider front of more witnesses
    MOST_WIDENINGS = 4           # that may fail, each with twice the iterations
    FAR_GAP = 20                 # balls from the cover, at which weighing goes before any sweep
    WITNESS_WORK_PER_ENTRY = 100  # for a cover of the witnesses, before a sweep lists them all
    LEAST_SWEEP_WORK = 300_000   # at a time
    WIDEST_FRONT = 400           # witnesses, past which no sweep has come to an end
    MOST_WALK_STEPS = 10_000_000  # witnesses times front, so that a dense few may have a wider one
    MOST_SWEEP_BYTES = 160 << 20  # so that two fit beside a whole matrix
    FEW_CHOICES = 1 << 20        # in a sweep's trails, too few to be worth tidying
