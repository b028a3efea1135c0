"""What proofs are derived from: steps, the bounds of variables, and the rows of cliques."""
