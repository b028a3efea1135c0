"""The engine's constants, each with its reason. None of them bears on whether an answer is right.

Work is counted in steps of about a nanosecond.
"""

# The schedule

# For each technique, its share of the work, and how much each of the others does before it starts: so much,
# and so much more for each edge. That is about what it needs to set itself up.
SCHEDULE = {
    "small_search": (1.0, 0, 0),
    "local_search": (1.0, 50_000, 0),
    "neighborhoods": (0.7, 10_000_000, 1_000),
    "tables": (1.5, 30_000, 20),
    "clique_search": (6.0, 500_000, 0),
    "degree_bound": (1.0, 500_000, 100),
    "subproblems": (1.5, 1_500_000, 200),
    "lp_bound": (2.5, 1_000_000, 300),
    "large_bound": (2.5, 1_000_000, 100),
    "lp_search": (2.0, 200_000, 500),
    "branch_and_cut": (0.5, 40_000_000_000, 0),
    "weighting": (0.7, 500_000, 50),
}
PART_SHARE = 4.0  # a smaller component is worth finishing early
MOST_SLOWING = 8.0  # how many times the work of a technique with poor prospects may count
STEP_WORK = 15_000  # what the interpreter adds to each step of a technique
SLICE_WORK = 3_000_000  # a compiled loop returns this often, so that others get a turn
UNTHREADED_WORK = 4_000_000  # done before any thread is started, which would cost more than it gains
MOST_UNTHREADED_SIZE = 50_000  # vertices and edges up to which no step keeps Ctrl-C waiting
WATCH_SECONDS = 0.01  # how often the caller's thread looks at the clock and the stop event
JOIN_SECONDS = 0.3  # how long it waits for the threads, once they are told to stop
FORCED_WORK_PER_EDGE = 500_000  # for a technique that runs alone and would never end
TINY_COMPONENT = 24  # so narrow that one DP takes all such components together
MOST_PARTS = 64  # each part's progress costs a pass over the whole core

# Presolve

PRESOLVE_WORK, PRESOLVE_WORK_PER_EDGE = 2_000_000, 300  # entries scanned, after which only quick rules run
PRESOLVE_STEP = 3  # the work of one such entry
MOST_EXCHANGED_KINDS = 64  # the table of exchanges between kinds is quadratic
FUNNEL_DEGREE = 8  # larger funnels are rare, and the test is cubic
CONFINED_SET = 6  # contradictions come early or not at all
LEAST_SORTED_VERTICES = 50_000  # a smaller core fits the cache in any order
CHAIN_STEPS = 20  # how far a chain of degree 2 is searched for a vertex of the right kind

# Padding

FIRST_PADDING_WORK = 1_000_000  # for the greedy solution, which is seldom good
PADDING_WORK = 3_000_000  # for a heuristic's solution
EXACT_PADDING_WORK = 2_000_000_000  # where a proof depends on it
PADDING_SETUP_WORK, PADDING_VERTEX_WORK = 400_000, 300  # what the interpreter takes to state the program
ROUNDING_SHARE = 0.15  # of a technique's work, for rounding and padding

# Local search

HOT, COLD, STAGES = 3.0, 11.0, 8  # inverse temperatures for a typical weight; below and above little happens
FIRST_CYCLE_WORK, LAST_CYCLE_WORK = 1_500, 3_000_000  # for each vertex
CYCLE_GROWTH = 1.6  # short cycles find easy solutions early, and long ones the hard
PENALTY_PERIOD = 64  # moves between updates of the penalties
PENALTY_RISE = 60.0  # in one cycle, so that a limit that stays broken freezes its color halfway
PENALTY_RELIEF = 0.3  # a penalty falls more slowly than it rises, so a limit mostly holds
PENALTY_CARRIED = 3.0  # at most, into the next cycle, whose start must be hot for every color
GUIDE_PULL = 8.0  # toward the LP's solution, which knows better than small moves which hubs to take
HOT_IF_LARGE, PULL_IF_LARGE = 6.0, 12.0  # a large core has no time to recover from more heat
PATIENCE, PATIENT_WORK = 4, 50_000  # times the work of the last success, and for each vertex; then it slows
LEAST_SWEPT_VERTICES = 20_000  # from here on vertices are tried in order, which spares the cache
PROMISING_NEIGHBORS = 3  # with more kept neighbors, a vertex seldom fits into the forest
LEAST_NEIGHBORHOOD = 20  # vertices freed at first
MOST_NEIGHBORHOOD_EDGES = 500_000  # each neighborhood costs a pass over the core
NEIGHBORHOOD_WORK_PER_VERTEX = 15_000  # many quick tries find more than a few long ones
GUIDED_WORK = 3  # times that, where a fractional solution picks the neighborhood
NEIGHBORHOOD_GROWTH = 1.02  # of that work from one neighborhood to the next

