# The numbers that steer the hexagonal domain, each with its unit and its reason.
# None decides what is proved. Work is counted in units of about a nanosecond.

cpdef enum:
    # What things cost, in work.
    WORK_PER_HEXAGON = 30  # that is found in an index, or cut
    PAIRS_PER_WORK = 8     # of balls, tried for a crossing several at a time

    # Whether a cluster is described by hexagons, or node by node.
    FEW_NODES = 20_000           # near the failures: listing beats sorting out the undamaged ones
    FEW_WRAPPED_NODES = 100_000  # listing these beats following balls round a small network

    # Its rows and columns.
    FEW_CELLS = 6           # of a cluster whose bound seldom needs its centres as rows
    MANY_CORNERS = 64       # in one ball; a lattice has at most 21, and more must be thinned
    SQUARES_PER_RADIUS = 3  # of the grid that thins them, which leaves some 30 to a ball
    CORNER_RINGS = 2        # hops from a corner to the rows of a core that has missed nodes
    SMALL_PATCH = 64        # barred nodes, which a walk for the hosts round them holds at most
    FEW_IMAGES = 256        # in an index, which are quicker to scan than to search
    MOST_LISTED_ENTRIES = 8_000_000  # of a whole matrix, which then takes some 200 MB to reduce
    WORK_TO_LIST_ENTRY = 300         # a matrix is listed once the search has cost as much

    # The first cover and the first bound.
    UNTIMED_WORK = 10_000_000  # for the two, which no time limit can cut short
    MOST_OPTIONS = 100         # hosts that a greedy step tries, as thousands can be in reach
    HURRIED_OPTIONS = 6        # hosts that it tries once it has used up UNTIMED_WORK
    MANY_SHIFTS = 12           # of a thin network, past which no ball of a tiling is whole
    PACKINGS = 32              # tilings to try; on average every other one is good enough

    # Lattices that wrap with a network.
    LEAST_LATTICE_FILL = 75          # percent of a ball, below which tilings with seams do better
    MOST_LATTICE_NODES = 30_000_000  # of balls, to look at in all, in about half a second
    MOST_SPREADS_WEIGHED = 20_000    # by a formula, in about a fifth of a second
    MOST_SPREADS_TRIED = 12          # on the network itself, by `least_radius`

    # Stretching.
    MODEL_RADIUS = 4                 # below which few covers stretch to a large radius
    WORK_WORTH_A_MODEL = 20_000_000  # most clusters are proved before, and need none
