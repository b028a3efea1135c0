"""A case in which one solver is at fault, on its way from the campaign to a small finding."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from fairsuite.differential.answers import Answer, Fault, Kind
from fairsuite.differential.campaign.cases import Case, Hint, best_witness
from fairsuite.differential.campaign.plan import Plan
from fairsuite.differential.campaign.selection import default_reference
from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.sampling import sample
from fairsuite.differential.judging import Comparison
from fairsuite.differential.shrinking.escapes import READABLE, escapes
from fairsuite.differential.shrinking.passes import smaller
from fairsuite.differential.shrinking.search import ShrinkState
from fairsuite.differential.solvers.adapter import Adapter
from fairsuite.differential.solvers.built_in import BuiltIn
from fairsuite.differential.solvers.command import speaks_pace
from fairsuite.differential.solvers.harness import Harness

_NEED_EVIDENCE = (Kind.WRONG_STATUS, Kind.FALSE_OPTIMUM, Kind.FALSE_BOUND)
_EARLIER = "an earlier run"
_FRESH_CASES = 300
_FRESH_VERTICES = 12

# A smaller instance, or the solver at fault with an option fewer.
_Proposal = Draft | BuiltIn


@dataclass(frozen=True)
class Failure:
    """The case's first solver is the one at fault. Failures with the same `name` are one finding."""

    name: str
    index: int
    kind: Kind
    message: str
    answers: tuple[Answer, ...]
    shrinking: ShrinkState[Case]

    @classmethod
    def of(cls, index: int, rule: str, case: Case, comparison: Comparison, fault: Fault) -> "Failure":
        """Its name has the solver and the kind; then a crash's site, or else the problem and the rule."""
        at_fault, site = case.solvers[fault.position], comparison.answers[fault.position].site
        solver = re.sub(r"[^A-Za-z0-9_]+", "-", fault.solver).strip("-")[-60:]
        where = f"{case.instance.problem}-{rule if rule == 'plain' else case.instance.rule.kind}"
        if fault.kind == Kind.WRONG_COUNTS:
            where = case.instance.problem
        name = f"{solver}-{fault.kind}-{hashlib.sha256(site.encode()).hexdigest()[:6] if site else where}"
        others = (each for each in case.solvers if each is not at_fault)
        focused = replace(_hinted(case, comparison), solvers=(at_fault, *others), under_test=1)
        answers = (
            comparison.answers[fault.position],
            *comparison.answers[: fault.position],
            *comparison.answers[fault.position + 1 :],
        )
        return cls(name, index, fault.kind, fault.message, answers, ShrinkState(focused))

    @property
    def case(self) -> Case:
        return self.shrinking.best

    def shrunk_further(self, plan: Plan, harness: Harness, deadline: float) -> "Failure":
        latest = self

        def attempt(best: Case, proposal: _Proposal) -> Case | None:
            nonlocal latest
            case = _applied(best, proposal, plan)
            comparison = replace(case, solvers=self._needed(case)).examine(harness)
            if (fault := self._same_fault(comparison)) is None:
                return None
            latest = replace(self, message=fault.message, answers=comparison.answers)
            return _hinted(case, comparison)

        state = self.shrinking.advanced(
            _proposals, lambda best, k: _escapes(best, k, plan), attempt, deadline
        )
        latest = replace(latest, shrinking=state)
        return latest._finished(plan, harness) if state.done else latest

    def _needed(self, case: Case) -> tuple[Adapter, ...]:
        """The solver at fault, and one to refute it where a witness is needed for that."""
        if self.kind not in _NEED_EVIDENCE:
            return case.solvers[:1]
        return case.solvers[0], *(default_reference(case.instance, case.solvers[:1]) or case.solvers[1:2])

    def _same_fault(self, comparison: Comparison) -> Fault | None:
        fault = next((fault for fault in comparison.faults if fault.position == 0), None)
        if fault is None or fault.kind != self.kind:
            return None
        # A stored answer has no site, but its hash ends the name.
        site = comparison.answers[0].site
        return (
            fault if not site or self.name.endswith(hashlib.sha256(site.encode()).hexdigest()[:6]) else None
        )

    def _finished(self, plan: Plan, harness: Harness) -> "Failure":
        """With everyone's answer for the record, and with plain names if the fault does not mind."""
        at_fault, instance = self.case.solvers[0], self.case.instance
        others = [*self._needed(self.case), *self.case.solvers, *plan.selection.beside(instance, Random(0))]
        by_name = {each.name: each for each in others if not each.lacks(instance)}
        everyone = replace(self.case, solvers=tuple((by_name | {at_fault.name: at_fault}).values()))
        for case in (_tidied(everyone), everyone):
            comparison = case.examine(harness)
            if fault := self._same_fault(comparison):
                heard = [answer.solver for answer in comparison.answers]
                last = replace(case, hints=tuple(hint for hint in case.hints if hint.source in heard))
                done = ShrinkState(last, done=True)
                return replace(self, message=fault.message, answers=comparison.answers, shrinking=done)
        return replace(self, message=f"{self.message} (not seen again on a second run)")


def _hinted(case: Case, comparison: Comparison) -> Case:
    """With the best witness as its only hint."""
    if comparison.best is None or (witness := best_witness(comparison)) is None:
        return case
    was_hint = comparison.best.solver in [hint.source for hint in case.hints]
    return replace(case, hints=(Hint(comparison.best.solver if was_hint else _EARLIER, witness),))


def _applied(case: Case, proposal: _Proposal, plan: Plan) -> Case:
    if isinstance(proposal, BuiltIn):
        return replace(case, solvers=(proposal, *case.solvers[1:]))
    instance = proposal.instance()
    hints = tuple(Hint(h.source, tuple(v for v in h.vertices if v in proposal.colors)) for h in case.hints)
    return replace(
        case, instance=instance, hints=hints, conditions=plan.conditions(instance, case.conditions.seed)
    )


def _proposals(case: Case) -> Iterator[_Proposal]:
    if isinstance(solver := case.solvers[0], BuiltIn):
        for key in solver.options:
            yield replace(solver, options={k: v for k, v in solver.options.items() if k != key})
    yield from smaller(Draft.of(case.instance), case.hints[0].vertices if case.hints else ())


def _escapes(case: Case, attempt: int, plan: Plan) -> Iterator[_Proposal]:
    """A fault may hang on numbers that no change keeps. Then a new small case is the likelier way down."""
    instance = case.instance
    if instance.graph.n > READABLE and attempt == 0 and plan.scope.families != ("atlas",):
        rules = [rule for rule in plan.scope.rules if rule == instance.rule.kind] or ["plain"]
        most = min(_FRESH_VERTICES, instance.graph.n - 1)
        scope = replace(
            plan.scope, problems=[instance.problem], rules=rules, min_vertices=0, max_vertices=most
        )
        yield from (sample(f"{plan.seed} fresh", index, scope).draft for index in range(_FRESH_CASES))
    yield from escapes(Draft.of(instance), attempt)


def _tidied(case: Case) -> Case:
    draft, solver = Draft.of(case.instance), case.solvers[0]
    first = int(speaks_pace(solver))  # as the contest's file numbers them
    names = {old: str(number) for number, old in enumerate(draft.colors, first)}
    color_names = {old: chr(ord("a") + number) for number, old in enumerate(draft.palette)}
    hints = tuple(Hint(hint.source, tuple(names[v] for v in hint.vertices)) for hint in case.hints)
    return replace(case, instance=draft.renamed(names, color_names).instance(), hints=hints)