# The treewidth DP

MOST_TABLE_EDGES = 1_000_000  # the orderings alone would take seconds
MOST_ARCS = 48_000_000  # about 1.5 GB
HOPELESS_STATES = 1e9  # an estimate so large never fits
ORDERING_WORK_PER_STATE = 15  # better orderings are sought for about as long as the tables would take
MOST_ORDERINGS, MOST_FAILED_ORDERINGS = 500, 20  # further tries hardly ever do better
POSTPONED_WORK_PER_STATE = 10  # large tables wait until the others have had so much
PASS_WORK_PER_ARC = 4  # as measured
FIRST_BEAM = 4  # it grows fourfold until the counting is complete
BEAM_WEIGHT = 4.0  # a typical weight too much ranks an entry like two vertices too many
MOST_COUNTING_BYTES = 2**29  # with the arcs, about 2 GB

# Prices

MOST_PRICED_COLORS = 150  # the master has two columns for each
MASTER_WORK = 200_000_000  # a master that needs more is cycling
PROBED_COLORS = 20  # tried alone, each at the cost of a greedy solution
RADIUS_GROWTH, RADIUS_DECAY = 1.3, 0.8  # of the box step, after prices that helped and that did not
PRICING_WORK_PER_EDGE = 500  # for a first solution of a priced problem
HOPEFUL_PATIENCE = 4  # times that, while its solution says that a proof would raise the bound
KEPT_SUBPROBLEMS = 6  # each holds a search of its own

# Branch and bound without an LP

MOST_SMALL_VERTICES = 12  # above, the DP is quicker
MOST_CLIQUE_VERTICES = 700  # above, only the LP's bound has a chance
HOPEFUL_WORK = 8_000_000_000  # a clique search that looks larger gets fewer turns

# The simplex method

MOST_SIMPLEX_VERTICES, MOST_SIMPLEX_EDGES = 60_000, 300_000  # beyond, the root LP takes minutes
EASY_SIMPLEX_VERTICES = 200  # above, the first-order method gains on it
PIVOT_PER_STEP = 5.0  # it keeps up with that method while a pivot takes a fifth of a step
SIMPLEX_STEP = 1.5  # the work of one counted operation
ZERO = 1e-11  # what cancellation leaves
PRIMAL_TOLERANCE, DUAL_TOLERANCE, INTEGRAL_TOLERANCE = 1e-7, 1e-9, 1e-5  # the dual is below the perturbation
LEAST_PIVOT = 1e-7  # smaller ones ruin the factors
LU_THRESHOLD = 0.1  # of the column's largest entry, for a pivot
MOST_UPDATES = 120  # before the basis is factorized anew
MOST_PIVOTS_PER_LINE = 30  # more mean that the method is cycling
PERTURBATION, ALL_PERTURBATION = (
    1e-4,
    0.005,
)  # of one cost and of all, in typical weights; ties stall the method

# Cuts

