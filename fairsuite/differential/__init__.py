"""Differential testing."""
