"""What a campaign does at each index."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from random import Random
from typing import Any

from fairsuite.differential import lookup
from fairsuite.differential.campaign import steering
from fairsuite.differential.campaign.cases import Case, Hint, examine_related
from fairsuite.differential.campaign.first_selection import FirstSelection
from fairsuite.differential.campaign.narrowing import narrowed, probe
from fairsuite.differential.campaign.selection import Selection
from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.relations import RELATIONS, Variant
from fairsuite.differential.generators.sampling import Sample, large_sample, sample
from fairsuite.differential.generators.scope import MOST_VERTICES, Scope
from fairsuite.differential.judging import Comparison
from fairsuite.differential.solvers.adapter import Adapter, Conditions, describe
from fairsuite.differential.solvers.built_in import RANDOM_DECOMPOSITION, BuiltIn
from fairsuite.differential.solvers.harness import Harness
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance
from fairsuite.running.registry import SOLVERS

CASE_SECONDS = 5.0
# Even trying every subset is quick up to here. Beyond it, running out of time may be no fault.
EASY_VERTICES = 16

# On larger graphs our solvers get this share of a case's time. They keep what they have, and so cannot hang.
_OUR_SHARE = 0.1
_MOST_REDRAWS = 50
_TIMED_PERIOD = 25
_TIME_LIMITS = (0.05, 0.2, 0.5, 1.5)
# The version of the generators that brought each field of a scope.
_SINCE = {
    **dict.fromkeys(("costs", "pins", "exempt", "near_ties", "version"), 2),
    **dict.fromkeys(("shares", "choose", "limits"), 3),
}


@dataclass(frozen=True)
class Trial:
    """An examined case, and then its variant if a relation was applied.

    `lineage` is empty if the case cannot be steered from.
    """

    family: str
    rule: str
    relation: str | None
    lineage: steering.Lineage
    examined: tuple[tuple[Case, Comparison], ...]


@dataclass(frozen=True)
class Plan:
    """A campaign's settings. It `adapts` its sizes to a slow solver unless the user has chosen them."""

    seed: int
    scope: Scope
    selection: Selection
    case_seconds: float = CASE_SECONDS
    adapts: bool = False

    @classmethod
    def of(
        cls,
        seed: int,
        scope: Scope,
        subjects: Sequence[Adapter],
        options: Mapping[str, Any] | None = None,
        references: Iterable[str] = (),
        case_seconds: float = CASE_SECONDS,
        stored_version: int | None = None,
    ) -> "Plan":
        settled = narrowed(scope, subjects, stored_version)
        if options:
            if len(subjects) != 1 or not isinstance(subjects[0], BuiltIn):
                raise InputError("options need exactly one of fairsuite's solvers under test")
            subjects[0].check(probe(min(settled.problems), min(settled.rules)), options)
            subjects = [subjects[0].with_options(options)]
        names = dict.fromkeys([references] if isinstance(references, str) else references)
        kind = FirstSelection if settled.version == 1 else Selection
        adapts = settled.version != 1 and scope.size_is_open and scope.min_vertices <= EASY_VERTICES
        selection = kind(tuple(subjects), tuple(map(lookup.named, names)), settled.version or 2)
        return cls(seed, settled, selection, case_seconds, adapts)

    def settings(self) -> dict[str, Any]:
        """What a resumed campaign must share with its first part, as JSON."""
        version = self.scope.version or 1
        scope = {key: value for key, value in asdict(self.scope).items() if _SINCE.get(key, 1) <= version}
        return {
            "seed": self.seed,
            **{key: [*value] if isinstance(value, tuple) else value for key, value in scope.items()},
            "solvers": [*map(describe, self.selection.subjects)],
            "references": [reference.name for reference in self.selection.references],
        }

    def run(
        self, index: int, harness: Harness, parent: steering.Lineage = (), most_vertices: int = MOST_VERTICES
    ) -> Trial:
        rng = Random(f"case {self.seed} {index}")
        selection = self.selection
        if self.scope.limits and index % _TIMED_PERIOD == 1 and (timed := self._timed(index, rng, harness)):
            return timed
        drawn, lineage = self._sample((*parent, index), most_vertices)
        instance = drawn.instance
        seed = rng.randrange(2**31 - 1)
        options = selection.options_source(rng)

        def varied(solvers: Iterable[Adapter]) -> tuple[Adapter, ...]:
            return tuple(selection.varied(solver, options, drawn.family) for solver in solvers)

        subjects = [subject for subject in selection.subjects if not subject.lacks(instance)]
        others = selection.beside(instance, rng)
        asked = (*varied(subjects), *(others if selection.subjects else varied(others)))
        hints = (Hint("the generator", drawn.solution),)
        case = Case(instance, asked, self.conditions(instance, seed), hints, len(subjects))
        # Past every reference's reach, a relation is all that there is.
        is_alone = len(asked) < 2 and self.scope.version != 1
        if rng.random() < selection.relation_share or is_alone:
            relation = "rename" if is_alone else rng.choice(selection.relations())
            variant, able = self._variant(instance, relation, rng, subjects or others)
            if variant is not None and (able := [each for each in able if not each.lacks(variant.instance)]):
                conditions = self.conditions(variant.instance, seed)
                second = Case(variant.instance, varied([rng.choice(able)]), conditions, under_test=1)
                examined = examine_related(case, second, variant, relation, harness)
                return Trial(drawn.family, drawn.rule, relation, lineage, examined)
        return Trial(drawn.family, drawn.rule, None, lineage, ((case, case.examine(harness)),))

    def _timed(self, index: int, rng: Random, harness: Harness) -> Trial | None:
        """A large case under a short time limit. Only fairsuite's solvers are told one, and so are asked."""
        subjects = self.selection.subjects or (BuiltIn("auto"),)
        ours = [each for each in subjects if isinstance(each, BuiltIn) and each.solver.name in SOLVERS]
        if not ours:
            return None
        drawn = large_sample(self.seed, index, self.scope)
        if not (able := tuple(each for each in ours if not each.lacks(drawn.instance))):
            return None
        conditions = Conditions(rng.choice(_TIME_LIMITS), rng.randrange(2**31 - 1), is_timed=True)
        case = Case(drawn.instance, able, conditions, (Hint("the generator", drawn.solution),), len(able))
        return Trial(drawn.family, drawn.rule, None, (), ((case, case.examine(harness)),))

    def conditions(self, instance: Instance, seed: int) -> Conditions:
        is_large = self.adapts and instance.graph.n > EASY_VERTICES
        share = _OUR_SHARE if instance.graph.n > EASY_VERTICES and self.scope.version != 1 else 1
        return Conditions(self.case_seconds, seed, may_be_hard=is_large, our_share=share)

    def _sample(self, lineage: steering.Lineage, most_vertices: int) -> tuple[Sample, steering.Lineage]:
        """The case's instance, drawn again if it is too large or if no solver under test takes it."""
        drawn = steering.descendant(self.seed, lineage, self.scope)
        subjects = self.selection.subjects
        index = lineage[-1]
        if self.scope.version == 1:
            return drawn, ()
        for attempt in range(_MOST_REDRAWS):
            is_taken = not subjects or any(not each.lacks(drawn.instance) for each in subjects)
            if is_taken and drawn.instance.graph.n <= most_vertices:
                break
            drawn = sample(f"{self.seed} {index}", attempt + 1, self.scope)
            lineage = ()
        return drawn, lineage if steering.is_small(drawn.instance.graph.n, self.scope) else ()

    def _variant(
        self, instance: Instance, relation: str, rng: Random, asked: Sequence[Adapter]
    ) -> tuple[Variant | None, Sequence[Adapter]]:
        """The variant, if the relation has one, and the solvers that may be asked about it."""
        selection = self.selection
        if relation in RELATIONS:
            if (variant := RELATIONS[relation](rng, Draft.of(instance), self.scope)) is None:
                return None, []
            return variant, selection.subjects or selection.beside(variant.instance, rng)
        # The other two ask about the same instance by another way.
        ours = [each for each in asked if isinstance(each, BuiltIn)]
        if relation == "kernel":
            able = [BuiltIn("kernelized") for each in ours if each.name == "kernel"]
        else:
            able = [
                each.with_options(RANDOM_DECOMPOSITION) for each in ours if each.solver.name == "treewidth"
            ]
        return Variant(Draft.of(instance)) if able else None, able
