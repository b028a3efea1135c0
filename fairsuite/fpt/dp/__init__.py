"""Theorems 3 and 4: dynamic programs over count vectors, on a nice tree decomposition."""
