"""Campaigns: which cases are run and where, what is found, and what is stored."""
