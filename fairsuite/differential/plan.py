"""What a campaign does at each index. That depends on the plan and the index alone."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from random import Random
from typing import Any

from fairsuite.differential import roster
from fairsuite.differential.built_in import KERNELIZED, RANDOM_DECOMPOSITION, BuiltIn
from fairsuite.differential.cases import Case, Hint
from fairsuite.differential.contenders import Contender, Terms, describe
from fairsuite.differential.drafts import Draft
from fairsuite.differential.generators import Scope, generate, sample
from fairsuite.differential.judging import Comparison
from fairsuite.differential.lab import Lab, takes
from fairsuite.differential.relations import RELATIONS, Variant
from fairsuite.model.errors import InputError, listing
from fairsuite.model.instance import Instance
from fairsuite.running.registry import SOLVERS

CASE_SECONDS = 5.0

_SHARE_WITH_RELATION = 0.5


@dataclass(frozen=True)
class Trial:
    """An examined case, and then its variant if a relation was applied."""

    family: str
    relation: str | None
    examined: tuple[tuple[Case, Comparison], ...]


@dataclass(frozen=True)
class Plan:
    """Without `references`, subjects are held against the oracles. With no subjects, all are tested."""

    seed: int
    scope: Scope
    subjects: tuple[Contender, ...]
    references: tuple[BuiltIn, ...]
    case_seconds: float

    @classmethod
    def of(
        cls,
        seed: int,
        scope: Scope,
        subjects: list[Contender],
        options: Mapping[str, Any],
        references: Iterable[str],
        case_seconds: float,
    ) -> "Plan":
        if subjects:
            problems = [p for p in scope.problems if any(p in each.supports.problems for each in subjects)]
            rules = [r for r in scope.rules if any(r in each.supports.rules for each in subjects)]
            if not (problems and rules):
                raise InputError(
                    f"{listing([s.name for s in subjects])} takes none of these problems and rules"
                )
            scope = replace(scope, problems=problems, rules=rules)
        if options:
            if len(subjects) != 1 or not isinstance(subjects[0], BuiltIn):
                raise InputError("options need exactly one of fairsuite's solvers under test")
            subjects[0].check(generate(0, 1, scope), options)
            subjects = [replace(subjects[0], options=dict(options))]
        names = dict.fromkeys([references] if isinstance(references, str) else references)
        return cls(seed, scope, tuple(subjects), tuple(map(roster.named, names)), case_seconds)

    def settings(self) -> dict[str, Any]:
        """What a resumed campaign must share with its first part, as JSON."""
        return {
            "seed": self.seed,
            **{key: [*v] if isinstance(v, tuple) else v for key, v in asdict(self.scope).items()},
            "solvers": [*map(describe, self.subjects)],
            "references": [reference.name for reference in self.references],
        }

    def run(self, index: int, lab: Lab) -> Trial:
        rng = Random(f"case {self.seed} {index}")
        drawn = sample(self.seed, index, self.scope)
        instance, terms = drawn.instance, Terms(self.case_seconds, rng.randrange(2**31 - 1))
        subjects = [subject for subject in self.subjects if takes(subject, instance)]
        others = self.checkers(instance)
        asked = (*self._varied(subjects, rng), *(others if self.subjects else self._varied(others, rng)))
        case = Case(instance, asked, terms, (Hint("the generator", drawn.solution),), len(subjects))
        if rng.random() < _SHARE_WITH_RELATION:
            relation = rng.choice([*RELATIONS, "kernel", "decomposition"])
            variant, able = self._variant(instance, relation, rng)
            if variant is not None and (able := [each for each in able if takes(each, variant.instance)]):
                second = Case(variant.instance, self._varied([rng.choice(able)], rng), terms, under_test=1)
                return Trial(drawn.family, relation, _related(case, second, variant, relation, lab))
        return Trial(drawn.family, None, ((case, case.examine(lab)),))

    def checkers(self, instance: Instance) -> list[BuiltIn]:
        """The solvers that are asked beside the subjects."""
        if self.references:
            able = [*self.references]
        elif not self.subjects:
            able = [*map(BuiltIn, SOLVERS)]
        else:
            able = [*map(BuiltIn, ("brute", "sat", "ilp"))]
        tested = [subject.name for subject in self.subjects]
        able = [each for each in able if takes(each, instance) and each.name not in tested]
        if self.references:
            return [each for each in able if each.name != "brute" or each.reaches(instance)]
        able = [each for each in able if each.reaches(instance)]
        return able[:1] if self.subjects and able and able[0].name == "brute" else able

    def _variant(
        self, instance: Instance, relation: str, rng: Random
    ) -> tuple[Variant | None, Sequence[Contender]]:
        """The variant, if the relation has one, and the solvers that may be asked about it."""
        if relation in RELATIONS:
            variant = RELATIONS[relation](rng, Draft.of(instance), self.scope)
            return variant, [] if variant is None else self.subjects or self.checkers(variant.instance)
        # The other two ask about the same instance by another way.
        ours = [each for each in self.subjects or self.checkers(instance) if isinstance(each, BuiltIn)]
        if relation == "kernel":
            able = [BuiltIn(KERNELIZED.name) for each in ours if each.name == "kernel"]
        else:
            tables = (each for each in ours if each.solver.name == "treewidth")
            able = [replace(each, options={**each.options, **RANDOM_DECOMPOSITION}) for each in tables]
        return Variant(Draft.of(instance)), able

    def _varied(self, contenders: Iterable[Contender], rng: Random) -> tuple[Contender, ...]:
        return tuple(c.varied(rng, not self.subjects) if isinstance(c, BuiltIn) else c for c in contenders)


def _related(
    first: Case, second: Case, variant: Variant, relation: str, lab: Lab
) -> tuple[tuple[Case, Comparison], ...]:
    """Each of the two cases hears of the other's best witness."""
    source, answers = f"the relation {relation}", first.ask(lab)
    first_word = first.judge(answers)
    if (witness := _witness(first_word)) is not None:
        second = replace(second, hints=(Hint(source, tuple(variant.there(witness))),))
    second_word = second.examine(lab)
    if (other := _witness(second_word)) is not None:
        carried = Hint(source, tuple(variant.back(other)))
        if witness is None or len(carried.vertices) < len(witness):
            first = replace(first, hints=(*first.hints, carried))
            first_word = first.judge(answers)
    return (first, first_word), (second, second_word)


def _witness(comparison: Comparison) -> list[str] | None:
    return None if comparison.best is None else [*map(str, comparison.best.solution or ())]
