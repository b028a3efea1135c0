"""Three slow, plain solvers that share nothing with each other or with the fast ones."""
