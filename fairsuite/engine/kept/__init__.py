"""A search on bit sets for what a solution keeps: an independent set, a forest or a bipartite graph."""
