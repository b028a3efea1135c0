"""Branch and bound for vertex cover on small, wide cores, with bit sets and bounds from cliques."""
