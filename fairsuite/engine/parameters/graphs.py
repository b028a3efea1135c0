"""Parameters of the reductions, cuts and searches that follow a graph's edges."""

from fairsuite.engine.parameters.technique import Technique

TECHNIQUES = (
    Technique("local_search", share=1.0, delay=50_000, ends=False, copies_from=3),
    Technique("clique_search", share=6.0, delay=500_000),
    Technique("capped_part", share=3.0, delay=3_000_000, delay_per_edge=300),
    Technique("lp_bound", share=2.5, delay=1_000_000, delay_per_edge=300, ends=False, copies_from=2),
    Technique("semidefinite", share=4.0, delay=100_000_000, ends=False),
    Technique("beliefs", share=4.0, delay=100_000_000, ends=False),
    Technique("large_bound", share=2.5, delay=1_000_000, delay_per_edge=100, ends=False),
)
REDUCTIONS: tuple[str, ...] = ("high_degree", "funnel", "unconfined", "bypass", "weight_transfer")
ROW_FAMILIES: tuple[str, ...] = (
    "clique_rows",
    "cycle_rows",
    "degree_rows",
    "orientation_rows",
    "rank_rows",
    "local_rows",
    "zero_half_rows",
)


class GraphParameters:
    # Reductions
    funnel_degree = 8  # larger funnels are rare, and the test is cubic
    confined_set = 6  # contradictions come early or not at all
    chain_steps = 20  # how far a chain of degree 2 is searched for a vertex of the right kind

    # Annealing
    hot = 3.0  # the first inverse temperature, for a typical weight; when hotter, little happens
    cold = 11.0  # the last one; when colder, little happens
    colder_under_costs = (2, 5, 20)  # further inverse temperatures, as multiples of that
    stages = 8  # temperatures in a cycle
    first_cycle_work = 1_500  # for each vertex
    last_cycle_work = 3_000_000  # for each vertex
    cycle_growth = 1.6  # short cycles find easy solutions early, and long ones the hard
    penalty_period = 64  # moves between updates of the penalties
    penalty_rise = 60.0  # in one cycle, so that a limit that stays broken freezes its color halfway
    penalty_relief = 0.3  # a penalty falls more slowly than it rises, so a limit mostly holds
    penalty_carried = 3.0  # at most, into the next cycle, whose start must be hot for every color
    guide_pull = 8.0  # toward the LP's solution, which knows better than small moves which hubs to take
    hot_if_large = 6.0  # a large core has no time to recover from more heat
    pull_if_large = 20.0  # nor from straying
    first_cycle_work_if_large = 450  # each cycle takes in the LP's latest solution, and that gains most
    cycle_growth_if_large = 1.2
    refining_coldness = (8.0, 14.0)  # of a cycle that starts from the solution of the beliefs
    refining_work = 450  # of that cycle, for each vertex
    overtaken_slowing = 3.0  # on a large core, while the best witness is another technique's
    least_swept_vertices = 20_000  # from here on vertices are tried in order, which spares the cache

    # Belief propagation
    least_belief_vertices = 2_000  # on a smaller core, the local searches soon do as well
    most_weighted_vertices = 400_000  # above, `weighting` takes much memory and stays behind the beliefs
    belief_coldness = 16.0  # for a typical weight; when colder, the beliefs swing
    warm_sweeps = 0.1  # the share of a run's sweeps in which that is reached,
    free_sweeps = 0.15  # and after which reinforcement begins
    reinforcement = 30.0  # the last sweep's rate, times the number of sweeps
    first_sweeps = 60  # of the first run
    sweep_growth = 2.5  # from run to run
    most_sweeps = 3_000  # longer runs gain next to nothing
    belief_damping = 0.1  # of a color's count, added to its response to a price, which fades to nothing
    belief_margin = 0.15  # times the root of a count, kept from each limit, since rounding shifts the counts
    price_momentum = 0.7  # without it, the prices of overlapping colors lag
    largest_price_step = 0.1  # in typical weights

    # Odd cycle transversal as a cover of two copies
    most_doubled_edges = 200_000  # on a larger core, annealing gains more in the same time
    barred_copy_weight = 4  # in typical weights, so that taking both copies of a barred vertex seldom pays

    # The clique search
    most_clique_vertices = 700  # above, only the LP's bound has a chance
    most_conflict_vertices = 150  # likewise for forests and bipartite graphs, whose trees are far deeper,
    most_small_vertices = 12  # up to which the search on conflicts takes a sparse core too
    conflict_density = 6  # and only with so many edges a vertex
    rival_demand_factor = 3  # a color's demand is branched on if it has so many times fewer branches
    hopeful_work = 8_000_000_000  # a clique search that looks larger gets fewer turns,
    hopeless_work = 1e17  # and fewer again if a tenth of a second has shown no progress at all
    reordering_branches = 4  # from so many on, a node's subtree repays an order of its own
    most_orders = 16  # along one path of the tree; each has an adjacency matrix
    demand_credit = 5  # nodes at which a demand is tried, for each at which it gave the fewest branches
    most_demand_credit = 40  # so that a demand which has stopped helping is soon dropped
    demand_retry_period = 64  # nodes between tries of a demand with no credit

    # Cuts
    cycles_per_cliques = 2  # for a cover, odd cycles may take so many times the work of the cliques
    cliques_before_cycles = 10  # odd cycles are sought once fewer than one vertex in so many gives a clique
    cycle_reach = 2_000  # arcs for one search for a cycle
    cycle_work = 200_000_000  # for a round of such searches
    most_cycles = 20_000  # rows from a round
    rank_density = 4  # edges a vertex from which rank rows are sought in a huge core too
    ranks = 4  # ranks tried above that of a clique
    rank_misses = 12  # vertices that may fail to join a rank row
    rank_work_per_edge = 600  # for a round
    rank_work_per_row = 1_000_000  # that each row found may have cost, for the search to go on at all
    most_zero_half_rows = 1_000  # the elimination is cubic
    most_zero_half_cuts = 12  # a round, and one more for every 20 vertices
    longest_cut = 150  # denser cuts slow the simplex more than they help
    largest_cut_factor = 8  # and so do steeper ones

    # Local rows
    local_sizes = (12, 48)  # vertices of a subgraph, at random; a solution is the bits of one word
    local_uses = 3  # a vertex that has been in so many subgraphs of a round starts no further one
    most_local_arcs = 10_000  # of the DP, which runs once for each pivot
    local_pivots = 15  # for each vertex; few packings need more
    local_margin = 0.002  # added to each value, so that a row's violation must repay its length
    largest_local_factor = 6  # nearly all rows have factors of 1 and 2
    local_setup_work = 40_000  # what the interpreter takes for a subgraph
    local_share = 0.2  # of the LP solver's work,
    local_work_per_row = 1_000_000  # and so much more for each row found,
    local_round_work = 100_000_000  # but no more in one round

    # The semidefinite bound
    most_semidefinite_vertices = 1_500  # its proof is cubic
    most_semidefinite_edges = 40_000  # each has rows and a pair, and the steps must be many
    least_semidefinite_gap = 5.0  # in typical weights; a narrower one is better left to branching
    semidefinite_steps = 35  # between rounds of cuts
    semidefinite_length = 0.5  # of a step at first, for a large gradient
    halving_steps = 1_500  # after which that length has halved
    semidefinite_damping = 0.1  # a gradient well below this gives a shorter step
    semidefinite_penalty = 1.5  # for a row's violation; with less the steps swing, and with more they crawl
    multiplier_rate = 0.1  # the share of its penalty that a multiplier takes over in a step
    averaged_share = 0.15  # of all steps so far, over which the multipliers are averaged for a proof
    first_product_depth = 0.2  # by which a row on products must be violated; shallow rows raise the rank
    last_product_depth = 0.02  # and gain next to nothing below this
    product_depth_decay = 0.8  # after a round with fewer such rows than vertices
    rounds_per_proof = 10  # a proof takes about as long as three rounds
    fruitless_proofs = 4  # in a row, after which the technique ends
    least_diagonal_shift = 0.0002  # in typical weights; each vertex loses so much of the bound
    diagonal_sweeps = 40  # more change the guess of the diagonal by less than the shift
    least_side_square = 0.05  # added to how far a vertex is kept, where that divides its diagonal

    # The LP of a large core
    least_large_edges = 100_000  # below, the stored LP gains more by its cuts than it loses in speed
    most_shared_edges = 500_000  # above, the stored LP takes a gigabyte and has no time for cuts
    large_balance = 0.5  # of the dual against the primal steps
    proximal_step = 1.0  # by which a value moves for each typical weight that its rows' duals exceed its cost
    large_separating_share = 0.6  # of the steps between restarts, in which rows are added
    clique_delay_per_edge = 250  # the work before the first round of cliques, about 20 steps
    rich_clique_share = 0.02  # rows for each vertex, from which on a round counts as rich
    clique_pauses = (16, 4)  # times the work of a round, after a poor one and after a rich one
    long_cycle_arcs = 2  # that the searches for odd cycles scan in a step, for each arc of the core
    long_cycle_reach = 30_000  # arcs for one search; two paths meet after about the root of all arcs
    cycles_per_search = 12  # further ones come cheap, but are much alike
    long_cycle_length = 0.9  # from which on a cycle is not worth a row
    longest_large_period = 100  # steps between restarts, each of which reports a bound
    large_rounding_growth = 1.3  # of the steps so far, before the values are rounded again
    large_price_steps = 2**16  # into which a typical weight is divided; rounding loses a step for each edge
