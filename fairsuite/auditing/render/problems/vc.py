"""Vertex cover."""

from collections.abc import Sequence

GOAL = "every link has a chosen person at one end or both: take them out, and no link is left"
FAILURE = "some link would have nobody chosen at either end"


def reason(names: Sequence[str]) -> str:
    return f"the link {' - '.join(names)}"
