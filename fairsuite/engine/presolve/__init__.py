"""Reductions that are sound under fairness.

The classical rules exchange one vertex of a solution for another. Under a fairness rule that is safe only
between vertices of one kind, and a vertex that a classical rule would delete must stay at hand as padding.
With a single kind, these are the classical rules.
"""
