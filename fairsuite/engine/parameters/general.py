"""Parameters of the schedule, padding, prices, and branch and cut."""

from fairsuite.engine.parameters.technique import Technique

TECHNIQUES = (
    Technique("degree_bound", share=1.0, delay=500_000, delay_per_edge=100),
    Technique("subproblems", share=1.5, delay=1_500_000, delay_per_edge=200, ends=False),
    Technique("lp_search", share=2.0, delay=200_000, delay_per_edge=500, copies_from=3),
)
REDUCTIONS = ("restarts",)
ROW_FAMILIES: tuple[str, ...] = ()


class GeneralParameters:
    # The schedule
    part_share = 4.0  # of a smaller component, which is worth finishing early
    most_slowing = 12.0  # how many times the work of a technique with poor prospects may count
    setup_work = 300_000  # what a call takes before its first technique starts,
    setup_work_per_edge = 300  # and so much more for each vertex and edge
    step_work = 15_000  # what the interpreter adds to each step of a technique
    slice_work = 3_000_000  # a compiled loop returns this often, so that other techniques get a turn
    unthreaded_work = 4_000_000  # done before any thread is started, which would cost more than it gains
    forced_work_per_edge = 500_000  # for a technique that runs alone and would never end
    tiny_component = 24  # vertices of a component so narrow that one DP takes all such components together
    most_parts = 64  # groups of components; each one's progress costs a pass over the whole core
    patience = 3  # a heuristic slows down after so many times the work of its last success,
    patient_work = 15_000  # and so much more for each vertex

    # Padding
    first_padding_work = 1_000_000  # for the greedy solution, which is seldom good
    padding_work = 3_000_000  # for a heuristic's solution
    exact_padding_work = 2_000_000_000  # where a proof depends on the cheapest padding
    padding_setup_work = 400_000  # what the interpreter takes to state the integer program,
    padding_vertex_work = 300  # so much more for each vertex,
    padding_kind_work = 3000  # and for each kind
    trimming_work = 1_000_000_000  # for taking needless vertices of cost 0 out of the last witness
    rounding_share = 0.15  # of a technique's work, for rounding and padding

    # Restarts
    first_restart_work = 10_000_000  # what is settled sooner gains nothing from a restart
    restart_pause = 20  # times the work of a look for fixings, before the next
    least_fixed_share = 0.1  # of the vertices, before presolve is tried,
    fixed_growth = 1.2  # and so many times as many before it is tried again
    restart_share = 0.7  # of the vertices, to which the core must shrink, since all cuts and trees are lost

    # Prices
    most_priced_colors = 150  # the master LP has two columns for each
    master_work = 200_000_000  # a master LP that needs more is cycling
    probed_colors = 20  # colors that are priced alone, each at the cost of a greedy solution
    radius_growth = 1.3  # of the box step, after prices that helped
    radius_decay = 0.8  # of the box step, after prices that did not
    coarse_gain = 0.6  # of what the best prices promise, for coarser ones to do in their place
    hinted_colors = 3  # of the probed colors, for which a priced problem is solved
    pricing_work_per_edge = 500  # for a first solution of a priced problem
    hopeful_patience = 4  # times that work, while the solution says that a proof would raise the bound
    kept_subproblems = 6  # priced problems that stay open; each holds a search of its own
    price_steps = 32  # into which a typical weight is divided, for the prices that an LP proposes

    # Neighborhoods
    freed_growth = 1.4  # of a neighborhood, after one that was solved
    freed_decay = 0.8  # and after one that was not
    sure_value = 0.98  # in the guide, from which on a vertex is taken
    least_sure_value = 0.6  # to which that may fall when a guide is followed again
    unused_value = 0.01  # in the guide, up to which a vertex is barred

    # The simplex method
    most_simplex_vertices = 60_000  # beyond, the root LP takes minutes
    most_simplex_edges = 300_000  # likewise
    easy_simplex_vertices = 200  # above, the first-order method gains on the simplex
    pivot_per_step = 5.0  # the simplex keeps up with that method while a pivot takes a fifth of its step
    simplex_step = 1.5  # the work of one operation that the simplex counts
    most_pivots_per_line = 30  # for each row and column; more mean that the simplex is cycling
    perturbation = 1e-4  # of one cost, in typical weights, since ties stall the simplex
    all_perturbation = 0.005  # of all costs together
    extended_density = 2.0  # edges a vertex up to which the simplex gets further columns; then cuts do better

    # Rounds of cuts
    stalled_rounds = 3  # the root ends when so many rounds together
    root_gain = 0.02  # close less than this share of the gap,
    root_gap = 10  # which counts as so many typical weights at most
    node_gain = 0.3  # a node cuts again while a round closes this share of what is left
    separation_share = 0.25  # of the LP solver's work, for the search for rows at the nodes
    zero_half_depths = 4  # zero-half cuts are sought at every fourth depth
    rows_per_column = 0.25  # rows added to the simplex in a round
    root_age = 2  # solves for which a row may be slack at the root
    node_age = 3  # and at other nodes

    # Branching
    most_candidates = 20  # columns that are considered for a branch
    probing_patience = 6  # candidates that are tried without finding a better one
    reliable = 2  # branches after which a column's pseudocost is believed
    probing_pivots = 25  # for each side of a candidate, by the simplex
    probing_steps = 10  # and by the first-order method
    probing_share = 0.4  # of all the tree's work
    pseudocost_doubt = 0.3  # added to each gain, so that where gains are small the graph decides
    first_order_probing_share = 0.15  # a few steps of the first-order method say little,
    first_order_doubt = 1.0  # so it probes less, and the graph decides more
    count_priority = 4.0  # of a branch on a color's count under the simplex: about a vertex's pressure
    first_order_count_priority = 1e-9  # the first-order method does better if counts come last
    trial_work = 200_000_000  # a tree is slowed only by and by, since a few nodes may settle everything
    clear_lead = 0.1  # of the gap, by which one tree's bound must be above the other's to slow that one
    lag_power = 2.0  # a tree that needed k times the work of the other is slowed k to this power
    lag_work = 1_000_000  # added to the leading tree's work, since its first steps say little
    helped_work = 200_000_000  # of a tree's branching, after which other threads join in
    idle_work = 30_000_000  # for which a tree with nothing to search lets the other techniques go on
    idle_seconds = 0.0005  # for which it sleeps meanwhile
    least_round_growth = 2  # if a round took less than so many times the last, the next aims twice as far,
    most_round_growth = 8  # and if it took more than this, half as far
    longest_stride = 0.7  # of the gap; a round that would aim further aims at the ceiling
    single_sizes = 12  # under shares, each of the last so many sizes gets a round of its own
    narrow_gap = 1.0  # in typical weights; below, under costs and shares, the size is fixed first
    hopeful_gap = 8.0  # in typical weights; branching seldom closes a wider one

    # Branch and cut on the first-order method
    least_first_order_edges = 300  # below, the simplex is quicker
    packed_surplus = 0.3  # a solve leaves out the rows with more
    missed_share = 0.02  # of the vertices; if more of those rows are violated, the solve goes on with them,
    most_packings = 3  # but only so often
    first_order_age_factor = 40  # times the ages above, since a row that is left out costs little
    first_order_steps = 10  # between looks at the bound
    first_order_window = 2  # looks over which the gain is measured
    most_first_order_steps = 250  # for one solve; new cuts or a branch then gain more than further steps
    huge_edges = 1_000_000  # above, a step takes tenths of a second, and branching is of no use
    root_care = 0.01  # the share of the gap that must be closed in the window, at the root
    node_care = 0.15  # and at other nodes
