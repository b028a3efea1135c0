"""Local search for witnesses: simulated annealing on what is kept, an independent set or a forest."""
