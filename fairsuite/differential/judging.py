"""Who is wrong? A checked witness refutes every claim that it contradicts, however many solvers make it.

Two claims that no solution exists, or none below a size or a cost, never contradict each other. So every
disagreement has a witness on one side, and checking that witness settles it.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic

from fairsuite.checking.reach import count_missed, least_share
from fairsuite.checking.witness import Verdict, verify
from fairsuite.differential import tables
from fairsuite.differential.answers import Answer, Fault, Kind
from fairsuite.model.choice import FAIREST
from fairsuite.model.costs import Cost
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import exact_text
from fairsuite.model.result import Status
from fairsuite.model.vertex import Name


@dataclass(frozen=True)
class Comparison(Generic[Name]):
    """The answers for one instance, and the faults among them. It is true if it `passed`.

    `compared` says that two solvers took a side and one of them settled the task. `best` is the answer
    with the best witness that passed the check.
    """

    answers: tuple[Answer[Name], ...]
    faults: tuple[Fault, ...]
    compared: bool
    best: Answer[Name] | None
    interrupted: bool = False

    @property
    def passed(self) -> bool:
        """Whether answers were compared, to the end, and none is at fault."""
        return self.compared and not self.faults and not self.interrupted

    @property
    def unknown(self) -> int:
        """How many answers are `unknown`, which is neither agreement nor disagreement."""
        return sum(answer.status == Status.UNKNOWN for answer in self.answers)

    def __bool__(self) -> bool:
        return self.passed

    def summary(self) -> str:
        """The outcome in one sentence."""
        aside = (f", {self.unknown} unknown" if self.unknown else "") + ", interrupted" * self.interrupted
        if self.faults:
            return "wrong: " + ", ".join(f"{fault.solver} ({fault.kind})" for fault in self.faults) + aside
        if not self.compared:
            return f"nothing could be compared{aside}"
        return f"{sum(answer.takes_a_side for answer in self.answers)} answers agree{aside}"

    def _repr_html_(self) -> str:
        rows = tables.answer_rows(self.answers, self.faults)
        return tables.html(self.summary(), rows, tables.answer_notes(self.answers, self.faults))

    def to_json(self) -> dict[str, Any]:
        """The comparison as `fairsuite crosscheck --json` prints it."""
        return {
            "format": f"fairsuite-crosscheck/{format_version(self.answers)}",
            "passed": self.passed,
            "compared": self.compared,
            "interrupted": self.interrupted,
            "unknown": self.unknown,
            "answers": [answer.to_json() for answer in self.answers],
            "faults": [{"kind": str(f.kind), "solver": f.solver, "message": f.message} for f in self.faults],
        }


def format_version(answers: Sequence[Answer]) -> int:
    """The oldest version of the stored formats whose readers these answers would not mislead."""
    if any(answer.status == Kind.LIMITS or answer.missed is not None for answer in answers):
        return 3
    return 1 + any(
        answer.cost is not None
        or answer.status in (Kind.WRONG_COUNTS, Kind.GAVE_UP)
        or (answer.lower_bound or 0) % 1
        for answer in answers
    )


def judge(
    instance: Instance, answers: Sequence[Answer], hints: Sequence[Answer] = (), under_test: int = 0
) -> Comparison:
    """Compare the answers. Unless one of the first `under_test` takes a side, nothing was compared.

    `hints` are sets that come from no solver. One that passes the check is evidence; the rest are dropped.
    """
    solutions = {answer.solution for answer in (*answers, *hints) if answer.solution is not None}
    verdicts = {solution: verify(instance, solution) for solution in solutions}
    heard = (*answers, *(hint for hint in hints if hint.solution is not None and verdicts[hint.solution]))
    heard = tuple(
        _valued(instance, answer) if answer.solution is not None and verdicts[answer.solution] else answer
        for answer in heard
    )
    valid = [answer for answer in heard if answer.solution is not None and verdicts[answer.solution]]
    best = min(valid, key=_rank, default=None)
    faults = [
        Fault(found[0], answer.solver, found[1], position)
        for position, answer in enumerate(heard[: len(answers)])
        if (found := next(_objections(instance, answer, verdicts, best), None))
    ]
    sides = [answer for answer in heard if answer.takes_a_side]
    compared = (
        len(sides) > 1
        and any(_settles(instance, answer) for answer in sides)
        and any(answer.takes_a_side for answer in answers[: under_test or None])
    )
    return Comparison(heard, tuple(faults), compared, best)


def _valued(instance: Instance, answer: Answer) -> Answer:
    """The answer, whose solution has passed the check, with what that solution costs or misses."""
    chosen = {instance.graph.index[name] for name in answer.solution or ()}
    if instance.choice is None:
        return answer if instance.costs is None else replace(answer, cost=instance.costs.total(chosen))
    share = least_share(instance.graph, chosen) if instance.choice.reach == FAIREST else None
    return replace(answer, missed=count_missed(instance, chosen), least_share=share)


def _value(answer: Answer) -> Cost:
    """What a lower bound is a bound on."""
    return next((value for value in (answer.missed, answer.cost, answer.size) if value is not None), 0)


def _rank(answer: Answer) -> tuple[Cost, Cost]:
    return -(answer.least_share or 0), _value(answer)


def _described(instance: Instance, answer: Answer) -> str:
    if instance.choice is None:
        return f"{'size' if instance.costs is None else 'cost'} {exact_text(_value(answer))}"
    share = "" if answer.least_share is None else f"a least share of {answer.least_share} and "
    return f"{share}{answer.missed} missed"


def _settles(instance: Instance, answer: Answer) -> bool:
    return answer.status != Status.FEASIBLE or not instance.minimizes or answer.lower_bound == _value(answer)


def _objections(
    instance: Instance, answer: Answer, verdicts: dict[tuple[Hashable, ...], Verdict], best: Answer | None
) -> Iterator[tuple[Kind, str]]:
    """What is wrong with an answer, the gravest first."""
    if answer.broke_down:
        yield Kind(answer.status), answer.note
    if answer.solution is not None and not verdicts[answer.solution]:
        yield Kind.BAD_WITNESS, f"its solution fails the check: {verdicts[answer.solution]}"
    if best is None:
        return
    preposition = "of" if instance.choice is None else "with"
    evidence = (
        f"but a solution {preposition} {_described(instance, best)} from {best.solver} passes the check"
    )
    is_optimal = answer.status == Status.OPTIMAL
    if answer.status == Status.INFEASIBLE:
        yield Kind.WRONG_STATUS, f"it says infeasible, {evidence}"
    if instance.minimizes and is_optimal and _rank(answer) > _rank(best):
        yield Kind.FALSE_OPTIMUM, f"it calls {_described(instance, answer)} optimal, {evidence}"
    # For the fairest reach, a bound holds only among the fairest solutions, and `best` may not be one.
    is_comparable = best.least_share is None or is_optimal
    if is_comparable and answer.lower_bound is not None and answer.lower_bound > _value(best):
        yield Kind.FALSE_BOUND, f"it claims the lower bound {exact_text(answer.lower_bound)}, {evidence}"