LEAST_VIOLATION = 0.03  # a shallower cut costs more time than it gains
CYCLES_PER_CLIQUES = 2  # for a cover, odd cycles may take so many times the work of the cliques
CLIQUES_BEFORE_CYCLES = 10  # odd cycles are sought once fewer than one vertex in so many gives a clique
CYCLE_REACH, CYCLE_WORK, MOST_CYCLES = 2_000, 200_000_000, 20_000  # arcs for a search, and limits for a round
EXTENDED_DENSITY = 2.0  # edges a vertex up to which the simplex gets further columns; then cuts do better
RANK_DENSITY = 4  # edges a vertex from which there are rank rows to find
RANKS, RANK_MISSES = 4, 12  # ranks tried above that of a clique, and vertices that may fail to join
RANK_WORK_PER_EDGE, RANK_WORK_PER_ROW = 600, 1_000_000  # for a round, and to go on at all
MOST_ZERO_HALF_ROWS = 4_000  # the elimination is cubic
MOST_ZERO_HALF_CUTS = 12  # a round, and one more for every 20 vertices
LONGEST_CUT, LARGEST_CUT_FACTOR = 150, 8  # denser or steeper cuts slow the simplex more than they help
STALLED_ROUNDS, ROOT_GAIN, ROOT_GAP = 3, 0.02, 10  # the root ends when so many rounds close less of the gap
NODE_GAIN = 0.3  # a node cuts again while a round closes this share of what is left
SEPARATION_SHARE = 0.5  # of the solver's work, for the search for rows at the nodes
ZERO_HALF_DEPTHS = 4  # they are sought at every fourth depth
ROWS_PER_COLUMN = 0.25  # added to the simplex in a round
ROOT_AGE, NODE_AGE = 2, 3  # solves for which a row may be slack

# Branching

MOST_CANDIDATES, PROBING_PATIENCE = 20, 6  # tried at most, and without a better one
RELIABLE = 2  # branches after which a pseudocost is believed
PROBING_PIVOTS, PROBING_STEPS, PROBING_SHARE = 25, 40, 0.4  # for each side, by either solver; of all work
PSEUDOCOST_DOUBT = 0.3  # added to each gain, so that where gains are small the graph decides
COUNT_PRIORITY = 4.0  # for the simplex, about a vertex's pressure
FIRST_ORDER_COUNT_PRIORITY = 1e-9  # that method does better if counts come last
TRIAL_WORK = 200_000_000  # a tree is slowed only by and by, since a few nodes may settle everything
HELPED_WORK = 200_000_000  # of a tree's branching, after which other threads join in; each needs its own root
IDLE_WORK, IDLE_SECONDS = 30_000_000, 0.0005  # how long a tree with nothing to search lets the others go on
HOPEFUL_GAP = 4.0  # in typical weights; branching seldom closes a wider one

# The first-order LP

LEAST_FIRST_ORDER_EDGES = 300  # below, the simplex is quicker
FIRST_ORDER_STEPS = 20  # between looks at the bound
FIRST_ORDER_WINDOW = 2  # of such looks, over which the gain is measured
MOST_FIRST_ORDER_STEPS = 500  # for one solve; new cuts or a branch then gain more than further steps
HUGE_EDGES = 1_000_000  # a step takes tenths of a second, and branching is of no use
ROOT_CARE, NODE_CARE = 0.01, 0.15  # the share of the gap that must be closed in the window
PRICE_STEPS = 32  # into which a typical weight is divided, for the prices that an LP proposes

# The LP that is not stored

LEAST_LARGE_EDGES = 100_000  # below, the stored one gains more by its cuts than it loses in speed
MOST_SHARED_EDGES = 500_000  # above, the stored one takes a gigabyte and has no time for cuts
LARGE_BALANCE = 0.5  # of the dual against the primal steps
LONGEST_LARGE_PERIOD = 100  # steps between restarts, each of which reports a bound
LARGE_PRICE_STEPS = 2**16  # into which a typical weight is divided; rounding loses a step for each edge

# SCIP

MOST_FLOATING_WEIGHT = 10**7  # beyond, its tolerances pass a unit of weight
FIRST_SCIP_NODES = 500  # it holds a thread meanwhile
SCIP_PIVOT_WORK_PER_COLUMN = 200  # roughly
