"""Models for other solvers, and the numbers that stand for the vertices in them."""
