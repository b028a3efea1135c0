"""Odd cycle transversal."""

from collections.abc import Sequence

GOAL = (
    "the others can be split into two sides with no link inside a side. For that, every ring of an odd "
    "number of links, such as A – B – C – A, must have a chosen person on it"
)
FAILURE = "some odd ring would have nobody chosen on it"


def reason(names: Sequence[str]) -> str:
    return f"the odd ring {' - '.join([*names, names[0]])}"
