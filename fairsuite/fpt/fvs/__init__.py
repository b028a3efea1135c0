"""Theorems 5 and 7: Feedback Vertex Set by its budget."""
