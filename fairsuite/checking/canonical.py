"""The form of an instance that a certificate is about, whatever order the input lists things in."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Exact, Proportional


def canonical(instance: Instance) -> Instance:
    """The same instance with its vertices named as text, and sorted by that."""
    names = names_as_text(instance.graph.names)
    return reordered(instance.replace(graph=replace(instance.graph, names=names)), names)


def reordered(instance: Instance, keys: Sequence[Any]) -> Instance:
    """The same instance with its vertices sorted by their `keys`."""
    graph = instance.graph
    order = sorted(range(graph.n), key=keys.__getitem__)
    place = {v: position for position, v in enumerate(order)}
    renumbered = Graph.build(
        [graph.names[v] for v in order],
        [place[v] for v in (*graph.tails, *graph.loops)],
        [place[v] for v in (*graph.heads, *graph.loops)],
        [graph.color_names(v) for v in order],
    )
    costs = instance.costs
    return instance.replace(
        graph=renumbered,
        costs=costs and replace(costs, weights=tuple(costs.weights[v] for v in order)),
        required=[place[v] for v in instance.required],
        forbidden=[place[v] for v in instance.forbidden],
    )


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
        [instance.rule.kind, *_numbers(instance)],
    ]
    if extras := extensions(instance):
        parts.append(extras)
    return "sha256:" + hashlib.sha256(json.dumps(parts, separators=(",", ":")).encode()).hexdigest()


def extensions(instance: Instance) -> dict[str, Any]:
    """The fields that version 1 of the formats lacks, as far as the instance uses them."""
    costs, rule = instance.costs, instance.rule
    fields = {
        "costs": costs and [costs.weights, str(costs.unit)],
        "required": instance.required,
        "forbidden": instance.forbidden,
        "exempt": isinstance(rule, Proportional) and rule.exempt,
    }
    return {key: value for key, value in fields.items() if value}


def _numbers(instance: Instance) -> list[Any]:
    rule, colors = instance.rule, instance.graph.colors
    if isinstance(rule, Bounds):
        return [[[rule.at_least.get(c, 0), rule.at_most.get(c)] for c in colors], rule.max_size]
    budget = [] if isinstance(rule, Proportional) else [rule.budget[c] for c in colors]
    return [budget] if isinstance(rule, Exact) else [budget, str(rule.alpha), str(rule.beta or "inf")]
