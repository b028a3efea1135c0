"""The instance file, `fairsuite-instance/1`."""

import json
from collections.abc import Hashable, Iterable
from typing import Any

from fairsuite.formats.atomic import PathLike, write_text
from fairsuite.formats.documents import check_format, read_json
from fairsuite.model.errors import InputError
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, Rule

_RULES: dict[str, Any] = {rule.kind: rule for rule in (Exact, Relaxed, Bounds, Proportional)}


def read_instance(path: PathLike) -> Instance:
    return instance_from_json(read_json(path))


def write_instance(instance: Instance, path: PathLike) -> None:
    write_text(path, json.dumps(instance_to_json(instance)) + "\n")


def instance_from_json(document: Any) -> Instance:
    check_format(document, "fairsuite-instance", 1)
    index = {name: v for v, name in enumerate(document["vertices"])}
    ends = [index[name] for edge in document["edges"] for name in edge]
    graph = Graph.build(index, ends[::2], ends[1::2], document["vertices"].values())
    fields = dict(document["fairness"])
    return Instance(graph, document["problem"], _RULES[fields.pop("kind")](**fields))


def instance_to_json(instance: Instance) -> dict[str, Any]:
    graph = instance.graph
    names = names_as_text(graph.names)
    return {
        "format": "fairsuite-instance/1",
        "problem": str(instance.problem),
        "vertices": {name: list(graph.color_names(v)) for v, name in enumerate(names)},
        "edges": [[names[u], names[v]] for u, v in (*graph.edges(), *((v, v) for v in graph.loops))],
        "fairness": rule_to_json(instance.rule),
    }


def rule_to_json(rule: Rule) -> dict[str, Any]:
    fields = {key: value for key, value in vars(rule).items() if key == "budget" or value not in (None, {})}
    if isinstance(rule, Relaxed | Proportional):
        fields |= {"alpha": str(rule.alpha), "beta": "inf" if rule.beta is None else str(rule.beta)}
    return {"kind": rule.kind, **fields}


def names_as_text(names: Iterable[Hashable]) -> list[str]:
    """Vertex names as files hold them."""
    texts = [str(name) for name in names]
    if len(set(texts)) < len(texts):
        raise InputError("two vertices have the same name as text, such as 1 and '1'; rename one")
    return texts
