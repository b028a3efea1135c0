"""A campaign's counters. Each is named by its path in the JSON summary."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from fairsuite.differential.answers import DECLINED
from fairsuite.differential.plan import Trial
from fairsuite.model.result import Status

Tally = Counter[tuple[str, ...]]


def count_trial(tally: Tally, trial: Trial) -> None:
    case, comparison = trial.examined[0]
    instance = case.instance
    says_no = any(answer.status == Status.INFEASIBLE for answer in comparison.answers)
    outcome = "yes" if comparison.best is not None else "no" if says_no else "unknown"
    tally.update(
        [
            ("cases",),
            ("minimizing" if instance.minimizes else "deciding", outcome),
            ("problems", str(instance.problem)),
            ("rules", instance.rule.kind),
            ("families", trial.family),
            ("vertices", str(instance.graph.n)),
        ]
    )
    tally["compared",] += comparison.compared
    if trial.relation is not None:
        tally["relations", trial.relation] += 1
    for case, comparison in trial.examined:
        wrong = {fault.position for fault in comparison.faults}
        for position, answer in enumerate(comparison.answers[: len(case.contenders)]):
            outcome = (
                "answered" if answer.takes_a_side else DECLINED if answer.status == DECLINED else "unknown"
            )
            tally["solvers", answer.solver, "wrong" if position in wrong else outcome] += 1
            tally["solvers", answer.solver, "microseconds"] += round(answer.seconds * 1e6)
            if answer.takes_a_side:
                for key, value in answer.options.items():
                    tally["solvers", answer.solver, "options", f"{key}={value}"] += 1


def nested(tally: Tally) -> dict[str, Any]:
    root: dict[str, Any] = {}
    for path in sorted(tally, key=lambda path: [part.zfill(9) if part.isdigit() else part for part in path]):
        node = root
        for part in path[:-1]:
            node = node.setdefault(part, {})
        node[path[-1]] = tally[path]
    return root


def flattened(node: Mapping[str, Any], path: tuple[str, ...] = ()) -> Tally:
    tally: Tally = Counter()
    for key, value in node.items():
        tally.update(
            flattened(value, (*path, key)) if isinstance(value, dict) else {(*path, key): int(value)}
        )
    return tally
