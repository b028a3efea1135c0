"""Solvers that are wrong on purpose, to show that campaigns find faults. `solve` does not know them."""
