"""Metamorphic relations: a second instance, and how solutions carry over between the two.

A set that is carried over is checked like any witness. So a relation shows a fault at any size, with no
other solver, and never accuses wrongly.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from random import Random

from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.related_rules import looser, restated
from fairsuite.differential.generators.rule_edits import features_of, with_colors, with_numbers
from fairsuite.differential.generators.scope import Scope
from fairsuite.model.choice import Choice
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Rule, parts_of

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
    order = rng.sample([*draft.colors], len(draft.colors))
    palette = draft.palette
    names = {old: f"v{number}" for number, old in enumerate(order)}
    olds = {new: old for old, new in names.items()}
    color_names = {old: f"c{number}" for number, old in enumerate(rng.sample(palette, len(palette)))}
    return Variant(
        draft.renamed(names, color_names), lambda s: [names[v] for v in s], lambda s: [olds[v] for v in s]
    )


def add_edge(rng: Random, draft: Draft, scope: Scope) -> Variant | None:
    """Solutions carry back if the problem is hereditary, and there if more edges only help.

    A set gets another member, which only helps.
    """
    if draft.sets is not None:
        free = [(name, v) for name, members in draft.sets.items() for v in draft.colors if v not in members]
        if not free:
            return None
        name, v = rng.choice(free)
        return Variant(replace(draft, sets={**draft.sets, name: (*draft.sets[name], v)}))
    taken = {frozenset(edge) for edge in draft.edges}
    free = [(u, v) for u in draft.colors for v in draft.colors if u < v and {u, v} not in taken]
    return Variant(replace(draft, edges=[*draft.edges, rng.choice(free)])) if free else None


def remove_edge(rng: Random, draft: Draft, scope: Scope) -> Variant | None:
    """Solutions carry the other way than for `add_edge`."""
    if draft.sets:
        name = rng.choice([*draft.sets])
        members = rng.sample(draft.sets[name], len(draft.sets[name]))[1:]
        return Variant(replace(draft, sets={**draft.sets, name: tuple(members)})) if members else None
    kept = rng.sample(draft.edges, len(draft.edges))[1:]
    return Variant(replace(draft, edges=kept)) if draft.edges else None


def loosen(rng: Random, draft: Draft, scope: Scope) -> Variant | None:
    """Every solution of the original is one of the variant."""
    rules = [rule for rule in looser(rng, draft.rule, scope.shares) if _is_another(rule, draft, scope)]
    drafts = [replace(draft, rule=rule) for rule in rules]
    if draft.choice is not None and draft.choice.reach is not None:
        drafts.append(replace(draft, choice=Choice(draft.choice.size)))
    return Variant(rng.choice(drafts)) if drafts else None


def restate(rng: Random, draft: Draft, scope: Scope) -> Variant | None:
    """The same rule in other words. Solutions carry both ways."""
    rules = [rule for rule in restated(draft.rule, draft) if _is_another(rule, draft, scope)]
    return Variant(replace(draft, rule=rng.choice(rules))) if rules and scope.shares else None


def _is_another(rule: Rule, draft: Draft, scope: Scope) -> bool:
    return rule != draft.rule and all(part.kind in scope.rules for part in parts_of(rule))


def as_hitting_set(rng: Random, draft: Draft, scope: Scope) -> Variant | None:
    """A vertex cover hits the edges, and a dominating set the neighborhoods. Solutions carry both ways."""
    if Problem.HS not in scope.problems:
        return None
    if draft.problem == Problem.DS:
        return Variant(
            replace(draft, problem=Problem.HS, edges=[*draft.edges, *((v, u) for u, v in draft.edges)])
        )
    return Variant(draft.with_sets(draft.edges)) if draft.problem == Problem.VC else None


def union(rng: Random, draft: Draft, scope: Scope) -> Variant | None:
    """Two copies side by side, with the numbers doubled or with new colors. A solution doubles."""
    if not 0 < 2 * len(draft.colors) <= min(scope.max_vertices, max(_MOST_IN_UNION, 2 * scope.min_vertices)):
        return None
    apart = len(draft.palette) <= 2 and rng.random() < 0.5
    # Twice a rounded count need not be the rounded double, and a color of one copy has half the percentage.
    if ("percentages" if apart else "rounded") in features_of(draft.rule):
        return None
    twins = {v: f"{v}x" for v in draft.colors}
    twin_colors = {c: f"{c}x" if apart else c for c in draft.palette}
    copy = draft.renamed(twins, twin_colors)

    def smaller_half(solution: Sequence[str]) -> list[str]:
        return min([v for v in twins if v in solution], [v for v in twins if twins[v] in solution], key=len)

    rule = with_numbers(
        with_colors(draft.rule, [*((c, c) for c in twin_colors), *twin_colors.items()]),
        lambda numbers: {c: k if apart else 2 * k for c, k in numbers.items()},
        lambda size: 2 * size,
    )
    both = replace(
        draft,
        colors={**draft.colors, **copy.colors},
        edges=[*draft.edges, *copy.edges],
        rule=rule,
        costs=draft.costs and {**draft.costs, **(copy.costs or {})},
        pins={**draft.pins, **copy.pins},
        choice=draft.choice and replace(draft.choice, size=2 * draft.choice.size),
    )
    if draft.sets is not None:
        both = both.with_sets([*draft.links, *copy.links])
    return Variant(both, lambda solution: [*solution, *(twins[v] for v in solution)], smaller_half)


def reprice(rng: Random, draft: Draft, scope: Scope) -> Variant | None:
    """Other costs, or none. The solutions are the same, though the best may not be."""
    if draft.costs is None:
        return None
    factor = Fraction(rng.choice([0, 1, 2, 6]), 2)
    shift = rng.randint(0, 1)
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
    "restate": restate,
    "as-hitting-set": as_hitting_set,
}
