"""Feedback vertex set."""
