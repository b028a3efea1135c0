"""Feedback vertex set."""

from collections.abc import Sequence

GOAL = (
    "every ring of links, such as A – B – C – A, has a chosen person on it: take them out, and no ring is "
    "left"
)
FAILURE = "some ring would have nobody chosen on it"


def reason(names: Sequence[str]) -> str:
    return f"the ring {' - '.join([*names, names[0]])}"
