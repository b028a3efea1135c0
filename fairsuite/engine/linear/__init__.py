"""Linear relaxations: their rows, a first-order LP bound for any size, and branch and cut on SCIP."""
