"""The instance file, `fairsuite-instance/1`, and version 2 for what version 1 cannot say."""

import json
import os
from collections.abc import Collection, Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any

from fairsuite.formats.graphs.positions import look_up
from fairsuite.formats.graphs.raw_graph import RawGraph, most_common
from fairsuite.formats.graphs.scanning import json_pairs
from fairsuite.formats.io.atomic import PathLike, write_text
from fairsuite.formats.io.bulk import collector_paused
from fairsuite.formats.stored.documents import (
    check_format,
    check_json_suffix,
    cost_from_json,
    cost_to_json,
    parse_json,
)
from fairsuite.model.costs import Costs
from fairsuite.model.errors import InputError, brief, listing, suggestion
from fairsuite.model.graph import ONLY_COLOR, Graph
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, Rule

_RULES: dict[str, Any] = {rule.kind: rule for rule in (Exact, Relaxed, Bounds, Proportional)}
_PROBLEMS_OF_VERSION_1 = (Problem.VC, Problem.FVS)


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance file, with the vertex names as text."""
    check_json_suffix(path)
    with collector_paused():
        write_text(path, json.dumps(instance_to_json(instance)) + "\n")


def parse_document(text: str) -> Any:
    """As `parse_json`, but an instance's edges may come as the bytes of their ends, which is far quicker."""
    data = text.encode(errors="surrogatepass")
    key = data.find(b'"edges":')
    start = data.find(b"[", key, key + 20)
    if key > 0 and start > 0 and not data[key + 8 : start].strip() and (scanned := json_pairs(data, start)):
        # What the list is replaced by shows whether it was the document's own, and not one further in.
        mark = os.urandom(8).hex()
        with suppress(InputError):
            document = parse_json(
                (data[:start] + f'"{mark}"'.encode() + data[scanned[1] :]).decode(errors="surrogatepass")
            )
            if isinstance(document, dict) and document.get("edges") == mark and "format" in document:
                return document | {"edges": scanned[0]}
    return parse_json(text)


def instance_from_json(document: Any) -> Instance:
    raw = raw_from_json(document)
    graph = Graph.build(raw.names, raw.tails, raw.heads, raw.colors)
    return Instance(
        graph,
        str(raw.problem),
        raw.rule,
        costs=None if raw.costs is None else Costs.of(raw.costs, raw.names),
        required=[graph.index[name] for name in raw.required],
        forbidden=[graph.index[name] for name in raw.forbidden],
    )


def raw_from_json(document: Any) -> RawGraph:
    """The parts, not yet checked against each other. A file that calls itself version 1 may use more."""
    check_format(document, "fairsuite-instance", 2)
    optional = "fairness", "costs", "required", "forbidden"
    _check_keys(document, "the instance", ("format", "problem", "vertices", "edges"), optional)
    if document["problem"] not in tuple(Problem):
        problems = listing([*map(str, Problem)])
        raise InputError(f"the problem must be one of {problems}, not {brief(document['problem'])}")
    names, colors = _vertices(document["vertices"])
    ends = _ends(document["edges"], names)
    raw = RawGraph(names, ends[::2], ends[1::2])
    raw.problem, raw.colors = document["problem"], colors
    raw.rule = Bounds() if document.get("fairness") is None else _rule(document["fairness"])
    raw.costs = None if document.get("costs") is None else _costs(document["costs"], names)
    raw.required, raw.forbidden = (_pins(document, key, names) for key in ("required", "forbidden"))
    return raw


def _costs(costs: Any, names: list[str]) -> list[Any]:
    if not isinstance(costs, dict):
        raise InputError(f'"costs" must map each name to a number, not be {brief(costs)}')
    if unknown := costs.keys() - names:
        raise InputError(f'"costs" names the unknown vertex {brief(min(unknown))}')
    return list(map(cost_from_json, map(costs.get, names)))


def _pins(document: dict[str, Any], key: str, names: list[str]) -> list[str]:
    if (pins := document.get(key)) is None:
        return []
    if not isinstance(pins, list) or not {*map(type, pins)} <= {str, int}:
        raise InputError(f'"{key}" must be a list of vertex names, not {brief(pins)}')
    if unknown := set(map(str, pins)).difference(names):
        raise InputError(f'"{key}" names the unknown vertex {brief(min(unknown))}')
    return list(map(str, pins))


def _check_keys(
    fields: dict[str, Any], what: str, needed: Collection[str], optional: Collection[str]
) -> None:
    known = [*needed, *optional]
    if unknown := [key for key in fields if key not in known]:
        raise InputError(
            f"{what} has the unknown key {listing(unknown, 5)}; its keys are {listing(known)}"
            f"{suggestion(unknown[0], known)}"
        )
    if missing := [key for key in needed if key not in fields]:
        raise InputError(f"{what} lacks the key {listing(missing)}")


