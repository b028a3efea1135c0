"""Hitting set."""

from collections.abc import Sequence

GOAL = "every set has a chosen person in it"
FAILURE = "some set would have nobody chosen in it"


def reason(names: Sequence[str]) -> str:
    return f"the set {names[0]}"
