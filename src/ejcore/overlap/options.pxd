# The numbers that steer the searches for less overlap. None decides whether a proof is right.
# Work is counted in units of about a nanosecond.

cpdef enum:
    # The clusters that each search takes.
    MOST_BALLS = 500          # The search recurses once or twice for each ball.
    MOST_SAMPLED_BALLS = 100  # At the largest radius, more balls hold over 2**62 nodes.
    MOST_LISTED_RADIUS = 100  # A proof lists the region's nodes only up to this radius.
    MOST_HOSTS = 1_000_000    # A proof that lists nodes takes at most this many hosts.
    FEW_HOSTS = 2_000         # This many hosts can all be tried at any radius.
    MOST_TABLED_CELLS = 6     # The table has these 195 shapes. Seven cells would add 620.

    # The quick search of a default plan.
    MOST_QUICK_CELLS = 10         # With more, a short search changes only the last few balls.
    MOST_QUICK_CLUSTERS = 8       # A cluster must hold at least one part in this many of the plan.
    MOST_QUICK_NODES = 640        # The search lists the nodes. This allows ten cells at t = 4.
    QUICK_WORK_PER_BALL = 27_000  # About a third of this sets the search up.

    # The controller's search for fewer moves.
    WORK_TO_KEEP_RUNNING = 20_000_000  # This is little enough for an event to feel instant.

    # Branching on nodes.
    MOST_STATE_WORDS = 1 << 24  # States past these 128 MiB are not remembered.
    MOST_BITS = 500_000         # A matrix up to this size is quicker to fill at once.
    BITS_PER_WORK = 2           # One unit of work fills this much of such a matrix.

    # Branching on hexagons.
    MOST_SPATIAL_BALLS = 16  # The search remembers nothing, so it would not finish with more.
    WORK_PER_BRANCH = 300    # A branch costs this much, beside the hexagons that it cuts.
    HEXAGONS_FROM = 6        # From this radius on, this search is the quicker for most shapes.
    NODES_BELOW = 12         # Below this radius, branching on nodes is quicker for thin shapes.

    # Attempts at a proof.
    FIRST_PROOF = 30_000_000  # This work settles most small clusters before any heuristic runs.
    PROOF_GROWTH = 8          # Each attempt gets this many times the work of the last.

    # Stretching.
    SECOND_MODEL_RADIUS = 6   # Some covers at radius 4 do not stretch, and larger models are slow.
    MODEL_ROUNDS = 3          # Each round bars the hosts that stretched to unavailable nodes.
    MODEL_WORK = 100_000_000  # A model's size, its overlap and the stretched cover each get this.
    QUERIES = 600             # A short search asks about this often which nodes a ball serves.

    # Descent.
    DESCENT = 500_000_000        # With this work, all the heuristics take about a second.
    LISTED_RADIUS = 5            # Up to this radius, a window tries every host on every node.
    WINDOW_BALLS = 10            # Larger windows are seldom searched to the end.
    WORK_PER_WINDOW = 3_000_000  # The search of one window stops after this much work.
    WORK_PER_KEPT_BALL = 300     # Setting a window up costs this much for each ball of the cover.
