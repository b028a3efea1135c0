"""Solvers behind one interface, and asking them in workers."""
