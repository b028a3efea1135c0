"""Two relations in the form of solvers: each answers for an instance by way of another form of it."""
