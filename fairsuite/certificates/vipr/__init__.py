"""VIPR proofs: branch and cut, guided by a floating-point LP, with every step redone in whole numbers."""
