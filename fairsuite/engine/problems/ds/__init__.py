"""Dominating set. A vertex that is marked SATISFIED is dominated already, or will be along with another."""
