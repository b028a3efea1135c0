"""Graphs, rules, instances and results. Imports nothing else of fairsuite."""
