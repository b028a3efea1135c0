"""The paper's four wrong steps as they are printed. Whatever a step leaves open, the SAT oracle settles."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import product

from fairsuite.differential.generators.drafts import Draft
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Exact, Relaxed
from fairsuite.model.run import Run
from fairsuite.oracles import sat


def kernel_with_fixed_reserve(instance: Instance, run: Run) -> None:
    """The reserve I* is chosen at the start, so a vertex that becomes isolated later cannot be padding."""
    _kernel(instance, run, late_reserve=False, size_test=False)


def kernel_with_early_size_test(instance: Instance, run: Run) -> None:
    """I* is sized by the original budget, and the size test by the reduced one."""
    _kernel(instance, run, late_reserve=True, size_test=True)


def relaxed_without_size(instance: Instance, run: Run) -> None:
    """The proof of Theorem 6 tries each exact budget, and forgets |S| ≤ k."""
    _try_budgets(instance, run, lambda total, k: True)


def relaxed_with_summed_budgets(instance: Instance, run: Run) -> None:
    """The observation before it asks Σk'_i ≤ k, which counts a vertex once for each of its colors."""
    _try_budgets(instance, run, lambda total, k: total <= k)


def _kernel(instance: Instance, run: Run, late_reserve: bool, size_test: bool) -> None:
    assert isinstance(instance.rule, Exact)
    draft = Draft.of(instance)
    budget = {c: instance.rule.budget[c] for c in instance.graph.colors}
    number = {name: v for v, name in enumerate(draft.colors)}
    k_max = max(budget.values(), default=0)
    reserve = _reserve(draft, k_max)
    forced = []
    while (v := next(_forced(draft, budget), None)) is not None:
        forced.append(v)
        budget = {c: k - (c in draft.colors[v]) for c, k in budget.items()}
        draft = draft.without([v])
        if min(budget.values()) < 0:
            return run.prove_infeasible()
    draft = draft.without(set(_isolated(draft)) - (_reserve(draft, k_max) if late_reserve else reserve))
    k = sum(budget.values())
    t = len(budget)
    too_large = len(draft.colors) > k * k + k * (1 + 2**t) or len(draft.edges) > k * k
    if (size_test and too_large) or any(budget[c] for c in budget if c not in draft.palette):
        return run.prove_infeasible()
    kernel = replace(draft, rule=Exact(budget)).instance()
    if (rest := _solve(kernel, run)) is None:
        return run.prove_infeasible()
    return run.offer([number[name] for name in (*forced, *(str(kernel.graph.names[v]) for v in rest))])


def _isolated(draft: Draft) -> list[str]:
    ends = {v for edge in draft.edges for v in edge}
    return [v for v in draft.colors if v not in ends]


def _reserve(draft: Draft, k_max: int) -> set[str]:
    alike: dict[tuple[str, ...], list[str]] = {}
    for v in _isolated(draft):
        alike.setdefault(draft.colors[v], []).append(v)
    return {v for group in alike.values() for v in group[:k_max]}


def _forced(draft: Draft, budget: Mapping[str, int]) -> Iterator[str]:
    for v in draft.colors:
        near = [b if a == v else a for a, b in draft.edges if v in (a, b)]
        if v in near or any(count > budget[c] for c, count in draft.counts(near).items()):
            yield v


def _try_budgets(instance: Instance, run: Run, is_tried: Callable[[int, int], bool]) -> None:
    rule = instance.rule
    graph = instance.graph
    assert isinstance(rule, Relaxed)
    ranges = []
    for color, members in zip(graph.colors, graph.population, strict=True):
        k = rule.budget[color]
        most = members if rule.beta is None else min(members, math.floor(rule.beta * k))
        ranges.append(range(math.ceil(rule.alpha * k), most + 1))
    for counts in product(*ranges):
        if is_tried(sum(counts), sum(rule.budget.values())):
            exact = instance.replace(rule=Exact(dict(zip(graph.colors, counts, strict=True))))
            if (solution := _solve(exact, run)) is not None:
                return run.offer(solution)
    return run.prove_infeasible()


def _solve(instance: Instance, run: Run) -> tuple[int, ...] | None:
    run.check()
    inner = Run(run.seconds_left)
    sat.solve(instance, inner)
    return inner.witness
