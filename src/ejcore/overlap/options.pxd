# The numbers that steer the searches for less overlap, each with its unit and its reason.
# None decides what is proved. Work is counted in units of about a nanosecond.

cpdef enum:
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
