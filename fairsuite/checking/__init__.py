"""Checks of witnesses and proofs, from the definitions alone. Imports no solver."""
