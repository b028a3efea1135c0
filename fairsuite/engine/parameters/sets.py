"""Parameters of presolve, the treewidth DP, and the searches that suit any hitting set."""

from fairsuite.engine.parameters.technique import Technique

TECHNIQUES = (
    Technique("neighborhoods", share=0.7, delay=10_000_000, delay_per_edge=1000, ends=False, has_copies=True),
    Technique("tables", share=1.5, delay=30_000, delay_per_edge=20),
    Technique("weighting", share=0.7, delay=500_000, delay_per_edge=50, ends=False, has_copies=True),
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

    # The treewidth DP
    most_table_edges = 1_000_000  # above, the orderings alone would take seconds
    most_arcs = 48_000_000  # about 1.5 GB
    hopeless_states = 1e9  # an estimate so large never fits
    ordering_work_per_state = 15  # better orderings are sought for about as long as the tables would take
    most_orderings = 500  # further tries hardly ever do better
    most_failed_orderings = 20  # likewise, while none was narrow enough
    postponed_work_per_state = 10  # large tables wait until the other techniques have had so much
    pass_work_per_arc = 4  # as measured
    first_beam = 4  # the beam grows fourfold until the counting is complete
    beam_weight = 4.0  # a typical weight too much ranks an entry like two vertices too many
    most_counting_bytes = 2**29  # with the arcs, about 2 GB
