"""The form of an instance that a certificate is about, whatever order the input lists things in."""

import hashlib
import json
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, assert_never

from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.origin import Origin
from fairsuite.model.rules import All, Bounds, Exact, Proportional, Relaxed, Rule
from fairsuite.model.sets import Sets


def canonical(instance: Instance) -> Instance:
    """The same instance with its vertices named as text, and sorted by that."""
    names = names_as_text(instance.graph.names)
    return reordered(instance, names, names)


def reordered(instance: Instance, keys: Sequence[Any], names: Sequence[Hashable] | None = None) -> Instance:
    """The same instance with its vertices sorted by their `keys`, and under any other `names` given."""
    graph = instance.graph
    order = sorted(range(graph.n), key=keys.__getitem__)
    place = {v: position for position, v in enumerate(order)}
    names = [(names or graph.names)[v] for v in order]
    renumbered = Graph.build(
        names,
        [place[v] for v in (*graph.tails, *graph.loops)],
        [place[v] for v in (*graph.heads, *graph.loops)],
        [graph.color_names(v) for v in order],
        _sorted_sets(instance, place, names),
    )
    costs = instance.costs
    return replace(
        instance,
        origin=Origin(),
        graph=renumbered,
        costs=costs and replace(costs, weights=tuple(costs.weights[v] for v in order)),
        required=tuple(place[v] for v in instance.required),
        forbidden=tuple(place[v] for v in instance.forbidden),
    )


def _sorted_sets(instance: Instance, place: dict[int, int], vertex_names: Sequence[Hashable]) -> Sets | None:
    """The sets, sorted by their members. With a reach, each stands for a person, and set v for vertex v."""
    graph = instance.graph
    if graph.sets is None:
        return None
    set_names = graph.sets.names
    sets: Iterable[Sequence[int]] = graph.sets
    if graph.reached_by is not None:
        set_names = vertex_names
        sets = [graph.reached_by[v] for v in place]
    members = [sorted(map(place.__getitem__, vertices)) for vertices in sets]
    has_reach = instance.choice is not None and bool(instance.choice.reach)
    order = range(len(members)) if has_reach else sorted(range(len(members)), key=members.__getitem__)
    return Sets.build([set_names[j] for j in order], [members[j] for j in order])


def digest(instance: Instance) -> str:
    """The fingerprint of a canonical instance. It catches mix-ups; no proof's soundness rests on it."""
    graph = instance.graph
    parts: list[Any] = [
        str(instance.problem),
        [*graph.names],
        graph.colors,
        graph.vertex_colors,
        [*graph.edges()],
        graph.loops,
        _rule_entry(instance.rule, graph.colors),
    ]
    if extras := _extras(instance):
        parts.append(extras)
    return "sha256:" + hashlib.sha256(json.dumps(parts, separators=(",", ":")).encode()).hexdigest()


def _extras(instance: Instance) -> dict[str, Any]:
    """The fields that version 1 of the formats lacks, as far as the instance uses them."""
    costs = instance.costs
    choice = instance.choice
    fields = {
        "costs": costs and [costs.weights, str(costs.unit)],
        "required": instance.required,
        "forbidden": instance.forbidden,
        "exempt": isinstance(instance.rule, Proportional) and instance.rule.exempt,
        "sets": [members.tolist() for members in instance.graph.sets or ()],
        "choose": choice and [choice.size, _spelled(choice.reach or None)],
    }
    return {key: value for key, value in fields.items() if value}


def _rule_entry(rule: Rule, colors: Sequence[str], is_part: bool = False) -> list[Any]:
    match rule:
        case Exact():
            return [rule.kind, [rule.budget[c] for c in colors]]
        case Relaxed():
            return [rule.kind, [rule.budget[c] for c in colors], str(rule.alpha), str(rule.beta or "inf")]
        case Bounds():
            limits = [[_spelled(rule.at_least.get(c, 0)), _spelled(rule.at_most.get(c))] for c in colors]
            return [rule.kind, limits, rule.max_size]
        case Proportional():
            entry = [rule.kind, [], str(rule.alpha), str(rule.beta or "inf")]
            is_new = is_part or rule.rounded or rule.of != "chosen"
            return [*entry, rule.exempt, rule.rounded, rule.of] if is_new else entry
        case All():
            return [rule.kind, *(_rule_entry(part, colors, is_part=True) for part in rule.rules)]
        case _:
            assert_never(rule)


def _spelled(limit: int | str | Percent | None) -> int | str | None:
    return str(limit.share) if isinstance(limit, Percent) else limit
