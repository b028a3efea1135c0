"""Making proofs."""
