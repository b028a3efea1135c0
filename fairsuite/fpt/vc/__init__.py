"""Theorems 1, 2 and 6: Vertex Cover by its budget."""
