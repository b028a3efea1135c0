"""Dynamic programming on a tree decomposition, with prices on the colors in place of counts in the tables.

`ordering` finds the decomposition, and `states` builds its states once, as a hypergraph without counts.
`passes` finds the cheapest solution under any prices, and drops the arcs that no solution within a budget
can use. `counting` then tracks counts on the little that is left. On a plain core, `states` keeps only the
cheapest way to each state, and one pass gives the optimum.
"""
