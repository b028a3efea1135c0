"""Vertex cover."""
