"""Steering toward new behavior, with solvers' counters in the place of AFL's branch counts.

The first case to show a behavior joins the corpus, and a share of the later cases are variations of its
members. A case draws only on the first half of the cases before it. So it is the same however many workers
run, and at whatever moments the campaign was stopped.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from random import Random

from fairsuite.differential.answers import Answer
from fairsuite.differential.generators.sampling import Sample, sample
from fairsuite.differential.generators.scope import Scope
from fairsuite.differential.generators.variations import grown, refitted, varied

# The index of a generated case, and then those of its variations, each made from the one before.
Lineage = tuple[int, ...]

_SHARE = 0.2
_LEAST_LAG = 256
# Greater counts and larger graphs would only steer toward what is slow.
_GREATEST_BUCKET = 5
_MOST_VERTICES = 16


def horizon(index: int) -> int:
    """The cases below this must be done before the case `index` is known."""
    return index // _LEAST_LAG * (_LEAST_LAG // 2)


def is_small(n: int, scope: Scope) -> bool:
    return n <= max(_MOST_VERTICES, scope.min_vertices + 4)


def behaviors(answer: Answer, situation: str) -> Iterator[str]:
    """Counts fall into buckets by powers of 4."""
    yield f"{answer.solver} {situation} {answer.status}"
    for key, value in answer.counters.items():
        bucket = value if isinstance(value, str) else min((value.bit_length() + 1) // 2, _GREATEST_BUCKET)
        yield f"{answer.solver} {situation} {key}={bucket}"


class Corpus:
    def __init__(self) -> None:
        self.first: dict[str, Lineage] = {}
        self._members: list[Lineage] | None = None

    def add(self, found: Mapping[str, Lineage]) -> None:
        for behavior, lineage in found.items():
            if behavior not in self.first or lineage[-1] < self.first[behavior][-1]:
                self.first[behavior] = lineage
                self._members = None

    def parents(self, seed: int, indices: range) -> dict[int, Lineage]:
        """The parent of each of these cases that is a variation. The cases below the horizon must be done."""
        if self._members is None:
            self._members = sorted({*self.first.values()}, key=lambda lineage: lineage[-1])
        parents = {}
        for index in indices:
            if (rng := Random(f"parent {seed} {index}")).random() < _SHARE:
                known = bisect_left(self._members, horizon(index), key=lambda lineage: lineage[-1])
                if known:
                    parents[index] = self._members[rng.randrange(known)]
        return parents


def descendant(seed: int, lineage: Lineage, scope: Scope) -> Sample:
    drawn = sample(seed, lineage[0], scope)
    for index in lineage[1:]:
        rng = Random(f"variation {seed} {index}")
        draft = drawn.draft
        for _ in range(rng.randint(1, 3)):
            draft = varied(rng, draft) if rng.random() < 0.6 else grown(rng, draft, scope.max_vertices)
        refit, solution = refitted(rng, draft, drawn.rule, scope.near_ties)
        drawn = Sample(refit if rng.random() < 0.7 else draft, "steered", drawn.rule, tuple(solution))
    return drawn
