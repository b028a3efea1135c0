"""Local search: annealing for any problem and rule, and row weighting for plain hitting sets."""
