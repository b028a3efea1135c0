"""Ways out of a local minimum, where no single deletion keeps the fault."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.variations import grown, refitted, varied
from fairsuite.model.rules import Bounds, parts_of

# An instance of this size can be read as it is, and one a little larger is worth a single escape.
READABLE = 7
_NEARLY_READABLE = 12

_SMALLER_TRIES = 150
_SIDEWAYS_TRIES = 60


def escapes(draft: Draft, attempt: int) -> Iterator[Draft]:
    """Random changes with a vertex fewer, and then changes alone, after which deletions may work again."""
    if len(draft.colors) <= (_NEARLY_READABLE if attempt else READABLE):
        return
    rng = Random(attempt)
    for position in range(_SMALLER_TRIES + _SIDEWAYS_TRIES):
        less = draft.without([rng.choice([*draft.colors])]) if position < _SMALLER_TRIES else draft
        for _ in range(rng.randint(1, 3)):
            less = varied(rng, less) if rng.random() < 0.6 else grown(rng, less, most_vertices=0)
        if rng.random() < 0.5:
            # A solver breaks ties by the order of the vertices.
            less = replace(less, colors=dict(rng.sample([*less.colors.items()], len(less.colors))))
        if less.rule != Bounds() and rng.random() < 0.5:
            less = refitted(rng, less, parts_of(less.rule)[0].kind, near_ties=False)[0]
        if less != draft:
            yield less
