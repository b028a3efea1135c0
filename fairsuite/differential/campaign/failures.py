"""A case in which one solver is at fault, on its way from the campaign to a small finding."""

import hashlib
import re
from collections.abc import Collection, Iterable, Iterator
from copy import deepcopy
from dataclasses import dataclass, field, replace
from itertools import chain, count, islice, takewhile
from random import Random
from string import ascii_lowercase

from fairsuite.differential.answers import Answer, Fault, Kind
from fairsuite.differential.campaign.cases import Case, Hint, best_witness
from fairsuite.differential.campaign.effort import Effort
from fairsuite.differential.campaign.plan import Plan, Trial
from fairsuite.differential.campaign.selection import default_reference
from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.sampling import sample
from fairsuite.differential.generators.scope import Scope
from fairsuite.differential.judging import Comparison
from fairsuite.differential.shrinking.escapes import READABLE, escapes
from fairsuite.differential.shrinking.passes import passes
from fairsuite.differential.shrinking.search import ShrinkState
from fairsuite.differential.shrinking.vertices import Clues, drop_parts
from fairsuite.differential.solvers.adapter import Adapter
from fairsuite.differential.solvers.built_in import BuiltIn
from fairsuite.differential.solvers.command import speaks_pace
from fairsuite.differential.solvers.harness import Harness
from fairsuite.model.rules import parts_of

_NEED_EVIDENCE = (Kind.WRONG_STATUS, Kind.FALSE_OPTIMUM, Kind.FALSE_BOUND)
_EARLIER = "an earlier run"
_FRESH_CASES = 300
_FRESH_VERTICES = 12
_LEAST_RELATIVE = 5
_MOST_RELATIVE = 20
_RELATIVES_A_SIZE = 4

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
    family: str | None = None
    effort: Effort = field(default_factory=Effort, compare=False, repr=False)

    @classmethod
    def of(cls, index: int, trial: Trial, case: Case, comparison: Comparison, fault: Fault) -> "Failure":
        """The name has the solver and the kind; then a crash's site, or else the problem and the rule."""
        at_fault = case.solvers[fault.position]
        site = _site_tag(comparison.answers[fault.position])
        solver = re.sub(r"[^A-Za-z0-9_]+", "-", fault.solver).strip("-")[-60:]
        where = f"{case.instance.problem}-{'plain' if trial.rule == 'plain' else case.instance.rule.kind}"
        if fault.kind == Kind.WRONG_COUNTS:
            where = case.instance.problem
        elif fault.kind == Kind.LIMITS:
            where = f"{where}-{site}"
        elif site:
            where = site
        name = f"{solver}-{fault.kind}-{where}"
        others = (each for each in case.solvers if each is not at_fault)
        focused = replace(_hinted(case, comparison), solvers=(at_fault, *others), under_test=1)
        answers = (
            comparison.answers[fault.position],
            *comparison.answers[: fault.position],
            *comparison.answers[fault.position + 1 :],
        )
        return cls(name, index, fault.kind, fault.message, answers, ShrinkState(focused), trial.family)

    @property
    def case(self) -> Case:
        return self.shrinking.best

    def shrunk_further(self, plan: Plan, harness: Harness, deadline: float) -> "Failure":
        latest = self
        effort = deepcopy(self.effort)

        def attempt(best: Case, proposal: _Proposal) -> Case | None:
            nonlocal latest
            case = _applied(best, proposal, plan)
            comparison = self._examined(case, plan, harness, effort)
            if comparison is None or (fault := self._same_fault(comparison)) is None:
                return None
            latest = replace(self, message=fault.message, answers=comparison.answers)
            return _hinted(case, comparison)

        def propose(best: Case) -> list[Iterable[_Proposal]]:
            return _passes(best, latest.answers[0], _relatives(best, plan, self.family))

        def escape(best: Case, number: int) -> Iterator[_Proposal]:
            effort.start_escape(number)
            return takewhile(lambda _: not effort.is_spent, _escapes(best, number, plan))

        state = self.shrinking.advanced(propose, escape, attempt, deadline)
        latest = replace(latest, shrinking=state, effort=effort)
        return latest._finished(plan, harness) if state.done else latest

    def _examined(self, case: Case, plan: Plan, harness: Harness, effort: Effort) -> Comparison | None:
        """The case's comparison. None where the fault cannot show, which spares a slow solver the call."""
        at_fault, *others = self._needed(case, plan)
        if at_fault.lacks(case.instance) or not effort.is_new(at_fault, case.instance):
            return None
        case = replace(case, solvers=(at_fault, *others))
        evidence = [harness.ask(other, case.instance, case.conditions) for other in others]
        if self.kind in _NEED_EVIDENCE and case.judge(evidence).best is None:
            return None
        answer = harness.ask(at_fault, case.instance, case.conditions)
        effort.note_call(answer.seconds)
        return case.judge([answer, *evidence])

    def _needed(self, case: Case, plan: Plan) -> tuple[Adapter, ...]:
        """The solver at fault, and one to refute it where a witness is needed for that."""
        if self.kind not in _NEED_EVIDENCE:
            return case.solvers[:1]
        reference = default_reference(case.instance, case.solvers[:1], plan.selection.version)
        return case.solvers[0], *(reference or case.solvers[1:2])

    def _same_fault(self, comparison: Comparison) -> Fault | None:
        fault = next((fault for fault in comparison.faults if fault.position == 0), None)
        if fault is None or fault.kind != self.kind:
            return None
        # A stored answer has no site, but the site's tag ends the name.
        return fault if self.name.endswith(_site_tag(comparison.answers[0])) else None

    def _finished(self, plan: Plan, harness: Harness) -> "Failure":
        """The failure with every solver's answer for the record, and with plain names if it survives them."""
        if self.case.conditions.is_timed:
            return self
        at_fault = self.case.solvers[0]
        instance = self.case.instance
        others = [
            *self._needed(self.case, plan),
            *self.case.solvers,
            *plan.selection.beside(instance, Random(0)),
        ]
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


