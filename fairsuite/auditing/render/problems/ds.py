"""Dominating set."""

from collections.abc import Sequence

GOAL = "everyone is within reach: either chosen, or linked to someone who is"
FAILURE = "someone would be out of reach"


def reason(names: Sequence[str]) -> str:
    return f"reaching {names[0]}"
