"""What a campaign does at each index. That depends on the plan and the index alone."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from random import Random
from typing import Any

from fairsuite.differential import roster
from fairsuite.differential.built_in import BuiltIn
from fairsuite.differential.cases import Case, Hint
from fairsuite.differential.contenders import Contender, Terms, describe
from fairsuite.differential.drafts import Draft
from fairsuite.differential.generators import Scope, generate, sample
from fairsuite.differential.judging import Comparison
from fairsuite.differential.lab import Lab, takes
from fairsuite.differential.relations import RELATIONS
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
        subjects = [_varied(subject, rng) for subject in self.subjects if takes(subject, instance)]
        others = [*self.checkers(instance)]
        if not self.subjects:
            others = [other.varied(rng) for other in others]
        hints = (Hint("the generator", drawn.solution),)
        case = Case(instance, (*subjects, *others), terms, hints, len(subjects))
        if rng.random() < _SHARE_WITH_RELATION and case.contenders:
            relation = rng.choice([*RELATIONS])
            if examined := self._relate(case, relation, rng, lab):
                return Trial(drawn.family, relation, examined)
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

    def _relate(
        self, case: Case, relation: str, rng: Random, lab: Lab
    ) -> tuple[tuple[Case, Comparison], ...] | None:
        """One solver also gets a variant, and each of the two instances hears of the other's best witness."""
        variant = RELATIONS[relation](rng, Draft.of(case.instance), self.scope)
        if variant is None:
            return None
        instance, source = variant.draft.instance(), f"the relation {relation}"
        able = [each for each in self.subjects or self.checkers(instance) if takes(each, instance)]
        if not able:
            return None
        second = Case(instance, (_varied(rng.choice(able), rng),), case.terms, under_test=1)
        answers = case.ask(lab)
        first_word = case.judge(answers)
        if first_word.best is not None:
            second = replace(second, hints=(Hint(source, tuple(variant.there(_witness(first_word)))),))
        last_word = second.examine(lab)
        if last_word.best is not None and (first_word.best is None or instance.minimizes):
            carried = Hint(source, tuple(variant.back(_witness(last_word))))
            if first_word.best is None or len(carried.vertices) < len(_witness(first_word)):
                case = replace(case, hints=(*case.hints, carried))
                first_word = case.judge(answers)
        return (case, first_word), (second, last_word)


def _witness(comparison: Comparison) -> list[str]:
    assert comparison.best is not None
    return [*map(str, comparison.best.solution or ())]


def _varied(contender: Contender, rng: Random) -> Contender:
    return contender.varied(rng) if isinstance(contender, BuiltIn) else contender
