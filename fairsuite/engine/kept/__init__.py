"""A search on bit sets for the vertices that a solution keeps: an independent set, a forest or a bipartite graph."""
