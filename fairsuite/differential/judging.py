"""Who is wrong? A checked witness refutes every claim that it contradicts, however many solvers make it.

Two claims that no solution exists, or none below a size, never contradict each other. So every disagreement
has a witness on one side, and checking that witness settles it.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from fairsuite.checking.witness import Verdict, verify
from fairsuite.differential.answers import Answer, Fault, Kind
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status


@dataclass(frozen=True)
class Comparison:
    """The answers for one instance, and the faults among them. It is true if it `passed`.

    `compared` says that two solvers took a side and one of them settled the task. `best` is the answer
    with the smallest witness that passed the check.
    """

    answers: tuple[Answer, ...]
    faults: tuple[Fault, ...]
    compared: bool
    best: Answer | None
    interrupted: bool = False

    @property
    def passed(self) -> bool:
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

    def to_json(self) -> dict[str, Any]:
        return {
            "format": "fairsuite-crosscheck/1",
            "passed": self.passed,
            "compared": self.compared,
            "interrupted": self.interrupted,
            "unknown": self.unknown,
            "answers": [answer.to_json() for answer in self.answers],
            "faults": [{"kind": str(f.kind), "solver": f.solver, "message": f.message} for f in self.faults],
        }


def judge(
    instance: Instance, answers: Sequence[Answer], hints: Sequence[Answer] = (), under_test: int = 0
) -> Comparison:
    """Compare the answers. Unless one of the first `under_test` takes a side, nothing was compared.

    `hints` are sets that come from no solver. One that passes the check is evidence; the rest are dropped.
    """
    solutions = {answer.solution for answer in (*answers, *hints) if answer.solution is not None}
    verdicts = {solution: verify(instance, solution) for solution in solutions}
    heard = (*answers, *(hint for hint in hints if hint.solution is not None and verdicts[hint.solution]))
    valid = [answer for answer in heard if answer.solution is not None and verdicts[answer.solution]]
    best = min(valid, key=lambda answer: answer.size or 0, default=None)
    faults = [
        Fault(found[0], answer.solver, found[1], position)
        for position, answer in enumerate(answers)
        if (found := next(_objections(instance, answer, verdicts, best), None))
    ]
    sides = [answer for answer in heard if answer.takes_a_side]
    compared = (
        len(sides) > 1
        and any(_settles(instance, answer) for answer in sides)
        and any(answer.takes_a_side for answer in answers[: under_test or None])
    )
    return Comparison(heard, tuple(faults), compared, best)


def _settles(instance: Instance, answer: Answer) -> bool:
    return answer.status != Status.FEASIBLE or not instance.minimizes or answer.lower_bound == answer.size


def _objections(
    instance: Instance, answer: Answer, verdicts: dict[tuple[Hashable, ...], Verdict], best: Answer | None
) -> Iterator[tuple[Kind, str]]:
    """What is wrong with an answer, the gravest first."""
    if answer.broke_down:
        yield Kind(answer.status), answer.note
    if answer.solution is not None and not verdicts[answer.solution]:
        yield Kind.BAD_WITNESS, f"its solution fails the check: {verdicts[answer.solution]}"
    if best is None or best.size is None:
        return
    evidence = f"but a solution of size {best.size} from {best.solver} passes the check"
    if answer.status == Status.INFEASIBLE:
        yield Kind.WRONG_STATUS, f"it says infeasible, {evidence}"
    if instance.minimizes and answer.status == Status.OPTIMAL and (answer.size or 0) > best.size:
        yield Kind.FALSE_OPTIMUM, f"it calls size {answer.size} optimal, {evidence}"
    if (answer.lower_bound or 0) > best.size:
        yield Kind.FALSE_BOUND, f"it claims the lower bound {answer.lower_bound}, {evidence}"
