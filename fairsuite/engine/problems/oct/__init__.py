"""Odd cycle transversal."""
