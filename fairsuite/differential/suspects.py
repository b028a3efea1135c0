"""A case in which one solver is at fault, on its way from the campaign to a small finding."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from fairsuite.differential.answers import Answer, Fault, Kind
from fairsuite.differential.built_in import BuiltIn
from fairsuite.differential.cases import Case, Hint
from fairsuite.differential.contenders import Contender
from fairsuite.differential.drafts import Draft
from fairsuite.differential.generators import generate
from fairsuite.differential.judging import Comparison
from fairsuite.differential.lab import Lab, takes
from fairsuite.differential.plan import Plan
from fairsuite.differential.shrinking import Sweep, smaller_instances

_NEED_EVIDENCE = (Kind.WRONG_STATUS, Kind.FALSE_OPTIMUM, Kind.FALSE_BOUND)
_READABLE = 8
_FRESH_CASES = 300


@dataclass(frozen=True)
class Suspect:
    """The case's first contender is the one at fault. Suspects with the same `name` are one finding."""

    name: str
    index: int
    kind: Kind
    message: str
    answers: tuple[Answer, ...]
    sweep: Sweep[Case]

    @classmethod
    def of(cls, index: int, case: Case, comparison: Comparison, fault: Fault) -> "Suspect":
        culprit = case.contenders[fault.position]
        others = (each for each in case.contenders if each is not culprit)
        hints = case.hints
        if comparison.best is not None and comparison.best.solver not in [hint.source for hint in hints]:
            hints = (Hint("an earlier run", tuple(map(str, comparison.best.solution or ()))),)
        focused = replace(case, contenders=(culprit, *others), hints=hints, under_test=1)
        name = finding_name(case, comparison, fault)
        return cls(name, index, fault.kind, fault.message, comparison.answers, Sweep(focused))

    @property
    def case(self) -> Case:
        return self.sweep.best

    def shrunk_further(self, plan: Plan, lab: Lab, deadline: float) -> "Suspect":
        latest = self

        def fails(case: Case) -> bool:
            nonlocal latest
            comparison = replace(case, contenders=self._needed(case)).examine(lab)
            fault = self._same_fault(case, comparison)
            if fault is not None:
                latest = replace(self, message=fault.message, answers=comparison.answers)
            return fault is not None

        sweep = self.sweep.advanced(lambda case: _smaller_cases(case, plan), fails, deadline)
        latest = replace(latest, sweep=sweep)
        return latest._finished(plan, lab) if sweep.done else latest

    def _needed(self, case: Case) -> tuple[Contender, ...]:
        """The culprit, and one solver to refute it where a witness is needed for that."""
        culprit = case.contenders[0]
        if self.kind not in _NEED_EVIDENCE:
            return (culprit,)
        oracles = (BuiltIn(name) for name in ("brute", "sat", "ilp") if name != culprit.name)
        return culprit, next(oracle for oracle in oracles if oracle.reaches(case.instance))

    def _same_fault(self, case: Case, comparison: Comparison) -> Fault | None:
        faults = (fault for fault in comparison.faults if fault.position == 0)
        return next((fault for fault in faults if finding_name(case, comparison, fault) == self.name), None)

    def _finished(self, plan: Plan, lab: Lab) -> "Suspect":
        """With everyone's answer for the record, and with plain names if the fault does not mind."""
        culprit = self.case.contenders[0]
        others = [*self._needed(self.case), *self.case.contenders, *plan.checkers(self.case.instance)]
        by_name = {each.name: each for each in others if takes(each, self.case.instance)}
        everyone = replace(self.case, contenders=tuple((by_name | {culprit.name: culprit}).values()))
        for case in (_tidied(everyone), everyone):
            comparison = case.examine(lab)
            if fault := self._same_fault(case, comparison):
                heard = [answer.solver for answer in comparison.answers]
                done = Sweep(
                    replace(case, hints=tuple(h for h in case.hints if h.source in heard)), done=True
                )
                return replace(self, message=fault.message, answers=comparison.answers, sweep=done)
        return replace(self, message=f"{self.message} (not seen again on a second run)")


def finding_name(case: Case, comparison: Comparison, fault: Fault) -> str:
    """The solver and the kind; then for a crash its site, and otherwise the problem and the rule."""
    solver = re.sub(r"[^A-Za-z0-9_]+", "-", fault.solver).strip("-")[-60:]
    site = comparison.answers[fault.position].site
    where = f"{case.instance.problem}-{case.instance.rule.kind}"
    return f"{solver}-{fault.kind}-{hashlib.sha256(site.encode()).hexdigest()[:6] if site else where}"


def _smaller_cases(case: Case, plan: Plan) -> Iterator[Case]:
    for instance in smaller_instances(case.instance):
        left = instance.graph.index
        hints = tuple(Hint(h.source, tuple(v for v in h.vertices if v in left)) for h in case.hints)
        yield replace(case, instance=instance, hints=hints)
    culprit, *others = case.contenders
    if isinstance(culprit, BuiltIn):
        for key in culprit.options:
            plainer = replace(culprit, options={k: v for k, v in culprit.options.items() if k != key})
            yield replace(case, contenders=(plainer, *others))
    if case.instance.graph.n > _READABLE:
        yield from _fresh_cases(case, plan)


def _fresh_cases(case: Case, plan: Plan) -> Iterator[Case]:
    """A fault may hang on numbers that no deletion keeps. Then a new small case is the likelier way down."""
    instance = case.instance
    scope = replace(
        plan.scope,
        problems=[instance.problem],
        rules=[instance.rule.kind],
        min_vertices=0,
        max_vertices=_READABLE,
    )
    for index in range(_FRESH_CASES):
        yield replace(case, instance=generate(plan.seed, index, scope), hints=())


def _tidied(case: Case) -> Case:
    draft = Draft.of(case.instance)
    names = {old: str(number) for number, old in enumerate(draft.colors)}
    color_names = {old: chr(ord("a") + number) for number, old in enumerate(draft.palette)}
    hints = tuple(Hint(hint.source, tuple(names[v] for v in hint.vertices)) for hint in case.hints)
    return replace(case, instance=draft.renamed(names, color_names).instance(), hints=hints)