def _vertices(vertices: Any) -> tuple[list[str], list[Any]]:
    if isinstance(vertices, list) and {*map(type, vertices)} <= {str, int}:
        names = list(map(str, vertices))
        if len(set(names)) < len(names):
            raise InputError(f'"vertices" lists {brief(most_common(names))} twice')
        return names, [(ONLY_COLOR,)] * len(names)
    if not isinstance(vertices, dict):
        raise InputError(f'"vertices" must map each name to a list of colors, not be {brief(vertices)}')
    colors = list(vertices.values())
    plain = {*map(type, colors)} <= {list} and {*map(type, chain.from_iterable(colors))} <= {str}
    if not (plain and all(chain.from_iterable(colors))):
        colors = [_colors(name, value) for name, value in vertices.items()]
    return list(vertices), colors


def _colors(name: str, value: Any) -> list[str]:
    colors = value if isinstance(value, list) else [] if value is None else [value]
    if not {*map(type, colors)} <= {str, int} or "" in colors:
        raise InputError(f"the colors of vertex {brief(name)} must be a list of names, not {brief(value)}")
    return list(map(str, colors))


def _ends(edges: Any, names: list[str]) -> Sequence[int]:
    if isinstance(edges, bytes):
        with suppress(KeyError):
            return look_up(edges, names)
        texts = edges.decode(errors="surrogatepass").split("\0")
        edges = list(map(list, zip(texts[::2], texts[1::2], strict=False)))
    if not isinstance(edges, list):
        raise InputError(f'"edges" must be a list of pairs of names, not {brief(edges)}')
    if {*map(type, edges)} <= {list, tuple} and {*map(len, edges)} <= {2}:
        try:
            return look_up(list(chain.from_iterable(edges)), names)
        except (KeyError, TypeError):
            pass
    # The slow way finds the culprit, and takes a whole number for the name that it spells.
    index, ends = {name: v for v, name in enumerate(names)}, []
    for number, edge in enumerate(edges, 1):
        if type(edge) not in (list, tuple) or len(edge) != 2 or not {*map(type, edge)} <= {str, int}:
            raise InputError(f"edge {number} must be a pair of vertex names, not {brief(edge)}")
        for name in map(str, edge):
            if name not in index:
                raise InputError(f"edge {number}, {brief(edge)}, names the unknown vertex {brief(name)}")
            ends.append(index[name])
    return ends


def _rule(fairness: Any) -> Rule:
    kind = fairness.get("kind") if isinstance(fairness, dict) else None
    if not isinstance(kind, str) or kind not in _RULES:
        raise InputError(
            f'"fairness" must be an object whose "kind" is one of {listing(_RULES)}, '
            f"not {brief(fairness if kind is None else kind)}"
        )
    keys = _RULES[kind].__match_args__
    needed = ["kind", *(key for key in keys if key == "budget")]
    _check_keys(fairness, f"the {kind} rule", needed, [key for key in keys if key != "budget"])
    rule: Rule = _RULES[kind](**{key: fairness[key] for key in keys if key in fairness})
    return rule


def instance_to_json(instance: Instance) -> dict[str, Any]:
    graph = instance.graph
    names = names_as_text(graph.names)
    new: dict[str, Any] = {}
    if (costs := instance.costs) is not None:
        spelled = {weight: cost_to_json(costs.amount(weight)) for weight in set(costs.weights)}
        new["costs"] = dict(zip(names, map(spelled.__getitem__, costs.weights), strict=True))
    for key, pins in (("required", instance.required), ("forbidden", instance.forbidden)):
        if pins:
            new[key] = [names[v] for v in pins]
    return {
        "format": f"fairsuite-instance/{instance_version(instance)}",
        "problem": str(instance.problem),
        "vertices": {name: list(graph.color_names(v)) for v, name in enumerate(names)},
        "edges": [[names[u], names[v]] for u, v in (*graph.edges(), *((v, v) for v in graph.loops))],
        "fairness": rule_to_json(instance.rule),
        **new,
    }


def instance_version(instance: Instance) -> int:
    """The least version that can hold the instance."""
    new = instance.costs is not None or instance.has_pins or "exempt" in rule_to_json(instance.rule)
    return 1 if not new and instance.problem in _PROBLEMS_OF_VERSION_1 else 2


def rule_to_json(rule: Rule) -> dict[str, Any]:
    fields = {key: value for key, value in vars(rule).items() if key == "budget" or value not in (None, {})}
    if exempt := fields.pop("exempt", None):
        fields["exempt"] = list(exempt)
    if isinstance(rule, Relaxed | Proportional):
        fields |= {"alpha": str(rule.alpha), "beta": "inf" if rule.beta is None else str(rule.beta)}
    return {"kind": rule.kind, **fields}


def names_as_text(names: Iterable[Hashable]) -> list[str]:
    """Vertex names as files hold them."""
    texts = [str(name) for name in names]
    if len(set(texts)) < len(texts):
        raise InputError("two vertices have the same name as text, such as 1 and '1'; rename one")
    return texts