def _site_tag(answer: Answer) -> str:
    """The answer's site as a part of a file's name. A crash's site is any text, and so is hashed."""
    if answer.status == Kind.LIMITS or not answer.site:
        return answer.site
    return hashlib.sha256(answer.site.encode()).hexdigest()[:6]


def _hinted(case: Case, comparison: Comparison) -> Case:
    """The case with the best witness as its only hint."""
    if comparison.best is None or (witness := best_witness(comparison)) is None:
        return case
    was_hint = comparison.best.solver in [hint.source for hint in case.hints]
    return replace(case, hints=(Hint(comparison.best.solver if was_hint else _EARLIER, witness),))


def _applied(case: Case, proposal: _Proposal, plan: Plan) -> Case:
    if isinstance(proposal, BuiltIn):
        return replace(case, solvers=(proposal, *case.solvers[1:]))
    instance = proposal.instance()
    hints = tuple(Hint(h.source, tuple(v for v in h.vertices if v in proposal.colors)) for h in case.hints)
    conditions = case.conditions
    if not conditions.is_timed:
        conditions = plan.conditions(instance, conditions.seed)
    return replace(case, instance=instance, hints=hints, conditions=conditions)


def _passes(case: Case, wrong: Answer, relatives: Iterable[Draft]) -> list[Iterable[_Proposal]]:
    draft = Draft.of(case.instance)
    witness = case.hints[0].vertices if case.hints else ()
    if case.conditions.is_timed:
        # Each test takes seconds, and the fault lies in the size, not in any detail.
        return [drop_parts(draft, Clues(witness))]
    fewer_options = []
    if isinstance(solver := case.solvers[0], BuiltIn):
        fewer_options = [
            replace(solver, options={k: v for k, v in solver.options.items() if k != key})
            for key in solver.options
        ]
    return [fewer_options, *passes(draft, Clues(witness, _suspects(case, wrong, witness)), relatives)]


def _suspects(case: Case, wrong: Answer, witness: Collection[str]) -> list[str]:
    if wrong.solution is None or not witness:
        return []
    return [v for v in map(str, case.instance.graph.names) if (v in wrong.solution) != (v in witness)]


def _relatives(case: Case, plan: Plan, family: str | None) -> Iterator[Draft]:
    """New cases of the family in which the fault showed, the smallest first."""
    n = case.instance.graph.n
    if (
        n > READABLE
        and family is not None
        and family in plan.scope.families
        and family not in ("atlas", "terminals")
    ):
        for size in range(_LEAST_RELATIVE, min(n, _MOST_RELATIVE + 1)):
            scope = replace(_like(case, plan), families=[family], min_vertices=size, max_vertices=size)
            yield from (sample(f"{plan.seed} {size}", k, scope).draft for k in range(_RELATIVES_A_SIZE))


def _escapes(case: Case, attempt: int, plan: Plan) -> Iterator[_Proposal]:
    """A fault may hang on numbers that no change keeps. Then a new small case is the likelier way down."""
    if case.conditions.is_timed:
        return
    n = case.instance.graph.n
    changed = escapes(Draft.of(case.instance), attempt)
    if n > READABLE and attempt == 0 and plan.scope.families != ("atlas",):
        most = min(_FRESH_VERTICES, n - 1)
        scope = replace(_like(case, plan), min_vertices=READABLE - 1, max_vertices=most)
        for index in range(_FRESH_CASES):
            yield sample(f"{plan.seed} fresh", index, scope).draft
            # Both kinds get their turn before a slow solver's budget is spent.
            yield from islice(changed, index % 2)
    yield from changed


def _like(case: Case, plan: Plan) -> Scope:
    """The campaign's scope with only this case's problem and kind of rule."""
    kinds = [part.kind for part in parts_of(case.instance.rule)]
    rules = [rule for rule in plan.scope.rules if rule in kinds] or ["plain"]
    return replace(plan.scope, problems=[case.instance.problem], rules=rules)


def _tidied(case: Case) -> Case:
    draft = Draft.of(case.instance)
    solver = case.solvers[0]
    first = int(speaks_pace(solver))  # as the contest's file numbers them
    names = {old: str(number) for number, old in enumerate(draft.colors, first)}
    color_names = dict(zip(draft.palette, chain(ascii_lowercase, map(str, count())), strict=False))
    hints = tuple(Hint(hint.source, tuple(names[v] for v in hint.vertices)) for hint in case.hints)
    return replace(case, instance=draft.renamed(names, color_names).instance(), hints=hints)
