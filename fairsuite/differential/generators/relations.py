"""Metamorphic relations: a second instance, and how solutions carry over between the two.

A set that is carried over is checked like any witness. So a relation shows a fault at any size, with no
other solver, and never accuses wrongly.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from random import Random

from fairsuite.differential.generators.drafts import Draft, Numbers, with_numbers
from fairsuite.differential.generators.scope import Scope
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Exact, Relaxed, Rule

Carry = Callable[[Sequence[str]], Iterable[str]]

_MOST_IN_UNION = 12


@dataclass(frozen=True)
class Variant:
    """`there` takes a solution of the original to the variant, and `back` goes the other way."""

    draft: Draft
    there: Carry = tuple
    back: Carry = tuple

    @cached_property
    def instance(self) -> Instance:
        return self.draft.instance()


def rename(rng: Random, draft: Draft, scope: Scope) -> Variant:
    """New names and a new order for vertices and colors. Solutions carry both ways."""
    order, palette = rng.sample([*draft.colors], len(draft.colors)), draft.palette
    names = {old: f"v{number}" for number, old in enumerate(order)}
    olds = {new: old for old, new in names.items()}
    color_names = {old: f"c{number}" for number, old in enumerate(rng.sample(palette, len(palette)))}
    return Variant(
        draft.renamed(names, color_names), lambda s: [names[v] for v in s], lambda s: [olds[v] for v in s]
    )


def add_edge(rng: Random, draft: Draft, scope: Scope) -> Variant | None:
    """Solutions carry back if the problem is hereditary, and there if more edges only help."""
    taken = {frozenset(edge) for edge in draft.edges}
    free = [(u, v) for u in draft.colors for v in draft.colors if u < v and {u, v} not in taken]
    return Variant(replace(draft, edges=[*draft.edges, rng.choice(free)])) if free else None


def remove_edge(rng: Random, draft: Draft, scope: Scope) -> Variant | None:
    """Solutions carry the other way than for `add_edge`."""
    kept = rng.sample(draft.edges, len(draft.edges))[1:]
    return Variant(replace(draft, edges=kept)) if draft.edges else None


def loosen(rng: Random, draft: Draft, scope: Scope) -> Variant | None:
    """Every solution of the original is one of the variant."""
    rules = [rule for rule in _looser(rng, draft.rule) if rule.kind in scope.rules and rule != draft.rule]
    return Variant(replace(draft, rule=rng.choice(rules))) if rules else None


def _looser(rng: Random, rule: Rule) -> list[Rule]:
    if isinstance(rule, Exact):
        return [Relaxed(rule.budget), Relaxed(rule.budget, "1/2", 2), Bounds(rule.budget, rule.budget)]
    if isinstance(rule, Bounds):
        at_least = {c: max(0, k - rng.randint(0, 1)) for c, k in rule.at_least.items()}
        at_most = {c: k + rng.randint(0, 1) for c, k in rule.at_most.items()}
        return [Bounds(at_least, at_most, rule.max_size), Bounds(rule.at_least, rule.at_most)]
    alpha, beta = rule.alpha * Fraction(3, 4), rule.beta and rule.beta * Fraction(4, 3)
    tolerances = [(alpha, rule.beta), (rule.alpha, beta), (alpha, None)]
    return [replace(rule, alpha=alpha, beta=beta) for alpha, beta in tolerances]


def union(rng: Random, draft: Draft, scope: Scope) -> Variant | None:
    """Two copies side by side, with the numbers doubled or with new colors. A solution doubles."""
    if not 0 < 2 * len(draft.colors) <= min(scope.max_vertices, max(_MOST_IN_UNION, 2 * scope.min_vertices)):
        return None
    apart = len(draft.palette) <= 2 and rng.random() < 0.5
    twins = {v: f"{v}x" for v in draft.colors}
    copy = draft.renamed(twins, {c: f"{c}x" if apart else c for c in draft.palette})

    def doubled(numbers: Numbers) -> Numbers:
        if apart:
            return {**numbers, **{f"{c}x": k for c, k in numbers.items()}}
        return {c: 2 * k for c, k in numbers.items()}

    def smaller_half(solution: Sequence[str]) -> list[str]:
        return min([v for v in twins if v in solution], [v for v in twins if twins[v] in solution], key=len)

    rule = with_numbers(draft.rule, doubled, lambda size: 2 * size)
    colors, costs = {**draft.colors, **copy.colors}, draft.costs and {**draft.costs, **(copy.costs or {})}
    both = Draft(colors, [*draft.edges, *copy.edges], draft.problem, rule, costs, {**draft.pins, **copy.pins})
    return Variant(both, lambda solution: [*solution, *(twins[v] for v in solution)], smaller_half)


def reprice(rng: Random, draft: Draft, scope: Scope) -> Variant | None:
    """Other costs, or none. The solutions are the same, though the best may not be."""
    if draft.costs is None:
        return None
    factor, shift = Fraction(rng.choice([0, 1, 2, 6]), 2), rng.randint(0, 1)
    return Variant(
        replace(draft, costs={v: factor * c + shift for v, c in draft.costs.items()} if factor else None)
    )


def unpin(rng: Random, draft: Draft, scope: Scope) -> Variant | None:
    """Every solution of the original is one of the variant."""
    kept = rng.sample([*draft.pins.items()], len(draft.pins))[1:]
    return Variant(replace(draft, pins=dict(kept))) if draft.pins else None


RELATIONS: dict[str, Callable[[Random, Draft, Scope], Variant | None]] = {
    "rename": rename,
    "add-edge": add_edge,
    "remove-edge": remove_edge,
    "loosen": loosen,
    "union": union,
    "reprice": reprice,
    "unpin": unpin,
}
