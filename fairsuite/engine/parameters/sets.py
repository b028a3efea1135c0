"""Parameters of presolve, the treewidth DP, and the searches that suit any hitting set."""

from fairsuite.engine.parameters.technique import Technique

TECHNIQUES = (
    Technique("swaps", share=1.0, delay=0, ends=False, copies_from=3),
    Technique("coverage_search", share=4.0, delay=300_000, delay_per_edge=100),
    Technique("bit_search", share=5.0, delay=100_000, delay_per_edge=20),
    Technique("neighborhoods", share=0.7, delay=10_000_000, delay_per_edge=1000, ends=False, copies_from=3),
    Technique("tables", share=1.5, delay=30_000, delay_per_edge=20),
    Technique("sat_search", share=1.0, delay=40_000_000, ends=False),
    Technique("weighting", share=0.7, delay=500_000, delay_per_edge=50, ends=False, copies_from=3),
)
REDUCTIONS: tuple[str, ...] = ("peel", "domination")
ROW_FAMILIES: tuple[str, ...] = ()


class SetParameters:
    # Presolve
    presolve_work = 2_000_000  # entries scanned, after which only quick rules run,
    presolve_work_per_edge = 300  # and so many more for each vertex and edge
    presolve_step = 3  # the work of scanning one entry
    least_sorted_vertices = 50_000  # a smaller core fits the cache in any order

    # Neighborhoods
    least_neighborhood = 20  # vertices freed at first
    most_neighborhood_edges = 500_000  # each neighborhood costs a pass over the core
    neighborhood_work_per_vertex = 15_000  # many quick tries find more than a few long ones
    guided_work = 3  # times that work, where a fractional solution picks the neighborhood
    neighborhood_growth = 1.02  # of that work from one neighborhood to the next

    # Weighting
    most_weighted_colors = 150  # each step looks at every color
    weighting_setup_work = 100  # for each entry of the sets
    first_weighting_work = 50_000  # of the first slice; they double from there
    weighting_samples = 32  # vertices or kinds that are compared, where there are more
    slot_cost = 4.0  # of a place in a box, in typical costs above a kind's lightest; the counts matter most
    aimed_work = 1_500  # for each vertex, before the search turns to another size,
    aimed_share = 0.2  # and this share of the work since its last success
    unit_size_steps = (0, 0, 0, 1, 2)  # below the largest size that is open
    size_steps = (-3, -2, -1, -1, 0, 0, 1, 2)  # under costs, from the size of the best solution

    # Swaps
    swap_temperatures = (0.3, 0.22, 0.16, 0.12, 0.09, 0.06)  # times the square root of a weak member's loss
    first_swap_cycle_work = 100  # for each vertex and edge
    last_swap_cycle_work = 20_000  # likewise
    swap_cycle_growth = 1.5  # short cycles find easy solutions early, and long ones the hard
    swap_penalty_rise = 0.2  # of a broken limit's penalty, after each pass over the people
    swap_penalty_relief = 0.1  # of every penalty, after a pass that ends with a fair team
    unguided_liking = 0.05  # added to the LP's value of a person, when that guides the greedy choice

    # Branch and cut for a fixed number
    most_coverage_columns = 20_000  # people; a pivot may look at each
    first_corrections = 2_000  # columns kept ready for demands; more mean a fresh start of the simplex
    coverage_row_age = 10  # solves for which a row may be slack
    kept_people_share = 0.6  # if the root leaves fewer, it is solved again without the others
    probed_people = 5  # at each node

    # Clique rows for ties
    largest_tie_clique = 12  # a row has an entry for each pair
    least_tie_violation = 0.05  # in ties
    tie_clique_tries = 2  # for each person in a round

    # The search on bit sets
    most_bit_vertices = 10_000  # people and demands; the sets take a bit for each pair
    most_bit_picks = 10  # each further vertex multiplies the tree
    hopeful_bit_work = 1_000_000_000  # a search that has taken longer gets fewer turns

    # The SAT search
    most_sat_edges = 100_000  # the packing and the clauses are made by the interpreter
    most_sat_density = 10  # edges a vertex; a denser core has no packing that meets the bound
    most_sat_colors = 12  # each has two counters
    packing_work_per_entry = 1_000  # as measured
    packing_patience = 8  # packings in a row that may fail to be larger
    hopeful_packing = 0.93  # of the bound; a packing that is smaller will not grow to meet it
    first_conflicts = 10_000  # the solver holds a thread meanwhile
    conflict_growth = 4  # each try starts afresh
    propagation_work = 200  # as measured

    # Pairs among the sets
    least_pair_share = 0.25  # of the demands; among fewer, the rows of vertex cover are hardly ever violated

    # The treewidth DP
    most_compared_states = 200  # that take the same vertices, when a state is tested for being needless
    most_table_edges = 1_000_000  # above, the orderings alone would take seconds
    most_arcs = 48_000_000  # about 1.5 GB
    hopeless_states = 1e9  # an estimate so large never fits
    hopeless_tries = 100  # an estimate k times as large gets a k-th of so many orderings
    uncached_work = 4  # times the usual, for an ordering of a core that does not fit the cache
    hopeless_rest = 3  # times the greatest width; if an ordering leaves more vertices, so will the next
    set_system_exponent = 0.65  # on the growth, where each vertex only makes a demand or only meets some
    pruned_state_effort = 10  # a state that outlives the pruning stands for many, and for their comparisons
    ordering_noises = (0.05, 0.35, 0.65, 0.95)  # in turn, by which a vertex's rating may be raised
    least_repriced_width = 10  # from here on, a pruned DP for each set of prices comes first
    first_step_work = 30_000_000  # an elimination that needs more lets the others go on, and starts again
    ordering_work_per_state = 15  # better orderings are sought for about as long as the tables would take
    most_orderings = 500  # further tries hardly ever do better
    most_failed_orderings = 20  # likewise, while none was narrow enough
    postponed_work_per_state = 10  # large tables wait until the other techniques have had so much
    pass_work_per_arc = 4  # as measured
    first_beam = 4  # the beam grows fourfold until the counting is complete
    beam_weight = 4.0  # a typical weight too much ranks an entry like two vertices too many
    most_counting_bytes = 2**29  # with the arcs, about 2 GB
