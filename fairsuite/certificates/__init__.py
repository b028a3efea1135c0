"""Making proofs, and models for other solvers."""
