# Every number that steers the solver, with its unit and its reason. None decides what is proved.
# Work is counted in units of about a nanosecond.

cpdef enum:
    # What things cost, in work.
    WORK_PER_ENTRY = 2    # of a matrix, read in order
    WORK_PER_WORD = 6     # of a bitset, combined with another
    WORK_PER_VISIT = 12   # to a node in a search, or to an entry that is copied
    WORK_PER_HEXAGON = 30  # that is found in an index, or cut
    WORK_PER_LOOKUP = 100  # in a hash table or an index
    PAIRS_PER_WORK = 8    # of balls, tried for a crossing several at a time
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
    SMALL_PATCH = 64             # barred nodes, which a walk for the hosts round them holds at most
    FEW_IMAGES = 256             # in an index, which are quicker to scan than to search
    INSIDE_EVERY = 3             # checks of a cover, of which one adds witnesses off the rim

    # The bitset search of a small cluster.
    BITSET_ROWS = 256       # past which the sweep is quicker
    BITSET_ITERATIONS = 12  # of the relaxation, at first; more cost more than they mostly save
    BITSET_STEPS = 300      # at first, which take about as long as those iterations
    BITSET_TRIES = 4        # each with twice as many of both
    DEAD_ENDS_PER_ROW = 4   # that are remembered; clearing more would slow the smallest searches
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
    MODEL_RADIUS = 4                  # below which few covers stretch to a large radius
    WORK_WORTH_A_MODEL = 20_000_000   # most clusters are proved before, and need none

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
    SETTLED_SHARE = 2_000        # doubled iterations that gain under one part in this end them
    NEW_WITNESS_GAIN = 50_000    # weight that pays for the wider front of more witnesses
    NEW_WITNESS_TRIES = 4        # that may fail, each with twice the iterations
    WITNESS_WORK_PER_ENTRY = 100  # for a cover of the witnesses, before a sweep lists them all
    LEAST_SWEEP_WORK = 300_000   # at a time
    WIDEST_FRONT = 400           # witnesses, past which no sweep has come to an end
    MOST_WALK_STEPS = 10_000_000  # witnesses times front, so that a dense few may have a wider one
    MOST_SWEEP_BYTES = 160 << 20  # so that two fit beside a whole matrix
    FEW_CHOICES = 1 << 20        # in a sweep's trails, too few to be worth tidying

    # The least overlap: limits and quick searches.
    MOST_BALLS = 500  # the search recurses once or twice for each
    MOST_SAMPLED_BALLS = 100  # at the largest radius, the nodes of more would pass 62 bits
    MOST_LISTED_RADIUS = 100  # a proof lists nodes only up to here
    MOST_HOSTS = 1_000_000  # for a proof that lists nodes
    FEW_HOSTS = 2_000  # so few can all be tried on samples
    MOST_QUICK_CELLS = 10  # a short search of more only gets to change the last few balls
    MOST_QUICK_CLUSTERS = 8  # of a plan; one with a smaller share of it is not worth a search
    MOST_QUICK_NODES = 640  # so ten cells at t = 4; the search lists them
    QUICK_WORK_PER_BALL = 23_000  # about a third of it sets the search up
    WORK_TO_KEEP_RUNNING = 20_000_000  # for an event, which should feel instant
    QUERIES = 600  # of whom a ball serves: about as many as a short search on samples asks
    LISTED_RADIUS = 5  # up to here a window tries every host on every node
    WINDOW_BALLS = 10  # that may move at once; more are seldom searched to the end
    WORK_PER_WINDOW = 3_000_000  # at most
    WORK_PER_KEPT_BALL = 300  # to set a window up
    WORK_PER_CHECKED_BALL = 5_000  # to check a new cover on the whole region

    # The least overlap: branching on nodes.
    MOST_STATE_WORDS = 1 << 24  # of remembered states, so 128 MiB; later ones are searched anew
    BYTES_PER_STAGE = 80  # beside its words
    MOST_BITS = 500_000  # up to here, filling the matrix is quicker than asking as needed
    BITS_PER_WORK = 2  # of a matrix that is filled at once

    # The least overlap: branching on hexagons.
    MOST_SPATIAL_BALLS = 16  # the search remembers nothing, so more would never finish
    WORK_PER_BRANCH = 300  # beside its parts
    HEXAGONS_FROM = 6  # the radius from which this is quicker for most shapes
    NODES_BELOW = 12  # and that below which branching on nodes is quicker for long, thin ones

    # The least overlap: the work of each stage.
    FIRST_PROOF = 30_000_000  # settles most small clusters before any heuristic is tried
    PROOF_GROWTH = 8  # times as much for each further attempt, as branching on nodes starts afresh
    SECOND_MODEL_RADIUS = 6  # as some covers at 4 do not stretch; larger models take long
    MODEL_ROUNDS = 3  # each bars the hosts of the last that may not stand where they stretch to
    MODEL_WORK = 100_000_000  # for each of a model's size, its overlap, and the stretched cover
    DESCENT = 500_000_000  # through windows of a cover; with the rest, about a second
