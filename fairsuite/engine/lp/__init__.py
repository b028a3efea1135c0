"""Linear programs: rows, a dual simplex and a first-order method, exact bounds, cuts and branching."""
