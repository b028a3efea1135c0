"""A campaign's counters. Each is named by its path in the JSON summary."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from fairsuite.differential.answers import DECLINED
from fairsuite.differential.campaign.plan import Trial
from fairsuite.differential.generators.rule_edits import features_of
from fairsuite.model.choice import FAIREST
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.result import Status

Counters = Counter[tuple[str, ...]]


def count_trial(counters: Counters, trial: Trial) -> None:
    case, comparison = trial.examined[0]
    instance = case.instance
    says_no = any(answer.status == Status.INFEASIBLE for answer in comparison.answers)
    outcome = "yes" if comparison.best is not None else "no" if says_no else "unknown"
    counters.update(
        [
            ("cases",),
            ("minimizing" if instance.minimizes else "deciding", outcome),
            ("problems", str(instance.problem)),
            ("rules", trial.rule),
            ("families", trial.family),
            ("vertices", str(instance.graph.n)),
        ]
    )
    counters["compared",] += comparison.compared
    if comparison.compared:
        counters["reached", "vertices", str(instance.graph.n)] += 1
        counters["reached", "problems", str(instance.problem)] += 1
        counters["reached", "rules", trial.rule] += 1
        counters.update(("reached", "features", feature) for feature in _features(instance))
    if trial.relation is not None:
        counters["relations", trial.relation] += 1
    for case, comparison in trial.examined:
        wrong = {fault.position for fault in comparison.faults}
        for position, answer in enumerate(comparison.answers[: len(case.solvers)]):
            outcome = (
                "answered" if answer.takes_a_side else DECLINED if answer.status == DECLINED else "unknown"
            )
            counters["solvers", answer.solver, "wrong" if position in wrong else outcome] += 1
            counters["solvers", answer.solver, "microseconds"] += round(answer.seconds * 1e6)
            if answer.takes_a_side:
                for key, value in answer.options.items():
                    counters["solvers", answer.solver, "options", f"{key}={value}"] += 1
                for key, value in answer.counters.items():
                    if value:
                        name = f"{key}={value}" if isinstance(value, str) else key
                        counters["solvers", answer.solver, "counters", name] += 1


def _features(instance: Instance) -> list[str]:
    graph = instance.graph
    reach = instance.choice and instance.choice.reach
    has = {
        "loops": graph.loops,
        "overlap": sum(graph.population) > graph.n,
        "costs": instance.costs is not None,
        "pins": instance.has_pins,
        "arcs": graph.reached_by is not None,
        "choose": instance.choice is not None,
        "reach": isinstance(reach, Percent),
        "fairest": reach == FAIREST,
    }
    return [*features_of(instance.rule), *(feature for feature, is_there in has.items() if is_there)]


def nested(counters: Counters) -> dict[str, Any]:
    root: dict[str, Any] = {}
    for path in sorted(
        counters, key=lambda path: [part.zfill(9) if part.isdigit() else part for part in path]
    ):
        node = root
        for part in path[:-1]:
            node = node.setdefault(part, {})
        node[path[-1]] = counters[path]
    return root


def flattened(node: Mapping[str, Any], path: tuple[str, ...] = ()) -> Counters:
    counters: Counters = Counter()
    for key, value in node.items():
        counters.update(
            flattened(value, (*path, key)) if isinstance(value, dict) else {(*path, key): int(value)}
        )
    return counters
