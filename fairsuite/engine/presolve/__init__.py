"""Reductions that are sound under fairness and costs.

The classical rules exchange one vertex of a solution for another. That is safe only if the newcomer costs no
more and the rule cannot tell the difference, and a vertex that a classical rule would delete must stay at
hand as padding. With one kind and no costs, these are the classical rules.
"""
